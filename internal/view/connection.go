package view

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/token"
)

// Headline says in one row how a connection stands.
func Headline(s connection.State) theme.Row {
	switch {
	case !s.Trusted():
		return theme.Heading(diagnose.Fail, "UNTRUSTED: a security check failed, so these tokens were not saved")
	case s.Rejected:
		return theme.Heading(diagnose.Fail, "The server refused this connection's last refresh: sign in again")
	case s.Portal == nil:
		return theme.Heading(diagnose.Pass, "Connected")
	}
	return theme.Heading(diagnose.Pass, "Connected to "+s.Portal.String())
}

// Facts describes a connection without any secret. Expiry words the access token's.
func Facts(s connection.State, expiry string) []theme.Row {
	var rows []theme.Row
	if p := s.Portal; p != nil {
		details := slices.DeleteFunc([]string{p.Name, fmt.Sprint("ID ", p.ID), p.Country, p.TimeZone}, func(s string) bool { return s == "" })
		rows = append(rows, theme.Field("Portal", strings.Join(details, ", ")))
	}
	rows = append(rows, theme.Field("App ID", s.ClientID))
	if s.Issuer != planday.Issuer {
		rows = append(rows, theme.Field("Issuer", s.Issuer))
	}
	if s.Name != "" {
		rows = append(rows, theme.Field("Profile", s.Name))
	}
	rows = append(rows, theme.Field("Access token", expiry), theme.Field("Refresh token", s.Storage()),
		theme.Field("Granted", strings.Join(s.Granted, " ")))
	if missing := s.Missing(); len(missing) > 0 {
		rows = append(rows, theme.Field("Not granted", strings.Join(missing, " ")))
	}
	return rows
}

// Expiry words when an access token ends, for output that stands still.
func Expiry(at, now time.Time) string {
	verb := "expires "
	if !now.Before(at) {
		verb = "expired "
	}
	return verb + text.Relative(at, now) + " (" + text.Date(at) + ")"
}

// Notes returns what the user must know about how a connection was saved, or why it was not.
func Notes(s connection.State) []string {
	if s.SaveErr != nil {
		d := diagnose.Explain(s.SaveErr)
		return []string{d.What, d.Next}
	}
	notes := slices.Clone(s.Notes)
	if s.Taken != "" {
		const format = "profile %s holds another connection and was left alone; " +
			"this one is saved as %s, so pass --profile %[2]s"
		notes = append(notes, fmt.Sprintf(format, s.Taken, s.Name))
	}
	return notes
}

// Remarks returns what went less than well, and what the user must know about saving.
func Remarks(s connection.State) []theme.Row {
	var rows []theme.Row
	for _, check := range s.Checks.WithStatus(diagnose.Fail, diagnose.Warn) {
		rows = append(rows, theme.Paragraph(check.Status, check.ID+": "+check.Explain()))
	}
	if !s.Trusted() {
		rows = append(rows, theme.Item(" ", text.Sentence(diagnose.Explain(s.Checks.Err()).Next)))
	}
	for _, note := range Notes(s) {
		rows = append(rows, theme.Paragraph(diagnose.Warn, text.Sentence(note)))
	}
	return rows
}

// ConnectionTabs returns the Summary, ID token, Access token and Checks tabs.
func ConnectionTabs(s connection.State) []theme.Tab {
	var preface []theme.Row
	if !s.Trusted() {
		preface = []theme.Row{theme.Paragraph(diagnose.Fail, "UNTRUSTED: a security check failed. Anyone may have written these claims."), {}}
	}
	idPreface := slices.Clone(preface)
	if s.OldIDToken {
		idPreface = append(idPreface, theme.Paragraph(diagnose.Warn, "These claims are old: the last refresh returned no id_token."), theme.Row{})
	}
	checks := theme.Checks(s.Checks)
	if len(checks) == 0 {
		checks = []theme.Row{theme.Paragraph("", "Checks are made when tokens arrive. Refresh this connection to see them.")}
	}
	return []theme.Tab{
		{Title: "Summary", Draw: func(_ int, now time.Time, reveal bool) theme.Page {
			return theme.Page{Rows: summary(s, now, reveal), Copy: s.RefreshToken, CopyName: "refresh token"}
		}},
		tokenTab("ID token", s.IDToken, idPreface),
		tokenTab("Access token", s.AccessToken, preface),
		theme.StaticTab("Checks", checks),
	}
}

// skew is the server's lead over this machine's clock, if that was warned of. The access
// token shows it: its exp is by the server's clock, and ExpiresAt by this one.
func skew(s connection.State) time.Duration {
	exp, ok := token.Decode(s.AccessToken).Claims.Get("exp").Time()
	if !ok || s.Checks.Get("clock").Status != diagnose.Warn {
		return 0
	}
	return exp.Sub(s.ExpiresAt)
}

func summary(s connection.State, now time.Time, reveal bool) []theme.Row {
	expiry := "expires in " + text.Countdown(s.ExpiresAt.Sub(now)) + " (" + text.Date(s.ExpiresAt) + ")"
	if !now.Before(s.ExpiresAt) {
		expiry = Expiry(s.ExpiresAt, now)
	}
	rows := []theme.Row{Headline(s), {}}
	if remarks := Remarks(s); len(remarks) > 0 {
		rows = slices.Concat(rows, remarks, []theme.Row{{}})
	}
	for _, row := range Facts(s, expiry) {
		switch row.Label {
		case "Refresh token":
			if expires, ok := token.Decode(s.IDToken).Claims.Get("exp").Time(); ok {
				rows = append(rows, theme.Row{Label: "ID token", Value: Expiry(expires.Add(-skew(s)), now), Note: "Short on purpose: it only proves the sign-in."})
			}
			if s.RefreshToken != "" {
				row.Value, row.Note = redact.Placeholder(s.RefreshToken), "Kept "+s.Storage()
			}
			if s.RefreshToken != "" && reveal {
				row.Value = s.RefreshToken
			}
		case "Granted":
			granted := len(s.Requested) - len(s.Missing())
			rows = append(rows, theme.Field("Requested", fmt.Sprintf("%s, of which %d granted", text.Count(len(s.Requested), "scope"), granted)))
		}
		rows = append(rows, row)
	}
	return rows
}

// ProbeRows shows what trying the scopes found.
func ProbeRows(findings []planday.Finding) []theme.Row {
	statuses := map[string]diagnose.Status{planday.Works: diagnose.Pass, planday.Forbidden: diagnose.Fail, planday.NotProbed: diagnose.Skip}
	rows := make([]theme.Row, len(findings))
	for i, f := range findings {
		rows[i] = theme.Row{Status: statuses[f.Outcome], Label: f.Scope, Value: f.Outcome + ": " + f.Detail}
	}
	return rows
}

// RevocationRows reports each half of a revocation.
func RevocationRows(r connection.Revocation, now time.Time) []theme.Row {
	rows := []theme.Row{theme.Field("Server", r.Server), theme.Field("Local", r.Local)}
	if now.Before(r.AccessExpiresAt) {
		rows = append(rows, theme.Field("Access tokens", "those already issued work until they expire, the latest "+text.Relative(r.AccessExpiresAt, now)))
	} else {
		rows = append(rows, theme.Field("Access tokens", "any issued elsewhere work until they expire"))
	}
	return rows
}
