package view

import (
	"fmt"
	"slices"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/token"
)

// ChecksTitle is that of the Checks tab.
const ChecksTitle = "Checks"

// ConnectionTabs returns the Summary, ID token, Access token and Checks tabs of the result screen.
func ConnectionTabs(s connection.State) []theme.Tab {
	untrusted := untrustedBanner(s)
	var outdated []theme.Row
	if s.OldIDToken {
		outdated = banner(diagnose.Warn, "These claims are old: the last refresh returned no id_token.")
	}
	return []theme.Tab{
		summaryTab(s),
		tokenTab("ID token", s.IDToken, secretsOf(s), slices.Concat(untrusted, outdated)),
		tokenTab("Access token", s.AccessToken, secretsOf(s), untrusted),
		checksTab(s.Checks),
	}
}

func untrustedBanner(s connection.State) []theme.Row {
	if s.Trusted() {
		return nil
	}
	return banner(diagnose.Fail, "UNTRUSTED: a security check failed. Anyone may have written these claims.")
}

func checksTab(checks diagnose.Checks) theme.Tab {
	if len(checks) == 0 {
		const none = "Checks are made when tokens arrive. Refresh this connection to see them."
		return theme.StaticTab(ChecksTitle, []theme.Row{theme.Paragraph("", none)})
	}
	return theme.StaticTab(ChecksTitle, theme.Checks(checks))
}

func summaryTab(s connection.State) theme.Tab {
	draw := func(_ int, now time.Time, reveal bool) theme.Page {
		return theme.Page{
			Rows:     summaryRows(s, now, reveal),
			Copy:     s.RefreshToken,
			CopyName: "Token",
		}
	}
	return theme.Tab{Title: "Summary", Draw: draw}
}

func summaryRows(s connection.State, now time.Time, reveal bool) []theme.Row {
	title := []theme.Row{headline(s)}
	tokens := []theme.Row{accessTokenRow(s, now)}
	if row, ok := idTokenRow(s, now); ok {
		tokens = append(tokens, row)
	}
	tokens = append(tokens, refreshTokenRow(s, reveal))
	details := append(identityRows(s), requestedRow(s))

	var secrets redact.Set
	secrets.Add(secretsOf(s)...)
	approval := approvalRows(s)
	approval[0].Value = secrets.Text(approval[0].Value) // Who approved, which is taken from claims.

	if !s.Trusted() || s.SaveErr != nil { // That matters more than who approved.
		return joinSections(title, warningRows(s), approval, tokens, details)
	}
	return joinSections(title, approval, warningRows(s), tokens, details)
}

// warningRows returns what went less than well, and what the user must know about saving.
func warningRows(s connection.State) []theme.Row {
	checks := s.Checks.WithStatus(diagnose.Fail)
	if len(checks) > 0 { // One next step serves every failed check.
		checks[0].SetNext(diagnose.Explain(s.Checks.Err()).Next)
	}
	checks = slices.Concat(checks, s.Checks.WithStatus(diagnose.Warn), duplicateChecks(s, "press enter"))
	if s.SaveErr != nil {
		checks.AddError("saving", diagnose.Warn, s.SaveErr)
	}

	rows := theme.Checks(checks)
	for _, note := range SaveNotes(s) {
		rows = append(rows, theme.Paragraph(diagnose.Warn, text.Sentence(note)))
	}
	return rows
}

// accessTokenRow counts down for as long as the token lives, beside a bar of what is left of that life.
func accessTokenRow(s connection.State, now time.Time) theme.Row {
	left := s.ExpiresAt.Sub(now)
	value := relativeExpiry(s.ExpiresAt, now)
	if left > 0 {
		value = "expires in " + text.Countdown(left)
	}
	value += " (" + timeOfDay(s.ExpiresAt, now) + ")"

	lifetime := accessTokenLifetime(s)
	if lifetime <= 0 {
		return theme.Field("Access token", value)
	}
	return theme.Meter("Access token", value, left.Seconds()/lifetime.Seconds())
}

// timeOfDay leaves out a date that is today's, to make room for the bar.
func timeOfDay(at, now time.Time) string {
	if at.UTC().Format(time.DateOnly) != now.UTC().Format(time.DateOnly) {
		return text.Date(at)
	}
	return at.UTC().Format(time.TimeOnly + " UTC")
}

// accessTokenLifetime is zero if neither the profile nor the token tells.
func accessTokenLifetime(s connection.State) time.Duration {
	if s.ExpiresIn > 0 {
		return time.Duration(s.ExpiresIn) * time.Second
	}
	return token.Decode(s.AccessToken).Lifetime()
}

// idTokenRow says when the ID token expires by this machine's clock, if it has an expiry.
func idTokenRow(s connection.State, now time.Time) (row theme.Row, ok bool) {
	expiresAt, ok := expClaim(s.IDToken)
	if !ok {
		return theme.Row{}, false
	}
	expiresAt = expiresAt.Add(-clockSkew(s))
	row = theme.Field("ID token", relativeExpiry(expiresAt, now)+" ("+timeOfDay(expiresAt, now)+")")
	row.Note = "Short on purpose: it only proves the sign-in."
	return row, true
}

// clockSkew is the server's lead over this machine's clock, if that was warned of. The access
// token shows it: its exp is by the server's clock, and ExpiresAt by this one.
func clockSkew(s connection.State) time.Duration {
	serverExpiry, ok := expClaim(s.AccessToken)
	if !ok || s.Checks.Get("clock").Status != diagnose.Warn {
		return 0
	}
	return serverExpiry.Sub(s.ExpiresAt)
}

func expClaim(raw string) (time.Time, bool) {
	return token.Decode(raw).Claims.Get("exp").Time()
}

func refreshTokenRow(s connection.State, reveal bool) theme.Row {
	if s.RefreshToken == "" { // There is none, or it has not been read from the keyring.
		return theme.Field("Refresh token", s.Storage())
	}
	row := theme.Field("Refresh token", redact.Placeholder(s.RefreshToken))
	row.Note = "Kept " + s.Storage()
	if reveal {
		row.Value = s.RefreshToken
	}
	return row
}

func requestedRow(s connection.State) theme.Row {
	requested := len(s.Requested)
	granted := requested - len(s.Missing())
	return theme.Field("Requested", fmt.Sprintf("%s, of which %d granted", text.Count(requested, "scope"), granted))
}
