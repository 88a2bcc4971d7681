package view

import (
	"cmp"
	"slices"
	"time"

	"planday-connect/internal/inspect"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/token"
)

const (
	inferredMark     = " *"
	inferredFootnote = "* The meaning is inferred from the name."
)

// leadingClaims say who a token is for and until when, in the order that they are shown.
var leadingClaims = []string{
	"name", "FullName", "given_name", "family_name", "email", "Email", "PortalName", "exp", "scope",
	"sub", "preferred_username", "UserName",
}

// protocolClaims matter to whoever verifies a token, and seldom to whoever reads one.
var protocolClaims = []string{
	"iss", "aud", "azp", "client_id", "iat", "nbf", "auth_time", "jti", "sid",
	"nonce", "at_hash", "c_hash", "s_hash", "acr", "amr", "idp", "cnf",
}

// sortedClaims puts identity and expiry first and the protocol's claims last. Others keep the token's order.
func sortedClaims(jwt token.JWT) []inspect.Explained {
	claims := inspect.ExplainClaims(jwt)
	slices.SortStableFunc(claims, func(a, b inspect.Explained) int { return claimRank(a) - claimRank(b) })
	return claims
}

func claimRank(claim inspect.Explained) int {
	if rank := slices.Index(leadingClaims, claim.Name); rank >= 0 {
		return rank
	}
	if slices.Contains(protocolClaims, claim.Name) {
		return len(leadingClaims) + 1
	}
	return len(leadingClaims)
}

// claimRows lists claims in full, for output in which nothing can be selected.
func claimRows(claims []inspect.Explained, now time.Time) []theme.Row {
	rows := explainedRows(claims, now)
	if footnote := footnoteFor(claims); footnote != "" {
		rows = append(rows, theme.Muted(footnote))
	}
	return rows
}

// explainedRows shows names and values with their meanings. A time is followed by its raw value.
func explainedRows(fields []inspect.Explained, now time.Time) []theme.Row {
	rows := make([]theme.Row, len(fields))
	for i, field := range fields {
		rows[i] = theme.Row{Label: nameOf(field), Value: readableValue(field, now), Note: field.Description}
		if field.Time != nil {
			rows[i].Value += " (" + field.Value + ")"
		}
		if field.IsInferred() {
			rows[i].Note += inferredMark
		}
	}
	return rows
}

// explainedEntries returns a table's entry for each field, under a heading unless that is empty.
func explainedEntries(heading string, fields []inspect.Explained, now time.Time) []theme.Entry {
	entries := make([]theme.Entry, len(fields))
	for i, field := range fields {
		meaning := cmp.Or(field.Description, "Its meaning is not known.")
		label := nameOf(field)
		if field.IsInferred() {
			meaning += inferredMark
			label += inferredMark
		}
		entries[i] = theme.Entry{
			Label:  label,
			Value:  readableValue(field, now),
			Detail: []theme.Row{theme.Muted(meaning), theme.Value(field.Value)},
		}
	}
	if len(entries) > 0 {
		entries[0].Heading = heading
	}
	return entries
}

func footnoteFor(claims []inspect.Explained) string {
	if slices.ContainsFunc(claims, inspect.Explained.IsInferred) {
		return inferredFootnote
	}
	return ""
}

// nameOf never returns an empty name, as a row without a label would not be a field.
func nameOf(field inspect.Explained) string { return cmp.Or(field.Name, `""`) }

func readableValue(field inspect.Explained, now time.Time) string {
	if field.Time == nil {
		return field.Value
	}
	return text.Date(*field.Time) + ", " + text.Relative(*field.Time, now)
}
