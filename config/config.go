// Package config merges and validates settings: flags over environment over profile over defaults.
//
// Start with a [Settings] that holds the flags, and a timeout. Each step returns a copy, and fills only what is empty:
//
//  1. [Settings.WithEnv] adds the environment, and validates what every command needs.
//  2. [Settings.WithProfile] adds a saved profile, and then the defaults.
//  3. [Settings.WithApp] validates the App ID and redirect URL, which only a sign-in needs.
//
// [ParseClientID], [ParseRedirectURI] and [ParseScopes] each read one value as people copy it.
package config

import (
	"cmp"
	"crypto/tls"
	"time"

	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

const (
	defaultRedirectURI = "http://localhost:8765/callback"
	defaultQR          = "auto"
)

// Settings are what one source says or, once merged, what all of them say together.
// An empty field is one that was not given.
type Settings struct {
	ClientID    string
	RedirectURI string
	Scopes      []string
	Issuer      string
	APIURL      string
	Profile     string
	Store       profile.StoreMode

	Listen      string
	Phone       string // Where to serve the phone page, as host:port. With no host, on the local network.
	Certificate *tls.Certificate
	Timeout     time.Duration
	QR          string
	Prompt      string // OpenID Connect's prompt: its values, separated by spaces.
	Minimal     bool
	NoBrowser   bool
	PasteOnly   bool
	Replace     bool
}

// WithEnv fills what the flags left empty from the environment, and validates the
// settings that every command needs. The App ID and redirect URL wait for WithApp,
// so that the wizard can show a bad one in its field.
func (s Settings) WithEnv(getenv func(string) string) (Settings, error) {
	s.fillFromEnv(getenv)
	s.Store = cmp.Or(s.Store, profile.StoreAuto)
	s.QR = cmp.Or(s.QR, defaultQR)

	if err := s.normalize(); err != nil {
		return s, err
	}
	return s, s.validate()
}

func (s *Settings) fillFromEnv(getenv func(string) string) {
	flagOrEnv := func(flag, variable string) string {
		return cmp.Or(text.Trim(flag), text.Trim(getenv(variable)))
	}
	s.ClientID = flagOrEnv(s.ClientID, "PLANDAY_CLIENT_ID")
	s.ClientID = flagOrEnv(s.ClientID, "PLANDAY_APP_ID") // Planday's own name for it.
	s.RedirectURI = flagOrEnv(s.RedirectURI, "PLANDAY_REDIRECT_URI")
	s.Issuer = flagOrEnv(s.Issuer, "PLANDAY_ISSUER")
	s.APIURL = flagOrEnv(s.APIURL, "PLANDAY_API_URL")
	s.Profile = flagOrEnv(s.Profile, "PLANDAY_PROFILE")
	s.Store = profile.StoreMode(flagOrEnv(string(s.Store), "PLANDAY_STORE"))
	if len(s.Scopes) == 0 {
		s.Scopes = []string{getenv("PLANDAY_SCOPES")}
	}
}

// WithProfile fills what is still empty from a saved profile, which may be empty itself,
// and then from the defaults.
func (s Settings) WithProfile(saved profile.Profile) Settings {
	s.ClientID = cmp.Or(s.ClientID, saved.ClientID)
	s.RedirectURI = cmp.Or(s.RedirectURI, saved.RedirectURI, defaultRedirectURI)

	if len(s.Scopes) == 0 {
		s.Scopes = saved.Requested
	}
	s.Scopes = planday.WithRequired(s.Scopes)

	s.Issuer = cmp.Or(s.Issuer, saved.Issuer, planday.Issuer)
	if s.APIURL == "" {
		s.APIURL = defaultAPIURL(s.Issuer, saved)
	}
	return s
}

// defaultAPIURL never inherits an API across issuers: one server's token would go to another's API.
func defaultAPIURL(issuer string, saved profile.Profile) string {
	switch issuer {
	case saved.Issuer:
		return saved.APIURL
	case planday.Issuer:
		return planday.APIURL
	default:
		return issuer
	}
}

// WithApp validates the App ID and redirect URL, which only a sign-in needs.
func (s Settings) WithApp() (Settings, error) {
	var err error
	s.ClientID, err = ParseClientID(s.ClientID, s.Issuer)
	if err != nil {
		return s, err
	}
	s.RedirectURI, err = ParseRedirectURI(s.RedirectURI)
	return s, err
}
