package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

var methods = []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete}

type apiCall struct {
	method, input string
	paginate      bool
}

func (a *app) apiCommand() *cobra.Command {
	var call apiCall
	cmd := &cobra.Command{
		Use:   "api PATH",
		Short: "Call the API and print the reply",
		Long: `Call the API with both required headers and print the reply's body.

It refreshes once on 401 and waits out 429 for up to 90 seconds. A write whose
outcome is unknown is never repeated.`,
		Example: `  planday-connect api hr/v1.0/departments
  planday-connect api hr/v1.0/employees --paginate | jq '.data[].id'
  planday-connect api hr/v1.0/departments -X POST --input department.json`,
		Annotations: uses(savedFlags),
		Args:        takes(1, 1),
		RunE:        a.run(func(ctx context.Context, args []string) error { return a.api(ctx, args[0], call) }),
	}
	cmd.Flags().StringVarP(&call.method, "method", "X", "", "the HTTP `METHOD`: GET, or POST with --input")
	cmd.Flags().StringVar(&call.input, "input", "", "send the JSON in `FILE`, or - for stdin")
	cmd.Flags().BoolVar(&call.paginate, "paginate", false, "print every page of a list, one to a line")
	complete(cmd, "method", oneOf(methods...))
	return cmd
}

func (a *app) api(ctx context.Context, path string, call apiCall) error {
	method := strings.ToUpper(call.method)
	if method == "" {
		method = map[bool]string{false: http.MethodGet, true: http.MethodPost}[call.input != ""]
	}
	switch {
	case !slices.Contains(methods, method):
		return diagnose.Usagef("%s is not a method", text.Quote(call.method)).WithHint("choose one of " + strings.Join(methods, ", "))
	case call.paginate && (method != http.MethodGet || call.input != ""):
		return diagnose.Usagef("--paginate only reads").WithHint("leave out -X and --input")
	}
	body, err := a.requestBody(ctx, call.input)
	if err != nil {
		return err
	}
	c, err := a.connection(ctx)
	if err != nil {
		return err
	}
	if call.paginate {
		return c.API().Pages(ctx, path, func(page []byte) error {
			var line bytes.Buffer
			if json.Compact(&line, page) == nil {
				page = line.Bytes()
			}
			a.printBody(string(page) + "\n")
			return a.outErr
		})
	}
	reply, err := c.API().Call(ctx, method, path, body)
	if err != nil && len(reply.Body) > 0 { // An error page may quote the token it was sent.
		reply.Body = []byte(strings.TrimSuffix(a.manager.Web.Trace.Secrets.Text(string(reply.Body)), "\n") + "\n")
	}
	a.printBody(string(reply.Body))
	return err
}

// printBody passes a reply on untouched, unless a terminal would act on it.
func (a *app) printBody(body string) {
	if desktop.IsTerminal(a.out) && body != "" {
		var indented bytes.Buffer
		if json.Indent(&indented, []byte(body), "", "  ") == nil {
			body = indented.String()
		}
		body = text.SafeLines(strings.TrimRight(body, "\n")) + "\n"
	}
	a.print(body)
}

// requestBody returns the JSON to send, in UTF-8 however it was saved.
func (a *app) requestBody(ctx context.Context, input string) ([]byte, error) {
	const limit, hint = 64 << 20, "give --input a file of JSON saved as UTF-8, or - for standard input"
	if input == "" {
		return nil, nil
	}
	data, err := desktop.ReadContext(ctx, func() ([]byte, error) {
		file := a.in.File
		if input != "-" {
			var err error
			if file, err = os.Open(input); err != nil {
				return nil, err
			}
			defer file.Close()
		}
		return io.ReadAll(io.LimitReader(file, limit+1))
	})
	body := []byte(text.Decode(data))
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, diagnose.Usagef("the input cannot be read: %s", text.Safe(err.Error())).WithHint(hint)
	case len(data) > limit:
		return nil, diagnose.Usagef("the input is larger than 64 MiB").WithHint("send it in parts")
	case !utf8.Valid(body):
		return nil, diagnose.Usagef("the input is in a legacy code page, and its letters would arrive garbled").WithHint(hint)
	}
	if err := json.Unmarshal(body, new(json.RawMessage)); err != nil {
		return nil, diagnose.Usagef("the input is not JSON: %s", text.Safe(err.Error())).WithHint(hint)
	}
	return body, nil
}
