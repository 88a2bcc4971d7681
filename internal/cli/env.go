package cli

import (
	"context"

	"github.com/spf13/cobra"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/snippet"
	"planday-connect/internal/text"
)

type envCommand struct {
	*app
	format string
}

func newEnvCommand(a *app) *cobra.Command {
	c := &envCommand{app: a}
	cmd := &cobra.Command{
		Use:   "env",
		Short: "Print the App ID and refresh token for a deployment",
		Long: `Print the App ID and the refresh token as PLANDAY_CLIENT_ID and
PLANDAY_REFRESH_TOKEN. The token does not expire: treat the output as a
password.`,
		Example: `  (umask 077; planday-connect env > .env)
  eval "$(planday-connect env --format sh)"`,
		Annotations: flagsInHelp("profile from-env"),
		Args:        exactArgs(0),
		RunE:        a.runE(c.run),
	}
	cmd.Flags().StringVar(&c.format, "format", "dotenv", "the `FORMAT`: dotenv, sh, powershell or json")
	completeFlag(cmd, "format", oneOf(snippet.Formats...))
	return cmd
}

func (c *envCommand) run(ctx context.Context, _ []string) error {
	if c.flags.json {
		c.format = "json"
	}
	if err := checkOneOf(c.format, "a format", snippet.Formats); err != nil {
		return err
	}

	conn, err := c.openConnection(ctx)
	if err != nil {
		return err
	}
	if err := conn.LoadRefreshToken(ctx); err != nil {
		return err
	}
	c.warnOfRescueFiles()
	if conn.Rejected {
		refresh := diagnose.Command("refresh", conn.Name)
		c.warn("the server refused this token at its last refresh; check it with " + refresh)
	}

	variables, err := snippet.Env(c.format, conn.ClientID, conn.RefreshToken)
	if err != nil {
		return err
	}
	isPortable := snippet.IsPortableDotenv(conn.ClientID) && snippet.IsPortableDotenv(conn.RefreshToken)
	if c.format == "dotenv" && !isPortable {
		c.warnOfCheck(diagnose.Check{
			Message: "a value had to be quoted, and Node, Python, Docker and shells read quotes differently",
			Next:    "check what your program receives, or use --format json",
		})
	}
	c.warnOfUnsetAddresses(conn.Profile)
	c.print(variables)
	return nil
}

// warnOfUnsetAddresses keeps a sandbox's token from being sent to Planday. The addresses are not printed with the
// two values: once exported, they would make every command refuse the profiles of other servers.
func (c *envCommand) warnOfUnsetAddresses(p profile.Profile) {
	for _, address := range snippet.AddressVariables(p) {
		if c.getenv(address.Name) == "" {
			c.warnOfCheck(diagnose.Check{
				Message: "this connection does not use Planday's addresses, and these two values do not say so",
				Next:    "also set " + address.Name + "=" + text.ShellQuote(address.Value),
			})
		}
	}
}
