package inspect

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/token"
)

// Decoded is a token in JSON output. Its values do not depend on the clock.
type Decoded struct {
	Header    token.Object `json:"header"`
	Claims    token.Object `json:"claims"`
	Explained []Explained  `json:"explained,omitempty"`
}

// Decode returns a token's header and claims, or nil if it has none.
func Decode(jwt token.JWT, reveal bool) *Decoded {
	if jwt.Form == token.Opaque {
		return nil
	}
	return &Decoded{Header: masked(jwt.Header, reveal), Claims: masked(jwt.Claims, reveal)}
}

// Document is a Report as JSON. A token that came alone has its parts at the top level.
type Document struct {
	Kind   Kind         `json:"kind"`
	Status int          `json:"http_status,omitempty"`
	Fields token.Object `json:"fields,omitempty"`
	*Decoded
	ID        *Decoded            `json:"id_token,omitempty"`
	Access    *Decoded            `json:"access_token,omitempty"`
	Diagnosis *diagnose.Diagnosis `json:"diagnosis,omitempty"`
	Checks    diagnose.Checks     `json:"checks"`
}

// Document returns the report for JSON output.
func (r *Report) Document(reveal bool) Document {
	doc := Document{Kind: r.Kind, Status: r.Status, Fields: masked(r.Fields, reveal), Checks: append(diagnose.Checks{}, r.Checks...)}
	if r.Problem != nil {
		doc.Diagnosis = diagnose.Explain(r.Problem)
	}
	places := map[string]**Decoded{"": &doc.Decoded, "id_token": &doc.ID, "access_token": &doc.Access}
	for _, t := range r.Tokens {
		decoded := Decode(t.JWT, reveal)
		decoded.Explained = explain(decoded.Claims, claimMeanings)
		*places[t.Field] = decoded
	}
	return doc
}

func (t Token) title() string {
	switch {
	case t.Field == "id_token", t.Field == "" && t.IsID():
		return "ID token"
	case t.Field == "access_token", t.IsAccess():
		return "Access token"
	}
	return "Token"
}

func (r *Report) title() string {
	title := map[Kind]string{
		JWT: "A JWT", Encrypted: "An encrypted token", Opaque: "An opaque token", TokenResponse: "A token response",
		ErrorResponse: "An error response", CallbackURL: "A callback URL", AuthorizeURL: "An authorize URL",
	}[r.Kind]
	if r.Kind == JWT && r.Tokens[0].title() != "Token" {
		title += ": " + r.Tokens[0].title()
	}
	if r.Status != 0 {
		title += " (HTTP " + httpclient.StatusLine(r.Status) + ")"
	}
	return title
}

// Tabs returns the report for the screen: the findings first, then each token.
func (r *Report) Tabs() []theme.Tab {
	tabs := []theme.Tab{{Title: "Summary", Draw: func(_ int, now time.Time, reveal bool) theme.Page {
		rows := []theme.Row{theme.Heading("", r.title())}
		if r.Problem != nil {
			rows = slices.Concat(rows, []theme.Row{{}}, ProblemRows(diagnose.Explain(r.Problem)))
		}
		for _, part := range [][]theme.Row{theme.Checks(r.Checks), explainedRows(explain(masked(r.Fields, reveal), fieldMeanings), now)} {
			if len(part) > 0 {
				rows = slices.Concat(rows, []theme.Row{{}}, part)
			}
		}
		return theme.Page{Rows: rows}
	}}}
	for _, t := range r.Tokens {
		var preface []theme.Row
		switch signature := r.Checks.Get(t.checkID("signature")); signature.Status {
		case diagnose.Fail:
			preface = []theme.Row{theme.Paragraph(diagnose.Fail, "UNTRUSTED: "+signature.Message+"."), {}}
		case diagnose.Skip, diagnose.Warn:
			preface = []theme.Row{theme.Paragraph(diagnose.Skip, "The signature was not checked."), {}}
		case diagnose.Pass:
		}
		tabs = append(tabs, tokenTab(t.title(), t.Raw, preface))
	}
	return tabs
}

func explainedRows(list []Explained, now time.Time) []theme.Row {
	rows := make([]theme.Row, len(list))
	for i, e := range list {
		rows[i] = theme.Row{Label: cmp.Or(e.Name, `""`), Value: e.shown(now), Note: e.Meaning}
	}
	return rows
}

// Claims returns a row for each claim of a token.
func Claims(raw string, now time.Time, reveal bool) []theme.Row {
	return explainedRows(explain(masked(token.Decode(raw).Claims, reveal), claimMeanings), now)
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
				[]theme.Row{{}, theme.Heading("", "Header")}, explainedRows(explain(masked(jwt.Header, reveal), headerMeanings), now))
		}
		if !reveal {
			rows = append(rows, theme.Row{}, theme.Muted("The token itself: "+redact.Placeholder(raw)))
		}
		return theme.Page{Rows: rows, Copy: raw, CopyName: "token"}
	}}
}

// ProblemRows says what happened, why it may have, and what to do.
func ProblemRows(d *diagnose.Diagnosis) []theme.Row {
	rows := []theme.Row{theme.Heading(diagnose.Fail, text.Sentence(d.What))}
	if len(d.Causes) > 0 {
		rows = append(rows, theme.Row{}, theme.Heading("", "Likely causes"))
	}
	for i, cause := range d.Causes {
		rows = append(rows, theme.Item(fmt.Sprintf("%d.", i+1), text.Sentence(cause)))
	}
	if d.Next != "" {
		rows = append(rows, theme.Row{}, theme.Heading("", "What to do"), theme.Paragraph("", text.Sentence(d.Next)))
	}
	return rows
}
