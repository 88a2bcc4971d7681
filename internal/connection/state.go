package connection

import (
	"cmp"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
)

// State is a connection at one moment. It is a copy, and safe to show while the connection changes.
type State struct {
	profile.Profile
	Name          string // The profile it is saved as; empty if it is not.
	Path          string // That profile's file.
	InEnvironment bool   // Its refresh token came from the environment, and it has no profile.

	Taken   string // The profile that was asked for, if that holds another connection.
	SameAs  string // Another profile that holds the same user, portal and app, if the sign-in found one.
	SaveErr error  // Why its latest tokens are in no profile.
	Rescued string // The rescue file that holds its refresh token meanwhile.

	Checks diagnose.Checks // From the latest token request of this run.

	// Notes are shown beside the connection. This package adds none, and reports through SaveNotices instead.
	// The field stays because ui/steps.Standing exports it.
	Notes []string

	notices      []Notice
	takenBy      *planday.Portal
	hasOtherName bool
}

// Trusted reports whether no security check failed.
func (s State) Trusted() bool { return s.Checks.Err() == nil }

// Missing returns the scopes that were requested and not granted.
func (s State) Missing() []string { return planday.Difference(s.Requested, s.Granted) }

// Settings returns those that the connection was made with.
func (s State) Settings() config.Settings {
	return config.Settings{
		Issuer:      s.Issuer,
		APIURL:      s.APIURL,
		ClientID:    s.ClientID,
		RedirectURI: s.RedirectURI,
		Scopes:      s.Requested,
	}
}

// Where names the place of the refresh token in one word: keyring, file, environment or none.
func (s State) Where() string {
	switch {
	case s.InEnvironment:
		return "environment"
	case !s.HasRefreshToken() || s.Name == "":
		return "none"
	case s.KeyringAccount != "":
		return string(profile.StoreKeyring)
	default:
		return string(profile.StoreFile)
	}
}

// Storage says where the refresh token is kept.
func (s State) Storage() string {
	switch {
	case !s.HasRefreshToken():
		return "none was issued"
	case s.Rescued != "":
		return "in the rescue file " + text.Safe(s.Rescued)
	case s.InEnvironment:
		return "in the environment"
	case s.Name == "":
		return "in memory only"
	case s.KeyringAccount != "":
		return "in the keyring (" + store.KeyringName() + ")"
	default:
		return "in a file only you can read, " + text.Safe(s.Path)
	}
}

// TakenBy returns the portal that the profile Taken holds, or nil if that is not known.
// It is not a method, because ui/steps.Standing would then export it.
func TakenBy(s State) *planday.Portal { return s.takenBy }

// HasOtherName reports whether saving chose the profile's name. Taken is empty then if the user asked for none.
func HasOtherName(s State) bool { return s.hasOtherName }

// WithAppOf returns settings for connecting s's customer again: with its own app, redirect URL and scopes, and under
// its own name. Only the same portal's approval is then saved over it.
func WithAppOf(settings config.Settings, s State) config.Settings {
	settings.Issuer = s.Issuer
	settings.APIURL = s.APIURL
	settings.ClientID = s.ClientID
	settings.RedirectURI = cmp.Or(s.RedirectURI, settings.RedirectURI)
	settings.Scopes = planday.WithRequired(s.Requested)
	settings.Profile = cmp.Or(s.Name, settings.Profile)
	settings.Replace = false
	return settings
}
