package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"planday-connect/internal/desktop"
	"planday-connect/internal/planday"
	"planday-connect/internal/view"
)

type operationsCommand struct{ *app }

func newOperationsCommand(a *app) *cobra.Command {
	c := &operationsCommand{app: a}
	return &cobra.Command{
		Use:   "operations [WORD...]",
		Short: "List the known API calls and the scopes they need",
		Long: `List the known API calls and the scopes they need, or only those that match
every WORD: a method, a scope, part of a path, or an ordinary word.

` + view.OperationsCaveat,
		Example: `  planday-connect operations punch in
  planday-connect operations GET hr/v1.0/employees
  planday-connect operations shift:update --json`,
		Annotations:       flagsInHelp("json"),
		Args:              cobra.ArbitraryArgs,
		ValidArgsFunction: completeScopes,
		RunE:              a.runE(c.run),
	}
}

func (c *operationsCommand) run(_ context.Context, words []string) error {
	query := strings.Join(words, " ")
	operations := planday.SearchOperations(query)
	if len(operations) == 0 {
		c.warn(view.NoOperationWarning(query))
	}
	if c.flags.json {
		return printJSON(c.app, view.OperationDocuments(operations))
	}

	if len(operations) > 0 {
		c.print(view.OperationList(operations, desktop.IsTerminal(c.stdout)))
		c.printStderr("\n" + view.OperationsCaveat)
	}
	return nil
}
