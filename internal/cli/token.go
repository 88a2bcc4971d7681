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
		RunE: a.run(func(ctx context.Context, _ []string) error {
			c, err := a.connection(ctx)
			if err != nil {
				return err
			}
			access, err := c.Token(ctx, "")
			switch {
			case err != nil:
				return err
			case a.flags.json:
				return printJSON(a, struct {
					AccessToken string    `json:"access_token"`
					ClientID    string    `json:"client_id"`
					ExpiresAt   time.Time `json:"expires_at"`
				}{access, c.ClientID, c.ExpiresAt})
			case header:
				a.print("Authorization: Bearer " + access + "\nX-ClientId: " + c.ClientID + "\n")
			default:
				a.print(access + "\n")
			}
			return nil
		}),
	}
	cmd.Flags().BoolVar(&header, "header", false, "print both headers that the API needs")
	return cmd
}
