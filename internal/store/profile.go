package store

import (
	"encoding/json"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// format is the version of the files written here. Raise it, with a migration and a
// fixture in testdata, for any change that an older release would misread or drop.
const format = 1

// DefaultName is the profile that is used when none is named or selected.
const DefaultName = "default"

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
	IDToken     string    `json:"id_token,omitempty"`
	OldIDToken  bool      `json:"id_token_predates_refresh,omitempty"`
	// RefreshToken is written to the file only while there is no KeyringAccount.
	RefreshToken   string `json:"refresh_token,omitempty"`
	KeyringAccount string `json:"keyring_account,omitempty"`
	// Rejected is set when the last refresh got invalid_grant. The token is kept
	// all the same: it works again if its administrator is reactivated.
	Rejected bool `json:"rejected,omitempty"`
}

// Endpoints are the issuer's addresses at the time of the sign-in.
type Endpoints struct {
	Issuer    string `json:"issuer"`
	Authorize string `json:"authorize"`
	Token     string `json:"token"`
	Revoke    string `json:"revoke"`
	Keys      string `json:"keys"`
}

// Lasts reports whether the profile has a refresh token, wherever that is kept.
func (p Profile) Lasts() bool { return p.RefreshToken != "" || p.KeyringAccount != "" }

// whole also guards the values that go into headers and onto the screen unescaped.
func (p Profile) whole() bool {
	needed := []string{p.Issuer, p.APIURL, p.ClientID, p.AccessToken, p.Endpoints.Token}
	return !slices.ContainsFunc(needed, func(s string) bool { return !text.Visible(s) })
}

// CheckName refuses a profile name that would not be the same plain file name on every system.
func CheckName(name string) error {
	stem, _, _ := strings.Cut(strings.ToLower(name), ".")
	device := slices.Contains([]string{"con", "prn", "aux", "nul"}, stem) ||
		len(stem) == 4 && (stem[:3] == "com" || stem[:3] == "lpt") && stem[3] <= '9'
	if name == "" || len(name) > 64 || !text.Only(name, "._-") || !text.Only(name[:1], "") || device {
		return diagnose.Usagef("%s cannot be a profile name", text.Quote(name)).
			Then("use up to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit")
	}
	return nil
}
