package theme

import (
	"strings"

	"planday-connect/internal/diagnose"
)

// rowKind decides how a row is drawn.
type rowKind int

const (
	kindField rowKind = iota
	kindParagraph
	kindMuted
	kindHeading
	kindCode
	kindJSON
	kindMeter
)

// Row is a piece of content that any width can show. With a Label it is a field,
// lined up with its neighbours; without one, a paragraph. The zero Row is a blank line.
type Row struct {
	Status diagnose.Status
	Label  string
	Value  string
	Note   string // Explains the value.
	kind   rowKind
	bullet string
	filled float64 // Of a meter, from 0 to 1.

	cause, next string // Of a check.
}

// Field returns a labelled value.
func Field(label, value string) Row { return Row{Label: label, Value: value} }

// Meter returns a field whose value follows a bar, of which a part between 0 and 1 is filled.
func Meter(label, value string, filled float64) Row {
	return Row{Label: label, Value: value, kind: kindMeter, filled: filled}
}

// Paragraph returns a paragraph, marked with a status unless that is empty.
func Paragraph(status diagnose.Status, s string) Row {
	return Row{Status: status, Value: s, kind: kindParagraph}
}

// Item returns a paragraph of a list.
func Item(bullet, s string) Row { return Row{Value: s, kind: kindParagraph, bullet: bullet} }

// Muted returns a paragraph that matters less.
func Muted(s string) Row { return Row{Value: s, kind: kindMuted} }

// Heading returns a title, marked with a status unless that is empty.
func Heading(status diagnose.Status, s string) Row {
	return Row{Status: status, Value: s, kind: kindHeading}
}

// Code returns text whose lines and indentation are kept.
func Code(s string) Row { return Row{Value: strings.TrimRight(s, "\n"), kind: kindCode} }

// JSON is Code with its names and strings in colour.
func JSON(s string) Row { return Row{Value: strings.TrimRight(s, "\n"), kind: kindJSON} }

// Check returns a field that says what was found, with the likely cause and the next step on lines of their own.
func Check(check diagnose.Check) Row {
	cause, next := check.Advice()
	return Row{Status: check.Status, Label: check.ID, Value: check.Message, cause: cause, next: next}
}

// Checks returns a row for each check.
func Checks(checks diagnose.Checks) []Row {
	rows := make([]Row, len(checks))
	for i, check := range checks {
		rows[i] = Check(check)
	}
	return rows
}
