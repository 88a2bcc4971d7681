package cli

import (
	"cmp"
	"context"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"planday-connect/flow"
	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/planday"
	"planday-connect/internal/qr"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

func (a *app) loginCommand() *cobra.Command {
	var withToken bool
	cmd := &cobra.Command{
		Use:   "login",
		Short: "Sign in with plain lines instead of the wizard",
		Long: `Sign in with plain lines instead of the wizard, and save the connection.

The authorize URL stands alone on one line of stderr. While login listens, the
address that the browser ends on may also be pasted on standard input.`,
		Example: `  planday-connect login --client-id "$APP_ID" --scope employee:read,shift:read
  planday-connect login --profile acme --no-browser --qr blocks
  planday-connect login --client-id "$APP_ID" --with-refresh-token < token.txt`,
		Annotations: uses(signInFlags + " json show-secrets verbose"),
		Args:        takes(0, 0),
		RunE: a.run(func(ctx context.Context, _ []string) (err error) {
			if err := a.useProfile(ctx); err != nil {
				return err
			}
			if a.settings.ClientID == "" {
				return diagnose.Usagef("an App ID is needed").
					WithHint("pass --client-id or set PLANDAY_CLIENT_ID; it is under " + planday.AccessPage + " in Planday")
			}
			if a.settings, err = a.settings.WithApp(); err != nil {
				return err
			}
			if withToken {
				return a.importToken(ctx)
			}
			return a.signIn(ctx, nil)
		}),
	}
	cmd.Flags().BoolVar(&withToken, "with-refresh-token", false, "import the Token from the API Access page, read from stdin")
	return cmd
}

// signIn runs the sequence in plain lines. With a visitor, it is the demo.
func (a *app) signIn(ctx context.Context, visitor *sandbox.Visitor) error {
	for _, warning := range planday.ScopeWarnings(a.settings.Scopes) {
		a.warn(warning)
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	signIn, err := a.manager.Begin(ctx, a.settings)
	if err != nil {
		return err
	}
	defer signIn.Close()
	defer a.in.DisableEcho()() // A pasted address holds a code.
	a.announce(signIn, visitor != nil)
	if !a.settings.NoBrowser && a.facts().SSH == "" {
		go func() {
			if err := a.desktop().Open(signIn.URL); err != nil {
				a.warn(err.Error() + "; open the address yourself")
			}
		}()
	}
	compare := time.AfterFunc(view.CompareAfter, func() { a.say(a.lines(view.CompareRows(a.settings)...)) })
	defer compare.Stop()
	pastes, stopPastes := context.WithCancel(ctx)
	defer stopPastes()
	refusals := make(chan struct{}, 16)
	go func() {
		taken := a.takePastes(pastes, signIn, visitor, cancel)
		if len(signIn.Route.Addresses) > 0 {
			return
		}
		for range taken { // One of these may yet end the sign-in.
			select {
			case <-refusals:
			case <-pastes.Done():
			}
		}
		if pastes.Err() == nil {
			cancel(diagnose.Usagef("standard input has ended and nothing is listening, so no answer can arrive").
				WithHint("paste the address on standard input, or pass --listen"))
		}
	}()

	c, err := signIn.Finish(ctx, func(e flow.Event) {
		switch {
		case e.Note != "":
			if a.warn(e.Note); e.Stage == flow.Waiting && len(refusals) < cap(refusals) {
				refusals <- struct{}{}
			}
		case e.Stage == flow.Exchanging:
			compare.Stop()
			a.say("Exchanging the code...")
		}
	})
	stopPastes()
	if c == nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	return a.conclude(ctx, c, err)
}

func (a *app) announce(signIn *connection.SignIn, demo bool) {
	a.say("Open this address and approve the request:\n\n" + signIn.URL + "\n\n")
	if cells, wanted := map[string]qr.Cells{"blocks": qr.Blocks, "dense": qr.Sextants}[a.settings.QR]; wanted {
		a.drawCode(cmp.Or(signIn.ShortURL, signIn.URL), cells)
	}
	a.say(a.lines(view.RouteRows(signIn.Route, a.settings, a.facts())...))
	if demo {
		a.say("This is the sandbox. Type approve, untick or decline to submit its consent form.")
	}
	a.say("Waiting up to " + text.Duration(a.settings.Timeout) + ". What you paste here is not shown; end it with enter.")
}

func (a *app) drawCode(content string, cells qr.Cells) {
	code, err := qr.New(content)
	if err != nil {
		a.warn("the address is too long for a QR code")
		return
	}
	facts := a.facts()
	if width, _ := code.Size(cells); !desktop.IsTerminal(a.errOut) {
		facts.Colors = 0
	} else if columns := desktop.Columns(a.errOut); columns > 0 && width > columns {
		a.warn("the QR code needs " + text.Count(width, "column") + ", and would not scan if it wrapped; widen the window or try --qr dense")
		return
	}
	a.say(strings.Join(code.Draw(cells, theme.Plain(facts).Ink(false)), "\n") + "\n\n")
}

func (a *app) importToken(ctx context.Context) error {
	const hint = "give the Token from " + planday.AccessPage + " on standard input, and nothing else"
	input, err := a.readInput(ctx, "Paste the Token and press enter. It is not shown.")
	if err != nil {
		return err
	}
	refreshToken := inspect.ExtractToken(input, "refresh_token")
	switch {
	case !text.IsVisibleASCII(refreshToken):
		return diagnose.Usagef("no refresh token was found on standard input").WithHint(hint)
	case strings.EqualFold(refreshToken, a.settings.ClientID):
		return diagnose.Usagef("that is the App ID, not the Token").WithHint(hint)
	}
	c, err := a.manager.Import(ctx, a.settings, refreshToken)
	if c == nil {
		return err
	}
	return a.conclude(ctx, c, err)
}

// conclude reports a sign-in that got as far as tokens.
func (a *app) conclude(ctx context.Context, c *connection.Connection, err error) error {
	if stranded := err != nil && c.Trusted() && c.HasRefreshToken() && c.Rescued == ""; stranded && !a.flags.showSecrets && desktop.IsTerminal(a.in.File) {
		a.say("The refresh token could not be written anywhere. Type show to print it, or press enter to lose it.")
		answer, _ := a.in.Line(ctx)
		a.flags.showSecrets = strings.TrimSpace(answer) == "show"
	}
	return cmp.Or(a.describe(c.State, true), err)
}
