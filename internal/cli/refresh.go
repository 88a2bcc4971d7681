package cli

import (
	"context"

	"github.com/spf13/cobra"
)

type refreshCommand struct{ *app }

func newRefreshCommand(a *app) *cobra.Command {
	c := &refreshCommand{app: a}
	return &cobra.Command{
		Use:   "refresh",
		Short: "Get a new access token now",
		Example: `  planday-connect refresh
  planday-connect refresh --profile acme --verbose`,
		Annotations: flagsInHelp(connectionFlags, "json show-secrets"),
		Args:        exactArgs(0),
		RunE:        a.runE(c.run),
	}
}

func (c *refreshCommand) run(ctx context.Context, _ []string) error {
	conn, err := c.openConnection(ctx)
	if err != nil {
		return err
	}
	if err := conn.Refresh(ctx); err != nil {
		return err
	}
	if conn.InEnvironment && conn.SaveErr != nil { // The server has replaced the token.
		c.warnOf(conn.SaveErr)
	}
	return c.printSummary(conn.State, c.formFromFlags())
}
