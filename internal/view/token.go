package view

import (
	"cmp"
	"slices"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/inspect"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/token"
)

// secretsOf returns a connection's tokens, which a claim may repeat under any name.
func secretsOf(s connection.State) []string {
	return []string{s.RefreshToken, s.AccessToken, s.IDToken}
}

// DecodedIDToken returns the header and claims of a connection's id_token, or nil if it has none.
func DecodedIDToken(s connection.State, reveal bool) *inspect.Decoded {
	return inspect.Decode(token.Decode(s.IDToken), reveal, secretsOf(s)...)
}

// ClaimRows returns a row for each claim of a connection's id_token.
func ClaimRows(s connection.State, now time.Time, reveal bool) []theme.Row {
	shown := inspect.ShownJWT(token.Decode(s.IDToken), reveal, secretsOf(s)...)
	return explainedRows(inspect.ExplainClaims(shown), now)
}

// tokenTab shows one token, under any banners.
func tokenTab(title, raw string, secrets []string, banners []theme.Row) theme.Tab {
	if raw == "" {
		none := []theme.Row{theme.Paragraph("", "None was issued.")}
		return theme.StaticTab(title, slices.Concat(banners, none))
	}
	jwt := token.Decode(raw)
	jwt.Raw = raw // As it was issued, which is how it must be copied.
	return jwtTab(title, jwt, inspect.ShownJWT(jwt, false, secrets...), banners)
}

// jwtTab shows jwt when secrets are revealed, and otherwise its redacted copy.
func jwtTab(title string, jwt, redacted token.JWT, banners []theme.Row) theme.Tab {
	draw := func(_ int, now time.Time, reveal bool) theme.Page {
		rows := slices.Clone(banners)
		if reveal {
			rows = append(rows, theme.Code(jwt.Raw), theme.Row{})
			rows = append(rows, decodedRows(jwt, now)...)
		} else {
			rows = append(rows, decodedRows(redacted, now)...)
			rows = append(rows, theme.Row{}, theme.Muted("The token itself: "+redact.Placeholder(jwt.Raw)))
		}
		return theme.Page{Rows: rows, Copy: jwt.Raw, CopyName: "token"}
	}
	return theme.Tab{Title: title, Draw: draw}
}

// decodedRows shows a token's claims, and then its header.
func decodedRows(jwt token.JWT, now time.Time) []theme.Row {
	if jwt.Form == token.Opaque {
		return []theme.Row{theme.Paragraph("", "The token is opaque: only its issuer can read it.")}
	}
	rows := groupedClaimRows(inspect.ExplainClaims(jwt), now)
	rows = append(rows, theme.Row{}, theme.Heading("", "Header"))
	return append(rows, explainedRows(inspect.ExplainHeader(jwt), now)...)
}

// explainedRows shows names and values with their meanings, and timestamps as dates too.
func explainedRows(fields []inspect.Explained, now time.Time) []theme.Row {
	rows := make([]theme.Row, len(fields))
	for i, field := range fields {
		value := field.Value
		if field.Time != nil {
			value += " = " + text.Date(*field.Time) + ", " + text.Relative(*field.Time, now)
		}
		label := cmp.Or(field.Name, `""`) // A row without a label would not be a field.
		rows[i] = theme.Row{Label: label, Value: value, Note: field.Meaning}
	}
	return rows
}
