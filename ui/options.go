package ui

import (
	"planday-connect/config"
	"planday-connect/internal/connection"
	"planday-connect/internal/phone"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/theme"
	"planday-connect/ui/steps"
)

// Desktop is what the wizard asks of the user's machine.
type Desktop interface {
	Open(target string) error
	Copy(s string) (how string)
	Save(pattern string, data []byte, here bool) (path string, err error)
}

// Options are everything the wizard depends on.
type Options struct {
	Settings            config.Settings
	Manager             *connection.Manager
	Desktop             Desktop
	Theme               *theme.Theme
	Version             string
	Visitor             *sandbox.Visitor // Set in the demo, whose keys play the person at the browser.
	Step                bool             // A sign-in pauses before the exchange.
	StartsAtConnections bool             // Some are saved, and the user has not said what to connect.
	IssuerIsNamed       bool             // The user named Settings.Issuer, so a new customer signs in there.
	ProfileIsNamed      bool             // The user named Settings.Profile, so it does not follow the selection.
	Phone               phone.Options    // For the phone page. In the demo, its sandbox is the visitor's.
	Inspect             []theme.Tab      // If set, these are shown instead of the wizard.
}

// Outcome is what the wizard leaves behind.
type Outcome struct {
	steps.Standing       // Of the last connection; its access token is empty if there was none.
	Err            error // Why the last thing that was tried did not end well.
	WantsDemo      bool
	Entered        config.Settings // Those of the last thing that was tried, with what was typed on the screens.
}
