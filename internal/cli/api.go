package cli

import (
	"context"
	"net/http"
	"strings"
	"time"

	"github.com/itchyny/gojq"
	"github.com/spf13/cobra"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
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
	fields   []field
	headers  []string
	include  bool
	jq       string

	// These are made from the flags, before any request.
	header http.Header
	filter *gojq.Code
}

func newAPICommand(a *app) *cobra.Command {
	c := &apiCommand{app: a}
	cmd := &cobra.Command{
		Use:   "api PATH",
		Short: "Call the API and print the reply",
		Long: `Call the Planday API with the saved connection, and print the reply's body.
To find a PATH, run planday-connect operations.

Fields: -f and -F build a JSON body and make the call a POST. With -X GET or
--input, they go into the query instead. -f sends a string. -F also understands
true, false, null, whole numbers, and @FILE for a file's text. Write
name[inner]=value for an object, and list[]=value for an array.

Lists: without --paginate, you get only the first page. With it, you get every
row once, or an error that names the offset to continue from.

Retries: after a 401, the access token is refreshed once. After a 429, the call
waits for up to 90 seconds. A read is tried three more times after a 502, 503,
504 or a broken connection. A write whose outcome is unknown is never repeated.`,
		Example: `  planday-connect api hr/v1.0/departments
  planday-connect api hr/v1.0/departments -f name=Terrace -f number=400
  planday-connect api hr/v1.0/employees -X GET -f searchQuery=Søren
  planday-connect api hr/v1.0/employees --paginate --jq '.data[].id'
  planday-connect api hr/v1.0/employees --paginate --slurp > employees.json
  planday-connect api hr/v1.0/departments/1 -X PUT --input department.json`,
		Annotations: flagsInHelp(connectionFlags),
		Args:        checkAPIArgs,
		RunE:        a.runE(c.run),

		ValidArgsFunction: c.completePath,
	}
	cmd.Flags().StringVarP(&c.method, "method", "X", "", "the HTTP `METHOD` (default GET, or POST with a body)")
	cmd.Flags().VarP(fieldFlag{given: &c.fields}, "raw-field", "f", "add `NAME=VALUE` as a string")
	cmd.Flags().VarP(fieldFlag{given: &c.fields, isTyped: true}, "field", "F",
		"add `NAME=VALUE` as a number, boolean, null or @FILE")
	cmd.Flags().StringArrayVarP(&c.headers, "header", "H", nil, "add a request header, as `NAME:VALUE`")
	cmd.Flags().BoolVarP(&c.include, "include", "i", false, "print the reply's status and headers too")
	cmd.Flags().StringVarP(&c.jq, "jq", "q", "", "print what the jq `FILTER` selects from the reply")
	cmd.Flags().StringVar(&c.input, "input", "", "send the JSON in `FILE`, or - for stdin")
	cmd.Flags().BoolVar(&c.paginate, "paginate", false, "print every page of a list, one to a line")
	cmd.Flags().BoolVar(&c.slurp, "slurp", false, "with --paginate, print one JSON array of all rows")
	// This --timeout shadows the shared flag, which sets how long to wait for consent.
	cmd.Flags().DurationVar(&c.timeout, "timeout", httpclient.DefaultTimeout, "the `TIME` allowed for each request")
	completeFlag(cmd, "method", oneOf(httpMethods...))
	return cmd
}

// checkAPIArgs explains the habits of other tools, which take a method or fields as arguments.
func checkAPIArgs(cmd *cobra.Command, args []string) error {
	if len(args) > 1 {
		return diagnose.Usagef("api takes one path, not %d arguments", len(args)).
			WithHint("put -X before a method and -f before each field, and quotes around whatever has a space")
	}
	return exactArgs(1)(cmd, args)
}

func (c *apiCommand) run(ctx context.Context, args []string) error {
	method := c.requestMethod()
	err := c.checkFlags(method)
	if err != nil {
		return err
	}
	c.header, err = parseHeaders(c.headers)
	if err != nil {
		return err
	}
	c.filter, err = compileFilter(c.jq)
	if err != nil {
		return err
	}
	path, body, err := c.pathAndBody(ctx, method, args[0])
	if err != nil {
		return err
	}
	conn, err := c.openConnection(ctx)
	if err != nil {
		return err
	}
	if !isRead(method) {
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
		return c.withCallFacts(err, conn, path)
	}
	return nil
}

func (c *apiCommand) requestMethod() string {
	switch {
	case c.method != "":
		return strings.ToUpper(c.method)
	case c.input != "" || len(c.fields) > 0:
		return http.MethodPost
	default:
		return http.MethodGet
	}
}

func (c *apiCommand) checkFlags(method string) error {
	switch {
	case c.paginate && (method != http.MethodGet || c.input != ""):
		return diagnose.Usagef("--paginate needs a GET with no body, but -f, -F and --input make a POST").
			WithHint("pass -X GET to put fields in the query, and leave out any --input")
	case c.slurp && (c.jq != "" || c.include):
		return diagnose.Usagef("--slurp cannot be combined with --jq or --include").
			WithHint("leave out --slurp to apply them to each page, or pipe the array to jq")
	case c.slurp && !c.paginate:
		return diagnose.Usagef("--slurp joins the pages of a list").WithHint("add --paginate")
	case c.timeout <= 0:
		return diagnose.Usagef("--timeout must be more than zero").WithHint("give a time such as 90s or 2m")
	}
	return checkOneOf(method, "a method", httpMethods)
}

// api returns the connection's client, with longer waits and more retries than a sign-in or a probe uses.
func (c *apiCommand) api(conn *connection.Connection) apiclient.Client {
	// A refresh never gets less than the usual time: to cut it short could lose a rotated token.
	c.manager.Web.Timeout = max(c.manager.Web.Timeout, c.timeout)

	api := conn.API()
	api.Header = c.header
	api.Timeout = c.timeout
	api.RetryPause = firstRetryPause
	return api
}

// withCallFacts adds to a failure what only the command knows.
func (c *apiCommand) withCallFacts(err error, conn *connection.Connection, path string) error {
	// The call may have refreshed, which is how a connection from the environment learns its scopes.
	failure := apiclient.WithGranted(err, conn.Granted)
	if failure.Kind == diagnose.Timeout {
		failure.Hint = "allow more time, as with --timeout 2m, or run `planday-connect doctor`"
	}
	if found, ok := c.findSlip(failure, c.requestMethod(), path); ok {
		failure.LikelyCause = found.cause
		failure.Hint = found.remedy
	}
	return failure
}
