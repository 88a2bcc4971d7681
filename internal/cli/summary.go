package cli

import (
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// connectionJSON is what login, refresh and status print with --json.
type connectionJSON struct {
	Profile    string           `json:"profile"`
	ChosenBy   chosenBy         `json:"chosen_by,omitempty"`
	Portal     *planday.Portal  `json:"portal"`
	Issuer     string           `json:"issuer"`
	ClientID   string           `json:"client_id"`
	Scopes     scopesJSON       `json:"scopes"`
	ExpiresAt  *time.Time       `json:"expires_at"` // Null until there is an access token.
	IDToken    *inspect.Decoded `json:"id_token"`
	OldIDToken bool             `json:"id_token_predates_refresh"`
	Storage    string           `json:"storage"`
	Checks     diagnose.Checks  `json:"checks"`
	Tokens     *tokensJSON      `json:"tokens,omitempty"`
}

type scopesJSON struct {
	Requested []string `json:"requested"`
	Granted   []string `json:"granted"`
	Missing   []string `json:"missing"`
}

type tokensJSON struct {
	Access  string `json:"access_token"`
	Refresh string `json:"refresh_token,omitempty"`
	ID      string `json:"id_token,omitempty"`
}

// summaryForm is how a connection is printed. The zero value is text without secrets.
type summaryForm struct{ json, showSecrets bool }

func (a *app) formFromFlags() summaryForm {
	return summaryForm{json: a.flags.json, showSecrets: a.flags.showSecrets}
}

// printSummary prints a connection, and its warnings on stderr.
func (a *app) printSummary(state connection.State, form summaryForm) error {
	a.checks = state.Checks
	a.printWarnings(state)
	if form.json {
		doc := newConnectionJSON(state, form.showSecrets)
		doc.ChosenBy = a.choice.by
		return printJSON(a, doc)
	}

	rows := view.ConnectionRows(state, a.now())
	if reason, wasChosen := reasons[a.choice.by]; wasChosen {
		rows = append(rows, theme.Field("Used because", reason))
	}
	if form.showSecrets {
		rows = append(rows,
			theme.Row{},
			theme.Field("access_token", state.AccessToken),
			theme.Field("refresh_token", state.RefreshToken),
			theme.Field("id_token", state.IDToken),
		)
	}
	a.printRows(rows)
	return nil
}

// printWarnings prints a connection's warnings and notes on stderr.
func (a *app) printWarnings(state connection.State) {
	for _, check := range append(state.Checks.WithStatus(diagnose.Warn), view.DuplicateChecks(state)...) {
		a.warnOfCheck(check)
	}
	if state.OldIDToken {
		a.printStderr("note: the id_token's claims are old: the last refresh returned none")
	}
	if state.Name == "" {
		return // It was not saved, and the error says it all.
	}
	if state.SaveErr != nil {
		a.warnOfCheck(diagnose.CheckOf("saving", diagnose.Warn, state.SaveErr))
	}
	for _, note := range view.SaveNotes(state) {
		a.printStderr("note: " + text.Safe(note))
	}
}

func newConnectionJSON(state connection.State, showSecrets bool) connectionJSON {
	doc := connectionJSON{
		Profile:  state.Name,
		Portal:   state.Portal,
		Issuer:   state.Issuer,
		ClientID: state.ClientID,
		Scopes: scopesJSON{
			Requested: emptyIfNil(state.Requested),
			Granted:   emptyIfNil(state.Granted),
			Missing:   emptyIfNil(state.Missing()),
		},
		IDToken:    view.DecodedIDToken(state, showSecrets),
		OldIDToken: state.OldIDToken,
		Storage:    state.Where(),
		Checks:     emptyIfNil(state.Checks),
	}
	if state.AccessToken != "" {
		doc.ExpiresAt = &state.ExpiresAt
	}
	if showSecrets {
		doc.Tokens = &tokensJSON{Access: state.AccessToken, Refresh: state.RefreshToken, ID: state.IDToken}
	}
	return doc
}

// emptyIfNil makes a list with nothing in it encode as [] rather than null.
func emptyIfNil[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
