package cli

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"planday-connect/internal/connection"
	"planday-connect/internal/view"
)

type revokeCommand struct{ *app }

func newRevokeCommand(a *app) *cobra.Command {
	c := &revokeCommand{app: a}
	return &cobra.Command{
		Use:   "revoke",
		Short: "Revoke the refresh token, and remove the profile",
		Long: `Revoke the refresh token, and then remove the profile. This cannot be undone,
and every copy of the token stops working, also in production. To forget a
connection on this machine only, use planday-connect profiles remove NAME.

As proof, it checks that a refresh works before and fails after. Access tokens
that were already issued work until they expire.

With no saved profile, the token in PLANDAY_REFRESH_TOKEN is revoked.`,
		Example: `  planday-connect revoke
  planday-connect revoke --profile acme --json`,
		Annotations: flagsInHelp(connectionFlags, "json"),
		Args:        exactArgs(0),
		RunE:        a.runE(c.run),
	}
}

func (c *revokeCommand) run(ctx context.Context, _ []string) error {
	conn, err := c.openConnection(ctx)
	if err != nil {
		return err
	}
	if err := c.confirmChoice(ctx, "Revoke the connection"); err != nil {
		return err
	}
	// A revocation that failed is printed too: it says how far it got.
	revocation, revokeErr := conn.Revoke(ctx)
	if revocation.Revoked && !revocation.Proven && c.flags.json {
		c.warn(revocation.Server)
	}
	printErr := c.printRevocation(revocation)
	return cmp.Or(revokeErr, printErr)
}

func (c *revokeCommand) printRevocation(revocation connection.Revocation) error {
	if c.flags.json {
		return printJSON(c.app, revocation)
	}
	c.printRows(view.RevocationRows(revocation, c.now()))
	return nil
}
