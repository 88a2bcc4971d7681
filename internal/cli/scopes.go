package cli

import (
	"context"

	"github.com/spf13/cobra"

	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

func (a *app) scopesCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "scopes",
		Short: "List every scope and what it allows",
		Example: `  planday-connect scopes | grep shift
  planday-connect scopes --json`,
		Annotations: uses("json"),
		Args:        takes(0, 0),
		RunE: a.run(func(context.Context, []string) error {
			catalogue := planday.Catalogue()
			if a.flags.json {
				return printJSON(a, catalogue)
			}
			var rows []theme.Row
			for i, scope := range catalogue {
				if i == 0 || scope.API != catalogue[i-1].API {
					rows = append(rows, theme.Row{}, theme.Heading("", scope.API))
				}
				rows = append(rows, theme.Field("  "+scope.Name, scope.Description))
			}
			a.print(a.lines(rows[1:]...))
			return nil
		}),
	}
}
