// Package config merges and validates settings: flags over environment over profile over defaults.
package config

import (
	"cmp"
	"crypto/tls"
	"slices"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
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
	Certificate *tls.Certificate
	Timeout     time.Duration
	QR          string
	Minimal     bool
	NoBrowser   bool
	PasteOnly   bool
	Replace     bool
}

// WithEnv fills what the flags left empty from the environment, and validates the
// settings that every command needs. The App ID and redirect URL wait for WithApp,
// so that the wizard can show a bad one in its field.
func (s Settings) WithEnv(getenv func(string) string) (Settings, error) {
	fill := func(value *string, name string) { *value = cmp.Or(text.Trim(*value), text.Trim(getenv(name))) }
	fill(&s.ClientID, "PLANDAY_CLIENT_ID")
	fill(&s.RedirectURI, "PLANDAY_REDIRECT_URI")
	fill(&s.Issuer, "PLANDAY_ISSUER")
	fill(&s.APIURL, "PLANDAY_API_URL")
	fill(&s.Profile, "PLANDAY_PROFILE")
	fill((*string)(&s.Store), "PLANDAY_STORE")
	if len(s.Scopes) == 0 {
		s.Scopes = []string{getenv("PLANDAY_SCOPES")}
	}
	s.Store, s.QR = cmp.Or(s.Store, profile.StoreAuto), cmp.Or(s.QR, "auto")

	var err error
	if s.Scopes, err = ParseScopes(s.Scopes...); err != nil {
		return s, err
	}
	if s.Issuer, err = baseURL("--issuer", s.Issuer); err != nil {
		return s, err
	}
	if s.APIURL, err = baseURL("--api-url", s.APIURL); err != nil {
		return s, err
	}
	if s.Listen, err = listenAddress(s.Listen); err != nil {
		return s, err
	}
	switch {
	case !slices.Contains([]profile.StoreMode{profile.StoreAuto, profile.StoreKeyring, profile.StoreFile}, s.Store):
		return s, diagnose.Usagef("%s is not a place to store tokens", text.Quote(string(s.Store))).WithHint("set --store to auto, keyring or file")
	case !slices.Contains([]string{"auto", "blocks", "dense", "off"}, s.QR):
		return s, diagnose.Usagef("%s is not a way to draw the QR code", text.Quote(s.QR)).WithHint("set --qr to auto, blocks, dense or off")
	case s.Timeout <= 0:
		return s, diagnose.Usagef("--timeout must be more than zero").WithHint("give a time such as 90s or 10m")
	case s.Profile != "":
		return s, profile.CheckName(s.Profile)
	}
	return s, nil
}

// WithProfile fills what is still empty from a saved profile, which may be empty itself, and then from the defaults.
func (s Settings) WithProfile(saved profile.Profile) Settings {
	s.ClientID = cmp.Or(s.ClientID, saved.ClientID)
	s.RedirectURI = cmp.Or(s.RedirectURI, saved.RedirectURI, "http://localhost:8765/callback")
	if len(s.Scopes) == 0 {
		s.Scopes = saved.Requested
	}
	s.Scopes = planday.WithRequired(s.Scopes)
	s.Issuer = cmp.Or(s.Issuer, saved.Issuer, planday.Issuer)
	// An API is never inherited across issuers: one server's token would go to another's API.
	switch {
	case s.APIURL != "":
	case s.Issuer == saved.Issuer:
		s.APIURL = saved.APIURL
	case s.Issuer == planday.Issuer:
		s.APIURL = planday.APIURL
	default:
		s.APIURL = s.Issuer
	}
	return s
}

// WithApp validates the App ID and redirect URL, which only a sign-in needs.
func (s Settings) WithApp() (Settings, error) {
	var err error
	if s.ClientID, err = ParseClientID(s.ClientID, s.Issuer); err != nil {
		return s, err
	}
	s.RedirectURI, err = ParseRedirectURI(s.RedirectURI)
	return s, err
}
