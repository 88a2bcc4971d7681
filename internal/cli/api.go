package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
)

const firstRetryPause = 500 * time.Millisecond

var httpMethods = []string{
	http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete,
}

type apiCommand struct {
	*app
	method   string
	input    string
	paginate bool
	slurp    bool
	timeout  time.Duration
}

func newAPICommand(a *app) *cobra.Command {
	c := &apiCommand{app: a}
	cmd := &cobra.Command{
		Use:   "api PATH",
		Short: "Call the API and print the reply",
		Long: `Call the API with both required headers and print the reply's body.

It refreshes once on 401 and waits out 429 for up to 90 seconds. A read is tried
three more times after 502, 503, 504 or a broken connection. A write whose
outcome is unknown is never repeated.

--paginate prints every row once, or fails and names the offset to go on from.
It asks for the largest pages that are known to work, within the rate limit.`,
		Example: `  planday-connect api hr/v1.0/departments
  planday-connect api hr/v1.0/employees --paginate | jq '.data[].id'
  planday-connect api hr/v1.0/employees --paginate --slurp > employees.json
  planday-connect api hr/v1.0/departments -X POST --input department.json`,
		Annotations: flagsInHelp(connectionFlags),
		Args:        exactArgs(1),
		RunE:        a.runE(c.run),

		ValidArgsFunction: c.completePath,
	}
	cmd.Flags().StringVarP(&c.method, "method", "X", "", "the HTTP `METHOD`: GET, or POST with --input")
	cmd.Flags().StringVar(&c.input, "input", "", "send the JSON in `FILE`, or - for stdin")
	cmd.Flags().BoolVar(&c.paginate, "paginate", false, "print every page of a list, one to a line")
	cmd.Flags().BoolVar(&c.slurp, "slurp", false, "with --paginate, print one JSON array of all rows")
	// It takes the place of the shared flag, which is the wait for consent.
	cmd.Flags().DurationVar(&c.timeout, "timeout", httpclient.DefaultTimeout, "the `TIME` allowed for each request")
	completeFlag(cmd, "method", oneOf(httpMethods...))
	return cmd
}

func (c *apiCommand) run(ctx context.Context, args []string) error {
	path := args[0]
	method, err := c.requestMethod()
	if err != nil {
		return err
	}
	if err := c.checkFlags(method); err != nil {
		return err
	}
	body, err := c.requestBody(ctx)
	if err != nil {
		return err
	}
	conn, err := c.openConnection(ctx)
	if err != nil {
		return err
	}
	if method != http.MethodGet && method != http.MethodHead {
		if err := c.confirmChoice(ctx, "Send this "+method); err != nil {
			return err
		}
	}

	if c.paginate {
		err = c.printList(ctx, conn, path)
	} else {
		err = c.printReply(ctx, c.api(conn), method, path, body)
	}
	if err != nil {
		return withCallFacts(err, conn)
	}
	return nil
}

func (c *apiCommand) checkFlags(method string) error {
	isRead := method == http.MethodGet && c.input == ""
	switch {
	case c.paginate && !isRead:
		return diagnose.Usagef("--paginate only reads").WithHint("leave out -X and --input")
	case c.slurp && !c.paginate:
		return diagnose.Usagef("--slurp joins the pages of a list").WithHint("add --paginate")
	case c.timeout <= 0:
		return diagnose.Usagef("--timeout must be more than zero").WithHint("give a time such as 90s or 2m")
	}
	return nil
}

// api returns the connection's client, made more patient than a sign-in or a probe can afford to be.
func (c *apiCommand) api(conn *connection.Connection) apiclient.Client {
	// A refresh never gets less than the usual time: to cut it short could lose a rotated token.
	c.manager.Web.Timeout = max(c.manager.Web.Timeout, c.timeout)

	api := conn.API()
	api.Timeout = c.timeout
	api.RetryPause = firstRetryPause
	return api
}

func (c *apiCommand) printReply(ctx context.Context, api apiclient.Client, method, path string, body []byte) error {
	reply, err := api.Call(ctx, method, path, body)
	if err != nil {
		c.printErrorBody(string(reply.Body))
		return err
	}
	c.printBody(string(reply.Body))
	return nil
}

// withCallFacts adds to a failure what only the command knows.
func withCallFacts(err error, conn *connection.Connection) error {
	// The call may have refreshed, which is how a connection from the environment learns its scopes.
	failure := apiclient.WithGranted(err, conn.Granted)
	if failure.Kind == diagnose.Timeout {
		failure.Hint = "allow more time, as with --timeout 2m, or run `planday-connect doctor`"
	}
	return failure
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
