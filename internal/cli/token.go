package cli

import (
	"context"
	"time"

	"github.com/spf13/cobra"
)

type tokenCommand struct {
	*app
	header bool
}

type accessTokenJSON struct {
	AccessToken string    `json:"access_token"`
	ClientID    string    `json:"client_id"`
	ExpiresAt   time.Time `json:"expires_at"`
}

func newTokenCommand(a *app) *cobra.Command {
	c := &tokenCommand{app: a}
	cmd := &cobra.Command{
		Use:   "token",
		Short: "Print a valid access token",
		Long: `Print a valid access token. The saved one is reused, without the network or the
keyring, until it is about to expire. Then it is refreshed. Several processes
may run this at once, and share that refresh.

With no saved profile, PLANDAY_CLIENT_ID and PLANDAY_REFRESH_TOKEN are used.`,
		Example: `  planday-connect token --profile acme
  planday-connect token --header | curl -H @- https://openapi.planday.com/portal/v1.0/info`,
		Annotations: flagsInHelp(connectionFlags, "json"),
		Args:        exactArgs(0),
		RunE:        a.runEWithoutSignals(c.run),
	}
	cmd.Flags().BoolVar(&c.header, "header", false, "print both headers that the API needs")
	return cmd
}

func (c *tokenCommand) run(ctx context.Context, _ []string) error {
	if c.flags.verbose { // A closed stderr must not end the process.
		ctx = cancelOnSignal(ctx)
	}
	conn, err := c.openConnection(ctx)
	if err != nil {
		return err
	}
	if !conn.Fresh() {
		ctx = cancelOnSignal(ctx) // That starts threads, which a cached token can do without.
		if _, err := conn.Token(ctx, ""); err != nil {
			return err
		}
	}

	switch {
	case c.flags.json:
		return printJSON(c.app, accessTokenJSON{
			AccessToken: conn.AccessToken,
			ClientID:    conn.ClientID,
			ExpiresAt:   conn.ExpiresAt,
		})
	case c.header:
		c.print("Authorization: Bearer " + conn.AccessToken + "\nX-ClientId: " + conn.ClientID + "\n")
	default:
		c.print(conn.AccessToken + "\n")
	}
	return nil
}
