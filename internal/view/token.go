package view

import (
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/inspect"
	"planday-connect/internal/redact"
	"planday-connect/internal/theme"
	"planday-connect/internal/token"
)

const (
	headerHeading   = "Header"
	rawTokenHeading = "The token itself"
)

// secretsOf returns a connection's tokens, which a claim may repeat under any name.
func secretsOf(s connection.State) []string {
	return []string{s.RefreshToken, s.AccessToken, s.IDToken}
}

// DecodedIDToken returns the header and claims of a connection's id_token, or nil if it has none.
func DecodedIDToken(s connection.State, reveal bool) *inspect.Decoded {
	return inspect.Decode(token.Decode(s.IDToken), reveal, secretsOf(s)...)
}

// ClaimRows returns the claims of a connection's id_token with their meanings, identity first.
func ClaimRows(s connection.State, now time.Time, reveal bool) []theme.Row {
	return claimRows(idTokenClaims(s, reveal), now)
}

// ClaimValueRows is ClaimRows without the meanings.
func ClaimValueRows(s connection.State, now time.Time, reveal bool) []theme.Row {
	var rows []theme.Row
	for _, claim := range idTokenClaims(s, reveal) {
		rows = append(rows, theme.Field(nameOf(claim), readableValue(claim, now)))
	}
	return rows
}

func idTokenClaims(s connection.State, reveal bool) []inspect.Explained {
	shown := inspect.ShownJWT(token.Decode(s.IDToken), reveal, secretsOf(s)...)
	return sortedClaims(shown)
}

// tokenTab shows one token, under any banners.
func tokenTab(title, raw string, secrets []string, banners []theme.Row) theme.Tab {
	if raw == "" {
		none := []theme.Row{theme.Paragraph("", "None was issued.")}
		return theme.StaticTab(title, joinSections(banners, none))
	}
	jwt := token.Decode(raw)
	jwt.Raw = raw // As it was issued, which is how it must be copied.
	return jwtTab(title, jwt, inspect.ShownJWT(jwt, false, secrets...), banners)
}

// jwtTab shows jwt when secrets are revealed, and otherwise its redacted copy.
func jwtTab(title string, jwt, redacted token.JWT, banners []theme.Row) theme.Tab {
	redacted.Raw = redact.Placeholder(jwt.Raw)
	draw := func(_ int, now time.Time, reveal bool) theme.Page {
		shown := redacted
		if reveal {
			shown = jwt
		}
		return theme.Page{
			Rows:     joinSections(banners, tokenRows(shown, now)),
			Table:    tokenTable(shown, banners, now),
			Copy:     jwt.Raw,
			CopyName: "token",
		}
	}
	return theme.Tab{Title: title, Draw: draw}
}

// tokenRows lists a token's claims, its header, and the token itself.
func tokenRows(jwt token.JWT, now time.Time) []theme.Row {
	itself := []theme.Row{theme.Heading("", rawTokenHeading), theme.Code(jwt.Raw)}
	if jwt.Form == token.Opaque {
		opaque := theme.Paragraph("", "The token is opaque: only its issuer can read it.")
		return joinSections([]theme.Row{opaque}, itself)
	}
	header := append([]theme.Row{theme.Heading("", headerHeading)}, explainedRows(inspect.ExplainHeader(jwt), now)...)
	return joinSections(claimRows(sortedClaims(jwt), now), header, itself)
}

// tokenTable is tokenRows for a screen. It is empty for an opaque token, which has nothing to select.
func tokenTable(jwt token.JWT, banners []theme.Row, now time.Time) theme.Table {
	if jwt.Form == token.Opaque {
		return theme.Table{}
	}
	claims := sortedClaims(jwt)
	entries := explainedEntries("", claims, now)
	entries = append(entries, explainedEntries(headerHeading, inspect.ExplainHeader(jwt), now)...)
	entries = append(entries, theme.Entry{
		Heading: rawTokenHeading,
		Label:   "encoded",
		Value:   jwt.Raw,
		Detail:  []theme.Row{theme.Muted("The token as it was issued. Press c to copy it."), theme.Code(jwt.Raw)},
	})
	return theme.Table{Banners: banners, Entries: entries, Footnote: footnoteFor(claims)}
}
