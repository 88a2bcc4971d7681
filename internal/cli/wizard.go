package cli

import (
	"cmp"
	"context"
	"io"
	"strings"

	"planday-connect/config"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
	"planday-connect/ui"
)

func (a *app) interactive() bool { return desktop.IsTerminal(a.in.File) && desktop.IsTerminal(a.out) }

func (a *app) plain() bool { return a.flags.plain || a.facts().Dumb }

func (a *app) wizard(ctx context.Context, _ []string) error {
	if !a.interactive() {
		return diagnose.Usagef("the wizard needs a terminal").WithHint("use `planday-connect login`, which signs in with plain lines")
	}
	given := a.settings
	if err := a.useProfile(ctx); err != nil {
		return err
	}
	wantsDemo, err := a.guide(ctx, nil)
	if wantsDemo {
		// These flags were about the real connection.
		a.settings, a.flags.Settings = given, config.Settings{}
		a.settings.Listen = ""
		return a.demo(ctx, nil)
	}
	return err
}

// guide runs the wizard, or its plain prompts, and leaves a summary in the scrollback.
func (a *app) guide(ctx context.Context, visitor *sandbox.Visitor) (wantsDemo bool, err error) {
	if a.plain() {
		if err := a.prompt(ctx); err != nil {
			return false, err
		}
		return false, a.signIn(ctx, visitor)
	}
	a.manager.Web.Trace.OnEntry = nil // The HTTP tab shows what --verbose would.
	outcome := ui.Run(ctx, ui.Options{
		Settings: a.settings, Manager: a.manager, Desktop: a.desktop(), Theme: theme.New(a.facts()), Version: version(), Visitor: visitor,
	})
	if outcome.AccessToken == "" || outcome.WantsDemo {
		return outcome.WantsDemo, outcome.Err
	}
	s := outcome.State
	a.settings, a.checks = s.Settings(), s.Checks
	if outcome.Revocation != nil {
		a.print(a.lines(view.RevocationRows(*outcome.Revocation, a.now())...))
		return false, outcome.Err
	}
	a.flags.json, a.flags.showSecrets = false, false
	_ = a.describe(s, false) // Only JSON can fail.
	switch {
	case visitor != nil:
		a.say("\nThat was the sandbox, and nothing was saved.\nRun planday-connect to connect a real portal.")
	case s.Name != "":
		a.say("\nNext: " + diagnose.Command("api "+planday.PortalPath[1:], s.Name) + " calls the API, and " + diagnose.Command("env", s.Name) + " hands the connection over.")
	}
	return false, outcome.Err
}

// prompt asks for what the first two screens would, one line at a time.
func (a *app) prompt(ctx context.Context) error {
	s := &a.settings
	a.say("Press enter to accept the value in brackets. The app is created under " + planday.AccessPage + " in Planday.")
	for _, question := range []struct {
		text, preset string
		accept       func(answer string) error
	}{
		{"App ID", s.ClientID, func(answer string) (err error) { s.ClientID, err = config.ParseClientID(answer, s.Issuer); return err }},
		{"Redirect URL", s.RedirectURI, func(answer string) (err error) { s.RedirectURI, err = config.ParseRedirectURI(answer); return err }},
		{"Scopes, as ticked when the app was created", strings.Join(s.Scopes, " "), func(answer string) error {
			scopes, err := config.ParseScopes(answer)
			s.Scopes = planday.WithRequired(scopes)
			return err
		}},
	} {
		if err := a.ask(ctx, question.text, question.preset, question.accept); err != nil {
			return err
		}
	}
	return nil
}

func (a *app) ask(ctx context.Context, question, preset string, accept func(answer string) error) error {
	if preset != "" {
		question += " [" + text.Safe(preset) + "]"
	}
	for {
		_, _ = io.WriteString(a.errOut, question+": ")
		answer, err := a.in.Line(ctx)
		if err != nil { // Ctrl+d cancels too.
			return context.Canceled
		}
		if err = accept(cmp.Or(strings.TrimSpace(answer), preset)); err == nil {
			return nil
		}
		a.say(diagnose.Explain(err).Brief())
	}
}
