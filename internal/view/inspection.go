package view

import (
	"cmp"
	"slices"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/inspect"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/token"
)

func tokenTitle(t inspect.Token) string {
	switch {
	case t.Field == "id_token", t.Field == "" && t.IsID():
		return "ID token"
	case t.Field == "access_token", t.IsAccess():
		return "Access token"
	}
	return "Token"
}

func reportTitle(r *inspect.Report) string {
	title := map[inspect.Kind]string{
		inspect.JWT: "A JWT", inspect.Encrypted: "An encrypted token", inspect.Opaque: "An opaque token", inspect.TokenResponse: "A token response",
		inspect.ErrorResponse: "An error response", inspect.CallbackURL: "A callback URL", inspect.AuthorizeURL: "An authorize URL",
	}[r.Kind]
	if r.Kind == inspect.JWT && tokenTitle(r.Tokens[0]) != "Token" {
		title += ": " + tokenTitle(r.Tokens[0])
	}
	if r.Status != 0 {
		title += " (HTTP " + httpclient.StatusLine(r.Status) + ")"
	}
	return title
}

// InspectionTabs returns the report for the screen: the findings first, then each token.
func InspectionTabs(r *inspect.Report) []theme.Tab {
	tabs := []theme.Tab{{Title: "Summary", Draw: func(_ int, now time.Time, reveal bool) theme.Page {
		rows := []theme.Row{theme.Heading("", reportTitle(r))}
		if r.Problem != nil {
			rows = slices.Concat(rows, []theme.Row{{}}, ProblemRows(diagnose.Explain(r.Problem)))
		}
		for _, part := range [][]theme.Row{theme.Checks(r.Checks), explainedRows(inspect.ExplainFields(r.Fields, reveal), now)} {
			if len(part) > 0 {
				rows = slices.Concat(rows, []theme.Row{{}}, part)
			}
		}
		return theme.Page{Rows: rows}
	}}}
	for _, t := range r.Tokens {
		var preface []theme.Row
		switch signature := r.Checks.Get(t.CheckID("signature")); signature.Status {
		case diagnose.Fail:
			preface = []theme.Row{theme.Paragraph(diagnose.Fail, "UNTRUSTED: "+signature.Message+"."), {}}
		case diagnose.Skip, diagnose.Warn:
			preface = []theme.Row{theme.Paragraph(diagnose.Skip, "The signature was not checked."), {}}
		case diagnose.Pass:
		}
		tabs = append(tabs, tokenTab(tokenTitle(t), t.Raw, preface))
	}
	return tabs
}

func explainedRows(list []inspect.Explained, now time.Time) []theme.Row {
	rows := make([]theme.Row, len(list))
	for i, e := range list {
		rows[i] = theme.Row{Label: cmp.Or(e.Name, `""`), Value: explainedValue(e, now), Note: e.Meaning}
	}
	return rows
}

// Claims returns a row for each claim of a token.
func Claims(raw string, now time.Time, reveal bool) []theme.Row {
	return explainedRows(inspect.ExplainClaims(token.Decode(raw), reveal), now)
}

func tokenTab(title, raw string, preface []theme.Row) theme.Tab {
	jwt := token.Decode(raw)
	return theme.Tab{Title: title, Draw: func(_ int, now time.Time, reveal bool) theme.Page {
		rows := slices.Clone(preface)
		switch {
		case raw == "":
			return theme.Page{Rows: append(rows, theme.Paragraph("", "None was issued."))}
		case reveal:
			rows = append(rows, theme.Code(raw), theme.Row{})
		}
		if jwt.Form == token.Opaque {
			rows = append(rows, theme.Paragraph("", "The token is opaque: only its issuer can read it."))
		} else {
			rows = slices.Concat(rows, Claims(raw, now, reveal),
				[]theme.Row{{}, theme.Heading("", "Header")}, explainedRows(inspect.ExplainHeader(jwt, reveal), now))
		}
		if !reveal {
			rows = append(rows, theme.Row{}, theme.Muted("The token itself: "+redact.Placeholder(raw)))
		}
		return theme.Page{Rows: rows, Copy: raw, CopyName: "token"}
	}}
}

// explainedValue returns a value as a person reads it.
func explainedValue(e inspect.Explained, now time.Time) string {
	if e.Time == nil {
		return e.Value
	}
	return e.Value + " = " + text.Date(*e.Time) + ", " + text.Relative(*e.Time, now)
}
