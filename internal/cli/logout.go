package cli

import (
	"github.com/spf13/cobra"

	"planday-connect/internal/diagnose"
)

// newLogoutCommand answers a word that other tools have. It could mean either of two
// things here, and one cannot be undone, so it fails rather than let a script believe either.
func newLogoutCommand() *cobra.Command {
	const choices = "run `planday-connect revoke` to end the connection for every copy of its token, " +
		"or `planday-connect profiles remove NAME` to forget it on this machine only"
	return &cobra.Command{
		Use:    "logout",
		Short:  "Explain the two ways to disconnect",
		Long:   "This command does nothing. Use revoke, or profiles remove.",
		Hidden: true,
		RunE: func(*cobra.Command, []string) error {
			return diagnose.Usagef("logout does nothing, because there are two ways to disconnect").WithHint(choices)
		},
	}
}
