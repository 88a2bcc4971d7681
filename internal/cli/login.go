package cli

import (
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/machine"
	"planday-connect/internal/planday"
	"planday-connect/internal/signin"
	"planday-connect/internal/text"
)

const withRefreshTokenFlag = "with-refresh-token"

type loginCommand struct {
	*app
	withRefreshToken bool
}

func newLoginCommand(a *app) *cobra.Command {
	c := &loginCommand{app: a}
	cmd := &cobra.Command{
		Use:   "login",
		Short: "Sign in with plain lines instead of the wizard",
		Long: `Sign in with plain lines instead of the wizard, and save the connection.

The authorize URL stands alone on one line of stderr. While login listens, the
address that the browser ends on may also be pasted on standard input.

With --phone, a short link follows on a line of its own. It leads to a page on
the local network from which a phone can finish the sign-in.`,
		Example: `  planday-connect login --client-id "$APP_ID" --scope employee:read,shift:read
  planday-connect login --profile acme --no-browser --qr blocks
  planday-connect login --profile acme --no-browser --qr blocks --phone
  planday-connect login --client-id "$APP_ID" --with-refresh-token < token.txt
  planday-connect login --with-refresh-token < .env`,
		Annotations: flagsInHelp(signInFlags, "phone json show-secrets verbose"),
		Args:        withPhoneHint(c.checkArgs),
		RunE:        a.runE(c.run),
	}
	cmd.Flags().BoolVar(&c.withRefreshToken, withRefreshTokenFlag, false,
		"read the Token of the API Access page from stdin")
	cmd.SetFlagErrorFunc(explainLoginFlag)
	return cmd
}

// checkArgs takes an argument beside --with-refresh-token for the Token.
func (c *loginCommand) checkArgs(cmd *cobra.Command, args []string) error {
	if c.withRefreshToken && len(args) > 0 {
		return refuseTokenArgument()
	}
	return exactArgs(0)(cmd, args)
}

// explainLoginFlag replaces the parser's error about --with-refresh-token=TOKEN, which would repeat the Token.
func explainLoginFlag(cmd *cobra.Command, err error) error {
	invalid, ok := errors.AsType[*pflag.InvalidValueError](err)
	if ok && invalid.GetFlag().Name == withRefreshTokenFlag {
		return refuseTokenArgument()
	}
	return suggestFlag(cmd, err)
}

func refuseTokenArgument() error {
	return diagnose.Usagef("--with-refresh-token reads the Token from standard input, not from the command line").
		WithHint("for a file, write `< FILE`; otherwise paste the Token when asked, " +
			"and clear it from your shell's history")
}

func (c *loginCommand) run(ctx context.Context, _ []string) error {
	if _, err := c.applyProfile(ctx); err != nil {
		return err
	}
	if c.withRefreshToken {
		return c.importRefreshToken(ctx)
	}
	if err := c.validateApp(); err != nil {
		return err
	}
	return c.finishFrom(ctx, machine.App, "")
}

// finishFrom runs the plain wizard from a state, and passes every question, which the command line has answered.
func (c *loginCommand) finishFrom(ctx context.Context, state machine.State, refreshToken string) error {
	wizard := &plainWizard{
		app:          c.app,
		machine:      machine.Machine{State: state},
		entered:      c.settings,
		isLogin:      true,
		refreshToken: refreshToken,
	}
	return wizard.run(ctx)
}

func (c *loginCommand) validateApp() error {
	if c.settings.ClientID == "" {
		return diagnose.Usagef("an App ID is needed").
			WithHint("pass --client-id or set PLANDAY_CLIENT_ID; it is under " + planday.AccessPage + " in Planday")
	}
	var err error
	c.settings, err = c.settings.WithApp()
	return err
}

func (c *loginCommand) importRefreshToken(ctx context.Context) error {
	const hint = "give the Token from " + planday.AccessPage + " on standard input, and nothing else"
	// A person should hear of a missing App ID before pasting. A file may have one of its own.
	if desktop.IsTerminal(c.stdin.File) {
		if err := c.validateApp(); err != nil {
			return err
		}
	}
	input, err := c.readSecret(ctx, "Paste the Token and press enter. It is not shown.")
	if err != nil {
		return err
	}
	c.useClientID(signin.FindAppID(input))
	if err := c.validateApp(); err != nil {
		return err
	}

	if text.Trim(input) == "" {
		return diagnose.Usagef("standard input holds no refresh token").WithHint(hint)
	}
	refreshToken, err := signin.FindToken(input, c.settings.ClientID)
	if err != nil {
		return err
	}
	return c.finishFrom(ctx, machine.Token, refreshToken)
}

// useClientID takes the App ID that came with a token. The two belong together, so only the flag wins over it.
func (c *loginCommand) useClientID(clientID string) {
	switch {
	case clientID == "":
		return
	case c.flags.ClientID == "":
		c.settings.ClientID = clientID
	case !strings.EqualFold(clientID, c.settings.ClientID):
		c.warn("the App ID on standard input differs from --client-id, so it is ignored")
	}
}
