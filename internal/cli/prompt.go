package cli

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// promptForSettings asks for what the wizard's first two screens would, one line at a time.
func (a *app) promptForSettings(ctx context.Context) error {
	a.printStderr("Press enter to accept the value in brackets. " +
		"The app is created under " + planday.AccessPage + " in Planday.")

	clientID, err := ask(ctx, a, "App ID", a.settings.ClientID, func(answer string) (string, error) {
		return config.ParseClientID(answer, a.settings.Issuer)
	})
	if err != nil {
		return err
	}
	a.settings.ClientID = clientID

	redirectURI, err := ask(ctx, a, "Redirect URL", a.settings.RedirectURI, config.ParseRedirectURI)
	if err != nil {
		return err
	}
	a.settings.RedirectURI = redirectURI

	knownScopes := strings.Join(a.settings.Scopes, " ")
	scopes, err := ask(ctx, a, "Scopes, as ticked when the app was created", knownScopes, parseScopeAnswer)
	if err != nil {
		return err
	}
	a.settings.Scopes = scopes
	return nil
}

func parseScopeAnswer(answer string) ([]string, error) {
	scopes, err := config.ParseScopes(answer)
	if err != nil {
		return nil, err
	}
	return planday.WithRequired(scopes), nil
}

// ask repeats a question until parse accepts the answer. An empty answer stands for preset.
func ask[T any](ctx context.Context, a *app, question, preset string, parse func(string) (T, error)) (T, error) {
	if preset != "" {
		question += " [" + text.Safe(preset) + "]"
	}
	for {
		fmt.Fprint(a.stderr, question+": ")
		answer, err := a.stdin.Line(ctx)
		if err != nil { // Ctrl+d cancels too.
			var none T
			return none, context.Canceled
		}
		value, err := parse(cmp.Or(strings.TrimSpace(answer), preset))
		if err == nil {
			return value, nil
		}
		a.printStderr(diagnose.Explain(err).Brief())
	}
}
