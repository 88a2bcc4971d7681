package theme

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

type shape int

const (
	field shape = iota
	prose
	aside
	heading
	code
)

// Row is a piece of content that any width can show. With a Label it is a field,
// lined up with its neighbours; without one, a paragraph. The zero Row is a blank line.
type Row struct {
	Status diagnose.Status
	Label  string
	Value  string
	Note   string // Explains the value.
	shape  shape
	bullet string
}

// Field returns a labelled value.
func Field(label, value string) Row { return Row{Label: label, Value: value} }

// Paragraph returns a paragraph, marked with a status unless that is empty.
func Paragraph(status diagnose.Status, s string) Row {
	return Row{Status: status, Value: s, shape: prose}
}

// Item returns a paragraph of a list.
func Item(bullet, s string) Row { return Row{Value: s, shape: prose, bullet: bullet} }

// Muted returns a paragraph that matters less.
func Muted(s string) Row { return Row{Value: s, shape: aside} }

// Heading returns a title, marked with a status unless that is empty.
func Heading(status diagnose.Status, s string) Row {
	return Row{Status: status, Value: s, shape: heading}
}

// Code returns text whose lines and indentation are kept.
func Code(s string) Row { return Row{Value: strings.TrimRight(s, "\n"), shape: code} }

// Checks returns a row for each check.
func Checks(checks diagnose.Checks) []Row {
	rows := make([]Row, len(checks))
	for i, check := range checks {
		rows[i] = Row{Status: check.Status, Label: check.ID, Value: check.Explain()}
	}
	return rows
}

const (
	widestLabel = 34
	valueColumn = 53 // Where there is room for notes beside values.
)

// Render lays rows out in width columns, or without wrapping if that is zero.
// Fields line up as far as the next blank row.
func (t *Theme) Render(rows []Row, width int) []string {
	var lines []string
	for {
		end := slices.Index(rows, Row{})
		if end < 0 {
			return append(lines, t.group(rows, width)...)
		}
		lines, rows = append(append(lines, t.group(rows[:end], width)...), ""), rows[end+1:]
	}
}

func (t *Theme) group(rows []Row, width int) []string {
	var labels int
	var marks bool
	for _, row := range rows {
		if size := ansi.StringWidth(t.Text(row.Label)); row.Label != "" && size <= widestLabel {
			labels, marks = max(labels, size), marks || row.Status != ""
		}
	}
	var lines []string
	for _, row := range rows {
		var lead string
		if row.Status != "" || row.Label != "" && marks {
			lead = t.Mark(row.Status) + " "
		}
		style := t.Base
		switch {
		case row.shape == code:
			for line := range strings.SplitSeq(text.SafeLines(row.Value), "\n") {
				lines = append(lines, strings.Split(ansi.Hardwrap(t.Text(line), width, true), "\n")...)
			}
			continue
		case row.bullet != "":
			lead = t.Dim.Render(row.bullet) + " "
		case row.shape == heading:
			style = t.Bold
		case row.shape == aside:
			style = t.Dim
		case ansi.StringWidth(t.Text(row.Label)) > widestLabel:
			lines = append(lines, hang(lead, t.Paint(t.Accent, row.Label, narrower(width, lead)))...)
			lead = Pad("", ansi.StringWidth(lead)+labels+2)
		case row.Label != "":
			lead += Pad(t.Accent.Render(t.Text(row.Label)), labels+2)
			// An ID or a token is easier to compare and to select in one piece.
			if size := len(row.Value); width > 0 && text.IsVisibleASCII(row.Value) && size > narrower(width, lead) && size <= width-2 {
				lines, lead = append(lines, lead), "  "
			}
		}
		room := narrower(width, lead)
		body := t.Paint(style, row.Value, room)
		if row.Note != "" && room >= valueColumn+40 && len(body) == 1 && ansi.StringWidth(body[0]) < valueColumn {
			body = hang(Pad(body[0], valueColumn), t.Paint(t.Dim, row.Note, room-valueColumn))
		} else if row.Note != "" {
			body = append(body, t.Paint(t.Dim, row.Note, room)...)
		}
		lines = append(lines, hang(lead, body)...)
	}
	return lines
}

// Print returns rows as unwrapped text.
func (t *Theme) Print(rows []Row) string {
	var out strings.Builder
	for _, line := range t.Render(rows, 0) {
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return out.String()
}

func narrower(width int, lead string) int {
	if width == 0 {
		return 0
	}
	return max(width-ansi.StringWidth(lead), 2)
}

// hang puts lead before the first line and indents the others to match.
func hang(lead string, lines []string) []string {
	indent := Pad("", ansi.StringWidth(lead))
	for i := range lines {
		lines[i], lead = lead+lines[i], indent
	}
	return lines
}
