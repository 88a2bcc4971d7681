package theme

import "strings"

// Table is a list with one line for each entry, and the details of the selected one.
type Table struct {
	Banners  []Row // They stay in view above the entries.
	Entries  []Entry
	Footnote string
}

// Entry is one line of a Table.
type Entry struct {
	Heading string // Of the group that it begins, if it does.
	Label   string
	Value   string // Cut if it is too long for the line.
	Detail  []Row
}

// Value returns a row that shows s whole, and in colour if it is a JSON object or array.
func Value(s string) Row {
	if strings.HasPrefix(s, "{") || strings.HasPrefix(s, "[") {
		return JSON(s)
	}
	return Paragraph("", s)
}
