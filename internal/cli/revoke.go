package cli

import (
	"cmp"
	"context"

	"planday-connect/internal/view"

	"github.com/spf13/cobra"
)

func (a *app) revokeCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "revoke",
		Short: "Disconnect, and prove it",
		Long: `Revoke the refresh token, prove that with a refresh that must fail, and only then
remove the profile. Access tokens already issued work until they expire.`,
		Example: `  planday-connect revoke
  planday-connect revoke --profile acme --json`,
		Annotations: uses(savedFlags + " json"),
		Args:        takes(0, 0),
		RunE: a.run(func(ctx context.Context, _ []string) error {
			c, err := a.connection(ctx)
			if err != nil {
				return err
			}
			revocation, err := c.Revoke(ctx)
			if a.flags.json {
				return cmp.Or(err, printJSON(a, revocation))
			}
			a.print(a.lines(view.RevocationRows(revocation, a.now())...))
			return err
		}),
	}
}
