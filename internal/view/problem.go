package view

import (
	"fmt"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// ProblemRows says what happened, why it may have, and what to do.
func ProblemRows(d *diagnose.Diagnosis) []theme.Row {
	rows := []theme.Row{theme.Heading(diagnose.Fail, text.Sentence(d.What))}
	switch {
	case d.Proven:
		rows = append(rows, theme.Row{}, theme.Heading("", "Cause"))
	case len(d.Causes) > 0:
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
