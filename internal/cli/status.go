package cli

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
)

type statusCommand struct{ *app }

func newStatusCommand(a *app) *cobra.Command {
	c := &statusCommand{app: a}
	return &cobra.Command{
		Use:     "status",
		Aliases: []string{"whoami"},
		Short:   "Show which connection is used, without using the network",
		Long: `Show which connection is used, and why, without using the network. The exit
code is 3 if there is none, or if it is known to have stopped working.

To find out whether it works now, run planday-connect refresh.`,
		Example: `  planday-connect status
  planday-connect status --profile acme --json`,
		Annotations: flagsInHelp("profile from-env json show-secrets"),
		Args:        exactArgs(0),
		RunE:        a.runE(c.run),
	}
}

func (c *statusCommand) run(ctx context.Context, _ []string) error {
	conn, err := c.openConnection(ctx)
	if err != nil {
		return err
	}
	if c.flags.showSecrets && conn.HasRefreshToken() {
		if err := conn.LoadRefreshToken(ctx); err != nil {
			return err
		}
	}
	if err := c.printSummary(conn.State, c.formFromFlags()); err != nil {
		return err
	}
	return checkUsable(conn.State, c.now())
}

// checkUsable returns an error if a connection is known to have stopped working.
func checkUsable(state connection.State, now time.Time) error {
	if state.Rejected {
		return &diagnose.Error{Kind: diagnose.RefreshRefused, Profile: state.Name}
	}
	expired := !now.Before(state.ExpiresAt)
	if expired && !state.HasRefreshToken() {
		failure := diagnose.Newf(diagnose.NotConnected, "the access token has expired")
		failure.CertainCause = "no refresh token was issued"
		return failure.WithHint("sign in again with " + diagnose.Command("login", state.Name))
	}
	return nil
}
