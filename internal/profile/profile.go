// Package profile defines a saved connection and its name. It is plain data: package store keeps it.
package profile

import (
	"encoding/json"
	"time"

	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// Profile is one saved connection: one app's access to one portal.
type Profile struct {
	Format      int             `json:"format"`
	Issuer      string          `json:"issuer"`
	APIURL      string          `json:"api_url"`
	ClientID    string          `json:"client_id"`
	RedirectURI string          `json:"redirect_uri"`
	Requested   []string        `json:"requested_scopes"`
	Granted     []string        `json:"granted_scopes"`
	Portal      *planday.Portal `json:"portal"`
	ConnectedAt time.Time       `json:"connected_at"`

	// These spare a refresh the two requests for discovery and keys.
	Endpoints Endpoints       `json:"endpoints"`
	Keys      json.RawMessage `json:"keys,omitempty"`

	AccessToken string    `json:"access_token"`
	ExpiresAt   time.Time `json:"expires_at"`
	ExpiresIn   int64     `json:"expires_in,omitempty"` // The access token's whole life in seconds, if known.
	IDToken     string    `json:"id_token,omitempty"`
	Subject     string    `json:"subject,omitempty"` // The first sub that an id_token named.
	OldIDToken  bool      `json:"id_token_predates_refresh,omitempty"`
	// RefreshToken is written to the file only while there is no KeyringAccount.
	RefreshToken   string `json:"refresh_token,omitempty"`
	KeyringAccount string `json:"keyring_account,omitempty"`
	// TokenFingerprint tells which token the keyring has, without asking it. Older releases leave it out.
	TokenFingerprint string `json:"token_fingerprint,omitempty"`

	// LeftoverAccounts are keyring entries that may exist and are still to be deleted.
	LeftoverAccounts []string `json:"leftover_keyring_accounts,omitempty"`
	// Rejected is set when the last refresh got invalid_grant. The token is kept
	// all the same: it works again if its administrator is reactivated.
	Rejected bool `json:"rejected,omitempty"`

	// An older release drops these two, which costs the wizard only a hint.
	RejectedAt time.Time `json:"rejected_at,omitzero"`
	Imported   bool      `json:"imported,omitempty"` // It came from a Token, and not from a sign-in.
}

// Endpoints are the issuer's addresses at the time of the sign-in.
type Endpoints struct {
	Issuer    string `json:"issuer"`
	Authorize string `json:"authorize"`
	Token     string `json:"token"`
	Revoke    string `json:"revoke"`
	Keys      string `json:"keys"`
}

// HasRefreshToken reports whether the profile has a refresh token, wherever that is kept.
func (p Profile) HasRefreshToken() bool { return p.RefreshToken != "" || p.KeyringAccount != "" }

// Valid reports whether the profile has all that a request needs.
func (p Profile) Valid() bool { return p.InvalidField() == "" }

// InvalidField names the first field that a request needs and cannot use, or returns "" if there is none.
// It also guards the values that go into headers and onto the screen unescaped.
func (p Profile) InvalidField() string {
	fields := []struct{ name, value string }{
		{"issuer", p.Issuer},
		{"api_url", p.APIURL},
		{"client_id", p.ClientID},
		{"access_token", p.AccessToken},
		{"endpoints.token", p.Endpoints.Token},
	}
	for _, field := range fields {
		if !text.IsVisibleASCII(field.value) {
			return field.name
		}
	}
	return ""
}

// StoreMode says where a new refresh token should go.
type StoreMode string

// The modes, as they are named on the command line.
const (
	StoreAuto    StoreMode = "auto"
	StoreKeyring StoreMode = "keyring"
	StoreFile    StoreMode = "file"
)
