package cli

import (
	"github.com/spf13/cobra"

	"planday-connect/internal/diagnose"
)

// newLogoutCommand exists because other tools have logout. Here it could mean revoke, which cannot be undone, or
// profiles remove. It explains both and fails, so that no script assumes that either has happened.
func newLogoutCommand() *cobra.Command {
	const choices = "run `planday-connect revoke` to end the connection for every copy of its token, " +
		"or `planday-connect profiles remove NAME` to forget it on this machine only"
	return &cobra.Command{
		Use:   "logout",
		Short: "Explain the two ways to disconnect",
		Long: `This command does nothing, because there are two ways to disconnect:

  planday-connect revoke                 ends it for every copy of the token
  planday-connect profiles remove NAME   forgets it on this machine only`,
		Hidden: true,
		RunE: func(*cobra.Command, []string) error {
			return diagnose.Usagef("logout does nothing, because there are two ways to disconnect").WithHint(choices)
		},
	}
}
