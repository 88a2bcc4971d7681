package cli

import (
	"context"

	"github.com/spf13/cobra"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/snippet"
)

func (a *app) envCommand() *cobra.Command {
	var format string
	cmd := &cobra.Command{
		Use:   "env",
		Short: "Print the App ID and refresh token for a deployment",
		Long: `Print the App ID and the refresh token as PLANDAY_CLIENT_ID and
PLANDAY_REFRESH_TOKEN. The token does not expire: treat the output as a password.`,
		Example: `  (umask 077; planday-connect env > .env)
  eval "$(planday-connect env --format sh)"`,
		Annotations: uses("profile"),
		Args:        takes(0, 0),
		RunE: a.run(func(ctx context.Context, _ []string) error {
			if a.flags.json {
				format = "json"
			}
			if _, err := snippet.Env(format, "", ""); err != nil { // Before the keyring is asked for anything.
				return err
			}
			c, err := a.connection(ctx)
			if err != nil {
				return err
			}
			if err := c.LoadRefreshToken(ctx); err != nil {
				return err
			}
			if c.Rejected {
				a.warn("the server refused this token at its last refresh; check it with " + diagnose.Command("refresh", c.Name))
			}
			values, err := snippet.Env(format, c.ClientID, c.RefreshToken)
			a.print(values)
			return err
		}),
	}
	cmd.Flags().StringVar(&format, "format", "dotenv", "the `FORMAT`: dotenv, sh, powershell or json")
	complete(cmd, "format", oneOf(snippet.Formats...))
	return cmd
}
