package view

import (
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// RevocationRows reports each half of a revocation, and what still works after it.
func RevocationRows(r connection.Revocation, now time.Time) []theme.Row {
	accessTokens := "any issued elsewhere work until they expire"
	if now.Before(r.AccessExpiresAt) {
		latest := text.Relative(r.AccessExpiresAt, now)
		accessTokens = "those already issued work until they expire, the latest " + latest
	}
	return []theme.Row{
		theme.Field("Server", r.Server),
		theme.Field("Local", r.Local),
		theme.Field("Access tokens", accessTokens),
	}
}

// RevocationHeadline claims no more than was proven.
func RevocationHeadline(r connection.Revocation, portal *planday.Portal) theme.Row {
	switch {
	case !r.Revoked: // It had no refresh token.
		return theme.Heading(diagnose.Pass, "Removed the connection to "+portal.String())
	case !r.Proven:
		return theme.Heading(diagnose.Warn, "Not proven to be revoked: the connection to "+portal.String())
	default:
		return theme.Heading(diagnose.Pass, "Revoked the connection to "+portal.String())
	}
}

// RevocationQuestion asks before a revocation, which reaches further than this machine.
func RevocationQuestion(s connection.State) string {
	customer := Customer(s)
	if s.Portal != nil && s.Name != "" { // A portal may have several.
		customer += " (profile " + s.Name + ")"
	}
	if !s.HasRefreshToken() {
		return "The connection to " + customer + " has no refresh token to revoke. Remove it from this machine?"
	}
	return "Revoke the connection to " + customer + "? Every deployed copy of its token stops working, " +
		"and only new consent restores it."
}
