package cli

import (
	"context"
	"errors"
	"strings"

	"planday-connect/config"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/machine"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
	"planday-connect/ui"
)

// wizardCommand is what runs when no command is named. It is declared in newRootCommand.
type wizardCommand struct {
	*app
	step bool
}

func (c *wizardCommand) run(ctx context.Context, _ []string) error {
	if !c.isInteractive() {
		return diagnose.Usagef("the wizard needs a terminal").
			WithHint("use `planday-connect login`, which signs in with plain lines")
	}
	given := c.settings
	if _, err := c.applyProfile(ctx); err != nil {
		return err
	}
	entered, err := c.runWizard(ctx, wizardOptions{
		settings:    c.settings,
		step:        c.step,
		namesIssuer: given.Issuer != "",
		isReturning: !c.saysWhatToConnect(given) && c.hasSavedConnections(),
	})
	if !errors.Is(err, errWantsDemo) {
		c.settings = entered // For --report.
		return err
	}

	// The profile, and the flags that name an app, were about the real connection.
	given.Listen = ""
	return c.runDemo(ctx, demoOptions{settings: given, step: c.step})
}

// saysWhatToConnect looks at the settings from flags and variables alone. An issuer says only where.
func (c *wizardCommand) saysWhatToConnect(given config.Settings) bool {
	namesApp := given.ClientID != "" || given.RedirectURI != "" || len(given.Scopes) > 0
	return namesApp || given.Replace || c.namesProfile()
}

func (a *app) namesProfile() bool { return a.flags.Profile != "" || a.getenv(profileVariable) != "" }

// hasSavedConnections is false if they cannot be listed, of which the user was warned at the start.
func (a *app) hasSavedConnections() bool {
	return a.manager.Store != nil && a.manager.Store.HasProfiles()
}

// wizardOptions are what one run of the wizard starts from.
type wizardOptions struct {
	settings config.Settings
	visitor  *sandbox.Visitor // Set in the demo.
	step     bool

	namesIssuer bool
	isReturning bool // The screens open on the saved connections.
}

// runWizard runs the screens, or plain prompts in their place. It returns the settings as the user left them.
func (a *app) runWizard(ctx context.Context, o wizardOptions) (entered config.Settings, err error) {
	if a.isPlain() {
		start := machine.Machine{State: machine.App}
		wizard := &plainWizard{app: a, machine: start, entered: o.settings, visitor: o.visitor, step: o.step}
		err := wizard.run(ctx)
		return wizard.subject(), err
	}

	a.manager.Web.Trace.OnEntry = nil // The Flow tab shows what --verbose would.
	outcome := ui.Run(ctx, ui.Options{
		Settings: o.settings,
		Manager:  a.manager,
		Desktop:  a.desktop(),
		Theme:    theme.Detect(a.facts()),
		Version:  version(),
		Visitor:  o.visitor,
		Step:     o.step,

		IssuerIsNamed:       o.namesIssuer,
		ProfileIsNamed:      a.namesProfile(),
		StartsAtConnections: o.isReturning,
	})
	if outcome.WantsDemo {
		return outcome.Entered, errWantsDemo
	}
	if outcome.AccessToken != "" {
		a.printOutcome(outcome, o.visitor != nil)
	}
	return outcome.Entered, outcome.Err
}

// printOutcome leaves a summary in the scrollback, since the screens vanish on exit.
func (a *app) printOutcome(outcome ui.Outcome, isDemo bool) {
	state := outcome.State
	a.checks = state.Checks
	if outcome.Revocation != nil {
		customer := theme.Field("Connection", view.Customer(state))
		a.printRows(append([]theme.Row{customer}, view.RevocationRows(*outcome.Revocation, a.now())...))
		return
	}

	// The scrollback gets text without secrets, whatever the flags say.
	_ = a.printSummary(state, summaryForm{}) // Only JSON can fail.
	if outcome.Err == nil {                  // An error ends with a next step of its own.
		a.printNextStep(state, isDemo)
	}
}

// printNextStep follows the summary at the end of the wizard or login.
func (a *app) printNextStep(state connection.State, isDemo bool) {
	switch {
	case isDemo:
		a.printStderr("\nThat was the sandbox, and nothing was saved.\nRun planday-connect to connect a real portal.")
	case state.Rejected:
		a.printStderr("\nNext: " + diagnose.Command("login", state.Name) + " signs in again.")
	case state.Name != "":
		api := diagnose.Command("api "+strings.TrimPrefix(planday.PortalPath, "/"), state.Name)
		env := diagnose.Command("env", state.Name)
		a.printStderr("\nNext: " + api + " calls the API.")
		a.printStderr(env + " prints the App ID and refresh token.")
	}
}
