package view

import (
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
)

// joinSections puts a blank row between groups of rows, and leaves out the empty ones.
func joinSections(sections ...[]theme.Row) []theme.Row {
	var rows []theme.Row
	for _, section := range sections {
		if len(rows) > 0 && len(section) > 0 {
			rows = append(rows, theme.Row{})
		}
		rows = append(rows, section...)
	}
	return rows
}

// banner returns a marked paragraph that stands above a page.
func banner(status diagnose.Status, message string) []theme.Row {
	return []theme.Row{theme.Paragraph(status, message)}
}

// PageChooser lists the pages of a tab, with the chosen one in brackets.
func PageChooser(names []string, chosen int) theme.Row {
	marked := slices.Clone(names)
	marked[chosen] = "[" + marked[chosen] + "]"
	return theme.Heading("", strings.Join(marked, "  "))
}
