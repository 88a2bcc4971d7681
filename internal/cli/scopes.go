package cli

import (
	"context"

	"github.com/spf13/cobra"

	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

type scopesCommand struct{ *app }

func newScopesCommand(a *app) *cobra.Command {
	c := &scopesCommand{app: a}
	return &cobra.Command{
		Use:   "scopes",
		Short: "List every scope and what it allows",
		Example: `  planday-connect scopes | grep shift
  planday-connect scopes --json`,
		Annotations: flagsInHelp("json"),
		Args:        exactArgs(0),
		RunE:        a.runE(c.run),
	}
}

func (c *scopesCommand) run(context.Context, []string) error {
	catalogue := planday.Catalogue()
	if c.flags.json {
		return printJSON(c.app, catalogue)
	}

	var rows []theme.Row
	var currentAPI string
	for _, scope := range catalogue {
		if scope.API != currentAPI {
			if len(rows) > 0 {
				rows = append(rows, theme.Row{})
			}
			rows = append(rows, theme.Heading("", scope.API))
			currentAPI = scope.API
		}
		rows = append(rows, theme.Field("  "+scope.Name, scope.Description))
	}
	c.printRows(rows)
	return nil
}
