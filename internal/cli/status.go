package cli

import (
	"context"

	"github.com/spf13/cobra"

	"planday-connect/internal/diagnose"
)

func (a *app) statusCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "status",
		Short: "Show the saved connection, without using the network",
		Example: `  planday-connect status
  planday-connect status --profile acme --json`,
		Annotations: uses("profile json show-secrets"),
		Args:        takes(0, 0),
		RunE: a.run(func(ctx context.Context, _ []string) error {
			c, err := a.connection(ctx)
			if err == nil && a.flags.showSecrets && c.HasRefreshToken() {
				err = c.LoadRefreshToken(ctx)
			}
			if err != nil {
				return err
			}
			if err := a.describe(c.State, false); err != nil {
				return err
			}
			switch {
			case c.Rejected:
				return &diagnose.Error{Kind: diagnose.RefreshRefused, Profile: c.Name}
			case !c.HasRefreshToken() && !a.now().Before(c.ExpiresAt):
				return diagnose.Newf(diagnose.NotConnected, "the access token has expired").WithLikelyCause("no refresh token was issued").
					WithHint("sign in again with " + diagnose.Command("login", c.Name))
			}
			return nil
		}),
	}
}
