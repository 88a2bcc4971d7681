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

const maxBodyMiB = 64

var httpMethods = []string{
	http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete,
}

type apiCommand struct {
	*app
	method   string
	input    string
	paginate bool
}

func newAPICommand(a *app) *cobra.Command {
	c := &apiCommand{app: a}
	cmd := &cobra.Command{
		Use:   "api PATH",
		Short: "Call the API and print the reply",
		Long: `Call the API with both required headers and print the reply's body.

It refreshes once on 401 and waits out 429 for up to 90 seconds. A write whose
outcome is unknown is never repeated.`,
		Example: `  planday-connect api hr/v1.0/departments
  planday-connect api hr/v1.0/employees --paginate | jq '.data[].id'
  planday-connect api hr/v1.0/departments -X POST --input department.json`,
		Annotations: flagsInHelp(connectionFlags),
		Args:        exactArgs(1),
		RunE:        a.runE(c.run),
	}
	cmd.Flags().StringVarP(&c.method, "method", "X", "", "the HTTP `METHOD`: GET, or POST with --input")
	cmd.Flags().StringVar(&c.input, "input", "", "send the JSON in `FILE`, or - for stdin")
	cmd.Flags().BoolVar(&c.paginate, "paginate", false, "print every page of a list, one to a line")
	completeFlag(cmd, "method", oneOf(httpMethods...))
	return cmd
}

func (c *apiCommand) run(ctx context.Context, args []string) error {
	path := args[0]
	method, err := c.requestMethod()
	if err != nil {
		return err
	}
	isRead := method == http.MethodGet && c.input == ""
	if c.paginate && !isRead {
		return diagnose.Usagef("--paginate only reads").WithHint("leave out -X and --input")
	}
	body, err := c.requestBody(ctx)
	if err != nil {
		return err
	}
	conn, err := c.openConnection(ctx)
	if err != nil {
		return err
	}

	if c.paginate {
		return conn.API().Pages(ctx, path, c.printPage)
	}
	reply, err := conn.API().Call(ctx, method, path, body)
	if err != nil {
		c.printErrorBody(string(reply.Body))
		return err
	}
	c.printBody(string(reply.Body))
	return nil
}

func (c *apiCommand) requestMethod() (string, error) {
	method := strings.ToUpper(c.method)
	switch {
	case method == "" && c.input != "":
		return http.MethodPost, nil
	case method == "":
		return http.MethodGet, nil
	case !slices.Contains(httpMethods, method):
		return "", diagnose.Usagef("%s is not a method", text.Quote(c.method)).
			WithHint("choose one of " + strings.Join(httpMethods, ", "))
	}
	return method, nil
}

// requestBody returns the JSON to send, in UTF-8 however it was saved.
func (c *apiCommand) requestBody(ctx context.Context) ([]byte, error) {
	const hint = "give --input a file of JSON saved as UTF-8, or - for standard input"
	if c.input == "" {
		return nil, nil
	}

	data, err := desktop.ReadContext(ctx, c.readInputFile)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, diagnose.Usagef("the input cannot be read: %s", text.Safe(err.Error())).WithHint(hint)
	case len(data) > maxBodyMiB<<20:
		return nil, diagnose.Usagef("the input is larger than %d MiB", maxBodyMiB).WithHint("send it in parts")
	}

	body := []byte(text.Decode(data))
	if !utf8.Valid(body) {
		return nil, diagnose.Usagef("the input is in a legacy code page, and its letters would arrive garbled").
			WithHint(hint)
	}
	if err := json.Unmarshal(body, new(json.RawMessage)); err != nil {
		return nil, diagnose.Usagef("the input is not JSON: %s", text.Safe(err.Error())).WithHint(hint)
	}
	return body, nil
}

// readInputFile reads what --input names, to one byte past the limit so that too much can be told.
func (c *apiCommand) readInputFile() ([]byte, error) {
	const limit = maxBodyMiB<<20 + 1
	if c.input == "-" {
		return io.ReadAll(io.LimitReader(c.stdin.File, limit))
	}
	file, err := os.Open(c.input)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit))
}

// printPage prints a page on one line. Its error stops the paging once nobody reads.
func (c *apiCommand) printPage(page []byte) error {
	var compact bytes.Buffer
	if err := json.Compact(&compact, page); err == nil {
		page = compact.Bytes()
	}
	c.printBody(string(page) + "\n")
	return c.outputErr
}

// printErrorBody redacts the body first: an error page may quote the token it was sent.
func (c *apiCommand) printErrorBody(body string) {
	if body == "" {
		return
	}
	body = c.manager.Web.Trace.Secrets.Text(body)
	c.printBody(strings.TrimSuffix(body, "\n") + "\n")
}

// printBody passes a reply on untouched, unless a terminal would act on it.
func (c *apiCommand) printBody(body string) {
	if body == "" || !desktop.IsTerminal(c.stdout) {
		c.print(body)
		return
	}
	var indented bytes.Buffer
	if err := json.Indent(&indented, []byte(body), "", "  "); err == nil {
		body = indented.String()
	}
	c.print(text.SafeLines(strings.TrimRight(body, "\n")) + "\n")
}
