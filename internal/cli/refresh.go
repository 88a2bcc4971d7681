package cli

import (
	"context"

	"github.com/spf13/cobra"
)

func (a *app) refreshCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "refresh",
		Short: "Get a new access token now",
		Example: `  planday-connect refresh
  planday-connect refresh --profile acme --verbose`,
		Annotations: uses(savedFlags + " json show-secrets"),
		Args:        takes(0, 0),
		RunE: a.run(func(ctx context.Context, _ []string) error {
			c, err := a.connection(ctx)
			if err != nil {
				return err
			}
			if err := c.Refresh(ctx); err != nil {
				return err
			}
			return a.describe(c.State, false)
		}),
	}
}
