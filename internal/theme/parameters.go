package theme

import (
	"strings"

	"github.com/charmbracelet/x/ansi"
)

const (
	valueAndNoteWidth = 59 // What the names leave, at least. A longer name pushes only its own value on.
	minNoteRoom       = 22
)

// DrawDetail returns an arrow's sentence, and then its parameters, one a line.
func (t *Theme) DrawDetail(d Detail, width int) []string {
	lines := t.Render(d.Rows, width)
	table := t.newParameterTable(d.Groups, width)
	table.whole = d.Whole
	for _, group := range d.Groups {
		if len(group.Parameters) == 0 {
			continue
		}
		lines = append(lines, "")
		if group.Heading != "" {
			lines = append(lines, t.Paint(t.Bold, group.Heading, width)...)
		}
		for _, parameter := range group.Parameters {
			lines = append(lines, table.lines(parameter)...)
		}
	}
	return lines
}

// parameterTable holds the columns that the parameters of one arrow share.
type parameterTable struct {
	theme                   *Theme
	valueColumn, noteColumn int
	width                   int
	whole                   bool
}

func (t *Theme) newParameterTable(groups []ParameterGroup, width int) parameterTable {
	var nameWidth, valueWidth, noteWidth int
	for _, group := range groups {
		for _, parameter := range group.Parameters {
			if size := ansi.StringWidth(t.Text(parameter.Name)); size <= width-valueAndNoteWidth {
				nameWidth = max(nameWidth, size)
			}
			valueWidth = max(valueWidth, ansi.StringWidth(t.Text(parameter.Value)))
			noteWidth = max(noteWidth, len(parameter.Note))
		}
	}

	valueColumn := nameWidth + labelGap
	noteColumn := min(valueColumn+valueWidth+labelGap, width-min(noteWidth, minNoteRoom))
	return parameterTable{theme: t, valueColumn: valueColumn, noteColumn: noteColumn, width: width}
}

func (p parameterTable) lines(parameter Parameter) []string {
	t := p.theme
	name := t.Fit(t.Text(parameter.Name), p.noteColumn/2)
	prefix := Pad(t.Label.Render(name)+Pad("", labelGap), p.valueColumn)
	lines := Hang(prefix, p.value(parameter.Value, p.noteColumn-labelGap-ansi.StringWidth(prefix)))

	if parameter.Note != "" {
		lines[0] = Pad(lines[0], p.noteColumn) + t.Dim.Render(t.Fit(parameter.Note, p.width-p.noteColumn))
	}
	return lines
}

// value wraps a list or an address, each part of which may matter. Any other long value is random, and is cut.
func (p parameterTable) value(value string, width int) []string {
	t := p.theme
	if p.whole || strings.Contains(value, " ") || strings.Contains(value, "://") {
		return t.Paint(t.Base, value, width)
	}
	return []string{t.Fit(t.Text(value), width)}
}
