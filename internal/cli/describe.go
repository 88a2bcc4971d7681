package cli

import (
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/token"
	"planday-connect/internal/view"
)

// connectionJSON is what login, refresh and status print with --json.
type connectionJSON struct {
	Profile  string          `json:"profile"`
	Portal   *planday.Portal `json:"portal"`
	Issuer   string          `json:"issuer"`
	ClientID string          `json:"client_id"`
	Scopes   struct {
		Requested []string `json:"requested"`
		Granted   []string `json:"granted"`
		Missing   []string `json:"missing"`
	} `json:"scopes"`
	ExpiresAt  time.Time        `json:"expires_at"`
	IDToken    *inspect.Decoded `json:"id_token"`
	OldIDToken bool             `json:"id_token_predates_refresh"`
	Storage    string           `json:"storage"`
	Checks     diagnose.Checks  `json:"checks"`
	Tokens     *tokensJSON      `json:"tokens,omitempty"`
}

type tokensJSON struct {
	Access  string `json:"access_token"`
	Refresh string `json:"refresh_token,omitempty"`
	ID      string `json:"id_token,omitempty"`
}

// describe prints a connection, with its id_token's claims if they are asked for.
func (a *app) describe(s connection.State, withClaims bool) error {
	a.checks = s.Checks
	a.remark(s)
	if a.flags.json {
		return printJSON(a, a.document(s))
	}
	rows := append([]theme.Row{view.Headline(s)}, view.Facts(s, view.Expiry(s.ExpiresAt, a.now()))...)
	rows[0].Status = ""
	if withClaims && s.IDToken != "" {
		rows = append(append(rows, theme.Row{}, theme.Heading("", "ID token")), view.Claims(s.IDToken, a.now(), a.flags.showSecrets)...)
	}
	if a.flags.showSecrets {
		rows = append(rows, theme.Row{}, theme.Field("access_token", s.AccessToken), theme.Field("refresh_token", s.RefreshToken), theme.Field("id_token", s.IDToken))
	}
	a.print(a.lines(rows...))
	return nil
}

// remark repeats on stderr whatever went less than well.
func (a *app) remark(s connection.State) {
	for _, check := range s.Checks.WithStatus(diagnose.Warn) {
		a.warn(check.Explain())
	}
	if s.OldIDToken {
		a.say("note: the id_token's claims are old: the last refresh returned none")
	}
	for _, note := range view.Notes(s) {
		if s.Name != "" { // If it was not saved, the error says it all.
			a.say("note: " + text.Safe(note))
		}
	}
}

func (a *app) document(s connection.State) connectionJSON {
	doc := connectionJSON{
		Profile: s.Name, Portal: s.Portal, Issuer: s.Issuer, ClientID: s.ClientID, ExpiresAt: s.ExpiresAt, OldIDToken: s.OldIDToken,
		IDToken: inspect.Decode(token.Decode(s.IDToken), a.flags.showSecrets), Checks: append(diagnose.Checks{}, s.Checks...), Storage: s.Where(),
	}
	doc.Scopes.Requested, doc.Scopes.Granted, doc.Scopes.Missing = planday.Difference(s.Requested, nil), planday.Difference(s.Granted, nil), s.Missing()
	if a.flags.showSecrets {
		doc.Tokens = &tokensJSON{s.AccessToken, s.RefreshToken, s.IDToken}
	}
	return doc
}
