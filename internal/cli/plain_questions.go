package cli

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"strings"

	"planday-connect/config"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/machine"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/signin"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// backWord goes back from any question.
const backWord = "back"

// wayIn is a choice other than signing in with an App ID.
type wayIn struct {
	label  string
	choose func(context.Context) (machine.Event, error)
}

func (w *plainWizard) waysIn() []wayIn {
	event := func(event machine.Event, err error) func(context.Context) (machine.Event, error) {
		return func(context.Context) (machine.Event, error) { return event, err }
	}
	explain := wayIn{"Explain a token or response", event(machine.OpenExplain, nil)}
	if w.visitor != nil { // The sandbox has no page that hands out a Token, or creates an app.
		return []wayIn{explain}
	}

	ways := []wayIn{
		{"I have a Token", event(machine.UseToken, nil)},
		{"I have no app yet", event(machine.NewApp, nil)},
		explain,
		{"Try the demo", event("", errWantsDemo)},
	}
	if w.hasSavedConnections() {
		ways = append(ways, wayIn{"Open a saved connection", w.askWhichSaved})
	}
	return ways
}

func (w *plainWizard) askForApp(ctx context.Context) (machine.Event, error) {
	if w.visitor != nil {
		w.printStderr("This is the demo. A sandbox on this machine stands in for Planday, and its app is filled in.")
	}
	w.printStderr("Press enter to accept the value in brackets, or type " + backWord + " to go back. " +
		"The app is created under " + planday.AccessPage + " in Planday.")
	w.printStderr("Give your app's ID, or the number of another way in:")
	ways := map[string]wayIn{}
	for i, way := range w.waysIn() {
		number := strconv.Itoa(i + 1)
		ways[number] = way
		w.printStderr(number + ". " + way.label)
	}

	var chosen wayIn
	err := w.ask(ctx, "App ID", w.entered.ClientID, func(answer string) error {
		if way, ok := ways[answer]; ok && answer != w.entered.ClientID {
			chosen = way
			return nil
		}
		return w.takeAppID(answer)
	})
	if err != nil {
		return "", err
	}
	if chosen.choose != nil {
		return chosen.choose(ctx)
	}
	return machine.Next, w.askForRedirectURI(ctx)
}

func (w *plainWizard) takeAppID(answer string) error {
	clientID, err := config.ParseClientID(answer, w.entered.Issuer)
	if err == nil {
		w.entered.ClientID = clientID
	}
	return err
}

func (w *plainWizard) askForRedirectURI(ctx context.Context) error {
	return w.ask(ctx, "Redirect URL", w.entered.RedirectURI, func(answer string) error {
		redirectURI, err := config.ParseRedirectURI(answer)
		if err == nil {
			w.entered.RedirectURI = redirectURI
		}
		return err
	})
}

func (w *plainWizard) askForScopes(ctx context.Context) (machine.Event, error) {
	question := "Scopes, as ticked when the app was created"
	switch {
	case w.visitor != nil:
		question = "Scopes to ask for"
	case w.machine.Way == machine.NewApp:
		w.printStderr("To find them, run `planday-connect scopes`.")
		question = "Scopes that the new app needs"
	}
	return machine.Next, w.ask(ctx, question, strings.Join(w.entered.Scopes, " "), func(answer string) error {
		scopes, err := config.ParseScopes(answer)
		if err == nil {
			w.entered.Scopes = planday.WithRequired(scopes)
		}
		return err
	})
}

func (w *plainWizard) askForNewApp(ctx context.Context) (machine.Event, error) {
	if err := w.askForRedirectURI(ctx); err != nil {
		return "", err
	}
	w.printStderr(w.formatRows(view.CreateAppRows(w.entered.Scopes, w.entered.RedirectURI)))
	return machine.Next, w.ask(ctx, "The new app's App ID", w.newAppID, func(answer string) error {
		err := w.takeAppID(answer)
		if err == nil {
			w.newAppID = w.entered.ClientID
		}
		return err
	})
}

