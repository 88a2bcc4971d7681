package cli

import (
	"context"
	"time"

	"github.com/spf13/cobra"
)

func (a *app) tokenCommand() *cobra.Command {
	var header bool
	cmd := &cobra.Command{
		Use:   "token",
		Short: "Print a valid access token",
		Long: `Print a valid access token. The saved one is used, with no network or keyring,
until a minute before it expires; then it is refreshed, once for all processes.`,
		Example: `  planday-connect token --profile acme
  planday-connect token --header | curl -H @- https://openapi.planday.com/portal/v1.0/info`,
		Annotations: uses(savedFlags + " json"),
		Args:        takes(0, 0),
		RunE:        func(cmd *cobra.Command, _ []string) error { return a.token(cmd.Context(), header) },
	}
	cmd.Flags().BoolVar(&header, "header", false, "print both headers that the API needs")
	return cmd
}

func (a *app) token(ctx context.Context, header bool) error {
	if err := a.prepare(); err != nil {
		return err
	}
	c, err := a.connection(ctx)
	if err != nil {
		return err
	}
	if !c.Fresh() { // Catching signals starts threads, which a cached token can do without.
		if _, err := c.Token(interruptible(ctx), ""); err != nil {
			return err
		}
	}
	switch {
	case a.flags.json:
		return printJSON(a, struct {
			AccessToken string    `json:"access_token"`
			ClientID    string    `json:"client_id"`
			ExpiresAt   time.Time `json:"expires_at"`
		}{c.AccessToken, c.ClientID, c.ExpiresAt})
	case header:
		a.print("Authorization: Bearer " + c.AccessToken + "\nX-ClientId: " + c.ClientID + "\n")
	default:
		a.print(c.AccessToken + "\n")
	}
	return nil
}
