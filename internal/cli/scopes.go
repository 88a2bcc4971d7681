package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

type scopesCommand struct {
	*app
	calls []string
}

func newScopesCommand(a *app) *cobra.Command {
	c := &scopesCommand{app: a}
	cmd := &cobra.Command{
		Use:   "scopes",
		Short: "List every scope, or find those that your calls need",
		Long: `List every scope and what it allows.

With --for, print the fewest scopes that your calls need, ready for --scope. The
reasons go to stderr. A call is a method and a path or URL, a curl command or
a line of a log. With no method it is a GET.`,
		Example: `  planday-connect scopes | grep shift
  planday-connect scopes --for "GET /hr/v1.0/employees/7?special=Ssn"
  planday-connect login --scope "$(planday-connect scopes --for - < calls.txt)"`,
		Annotations: flagsInHelp("json"),
		Args:        c.checkArgs,
		RunE:        a.runE(c.run),
	}
	cmd.Flags().StringArrayVar(&c.calls, "for", nil, "a `CALL` you make, or - for lines on stdin; repeatable")
	completeFlag(cmd, "for", cobra.NoFileCompletions)
	return cmd
}

func (c *scopesCommand) checkArgs(_ *cobra.Command, args []string) error {
	switch {
	case len(args) == 0:
		return nil
	case len(c.calls) > 0:
		return diagnose.Usagef("each call needs its own --for, and quotes around it").WithHint(forHint)
	default:
		return diagnose.Usagef("scopes takes no arguments").
			WithHint("pass a call with --for, or search for a word with `planday-connect operations WORD`")
	}
}

func (c *scopesCommand) run(ctx context.Context, _ []string) error {
	if len(c.calls) > 0 {
		return c.printPlan(ctx)
	}
	return c.printCatalogue()
}

func (c *scopesCommand) printCatalogue() error {
	catalogue := planday.Catalogue()
	if c.flags.json {
		return printJSON(c.app, catalogue)
	}

	var rows []theme.Row
	var heading string
	for _, scope := range catalogue {
		if apiHeading(scope) != heading {
			if len(rows) > 0 {
				rows = append(rows, theme.Row{})
			}
			heading = apiHeading(scope)
			rows = append(rows, theme.Heading("", heading))
		}
		rows = append(rows, theme.Field("  "+scope.Name, scope.Description))
	}
	c.printRows(rows)
	return nil
}

// apiHeading names the group of a scope. An API's sensitive scopes are a group of their own.
func apiHeading(scope planday.Scope) string {
	const mark = ", sensitive"
	if scope.Sensitive && !strings.HasSuffix(scope.API, mark) {
		return scope.API + mark
	}
	return scope.API
}