func (w *plainWizard) askForToken(ctx context.Context) (machine.Event, error) {
	if err := w.ask(ctx, "App ID", w.entered.ClientID, w.takeAppID); err != nil {
		return "", err
	}
	w.printStderr(w.formatRows(view.ConnectAppRows(w.entered.ClientID, w.entered.Issuer)))
	for {
		given, err := w.askForSecret(ctx, "Paste the Token, or an env file that holds it, and press enter.")
		if err != nil {
			return "", err
		}
		// The App ID in an env file and that file's token belong together.
		err = w.takeAppID(cmp.Or(signin.FindAppID(given), w.entered.ClientID))
		if err == nil {
			w.refreshToken, err = signin.FindToken(given, w.entered.ClientID)
		}
		if err == nil {
			return machine.Next, nil
		}
		w.printStderr(diagnose.Explain(err).Brief())
	}
}

func (w *plainWizard) askWhatToExplain(ctx context.Context) (machine.Event, error) {
	var err error
	w.toExplain, err = w.askForSecret(ctx, "Paste a token, a response or an address, or name a file, and press enter.")
	return machine.Next, err
}

func (w *plainWizard) askWhichSaved(ctx context.Context) (machine.Event, error) {
	w.printStderr("Saved connections:")
	var rows []theme.Row
	_ = w.manager.Store.Each(func(name string, p profile.Profile, err error) { // They were listed a moment ago.
		saved := view.NewSaved(name, p, err)
		_, state := view.KnownState(saved, w.now())
		rows = append(rows, theme.Field(name, strings.TrimPrefix(saved.Portal+": "+state, ": ")))
	})
	w.printStderr(w.formatRows(rows))
	return machine.OpenSaved, w.ask(ctx, "Which one", w.entered.Profile, func(answer string) error {
		w.savedName = answer
		return profile.CheckName(answer)
	})
}

// ask repeats a question until take accepts the answer. An empty answer stands for preset.
func (w *plainWizard) ask(ctx context.Context, question, preset string, take func(answer string) error) error {
	if preset != "" {
		question += " [" + text.Safe(preset) + "]"
	}
	for {
		fmt.Fprint(w.stderr, question+": ")
		line, err := w.stdin.Line(ctx)
		if err != nil { // Ctrl+d cancels too.
			return context.Canceled
		}
		answer := strings.TrimSpace(line)
		if strings.EqualFold(answer, backWord) {
			return errBack
		}
		err = take(cmp.Or(answer, preset))
		if err == nil {
			return nil
		}
		w.printStderr(diagnose.Explain(err).Brief())
	}
}

// askForSecret takes a paste of any number of lines, and does not show it.
func (w *plainWizard) askForSecret(ctx context.Context, request string) (string, error) {
	given, err := w.readSecret(ctx, request+" It is not shown. Enter alone goes back.")
	if answer := text.Trim(given); err == nil && (answer == "" || answer == backWord) {
		return "", errBack
	}
	return given, err
}

// askToReconnect follows the opening of a connection that was refused.
func (w *plainWizard) askToReconnect(ctx context.Context) (machine.Event, error) {
	state := w.conn.State
	w.printRows(view.ConnectionRows(state, w.now()))
	err := w.ask(ctx, "Press enter to reconnect, with the same app and scopes", "", func(answer string) error {
		if answer != "" {
			return diagnose.Usagef("press enter alone, or type %s", backWord)
		}
		return nil
	})
	if err != nil {
		return "", err
	}

	w.manager.ReplacesOnlyNamed = true
	w.entered = connection.WithAppOf(w.entered, state)
	if state.Imported {
		return machine.NewToken, nil
	}
	w.printStderr(text.Safe(view.PortalToChoose(view.Customer(state))))
	return machine.Reconnect, nil
}
