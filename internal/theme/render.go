package theme

import (
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/text"
)

const (
	maxLabelWidth = 34 // A wider label gets a line of its own.
	labelGap      = 2
	minValueWidth = 2  // One wide character.
	noteColumn    = 53 // Where a note starts, if there is room for it beside its value.
	minNoteWidth  = 40
	ownLineIndent = "  " // Before a value that is moved below its label.
)

// Render lays rows out in width columns, or without wrapping if that is zero.
// Fields line up as far as the next blank row.
func (t *Theme) Render(rows []Row, width int) []string {
	var lines []string
	for {
		blank := slices.Index(rows, Row{})
		if blank < 0 {
			return append(lines, t.renderGroup(rows, width)...)
		}
		lines = append(lines, t.renderGroup(rows[:blank], width)...)
		lines = append(lines, "")
		rows = rows[blank+1:]
	}
}

// Print returns rows as unwrapped text.
func (t *Theme) Print(rows []Row) string {
	var out strings.Builder
	for _, line := range t.Render(rows, 0) {
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return out.String()
}

// group holds the measures that neighbouring rows share, so that their fields line up.
type group struct {
	theme      *Theme
	width      int // Zero for no wrapping.
	labelWidth int
	hasMarks   bool // Some field has a status, so all of them leave room for one.
}

func (t *Theme) renderGroup(rows []Row, width int) []string {
	g := group{theme: t, width: width}
	for _, row := range rows {
		size := ansi.StringWidth(t.Text(row.Label))
		if row.Label == "" || size > maxLabelWidth {
			continue
		}
		g.labelWidth = max(g.labelWidth, size)
		g.hasMarks = g.hasMarks || row.Status != ""
	}

	var lines []string
	for _, row := range rows {
		lines = append(lines, g.row(row)...)
	}
	return lines
}

func (g group) row(row Row) []string {
	t := g.theme
	switch {
	case row.kind == kindCode:
		return g.code(row.Value)
	case row.bullet != "":
		return g.value(t.Dim.Render(row.bullet)+" ", t.Base, row)
	case row.kind == kindHeading:
		return g.value(g.mark(row), t.Bold, row)
	case row.kind == kindMuted:
		return g.value(g.mark(row), t.Dim, row)
	case row.Label != "":
		return g.field(row)
	default:
		return g.value(g.mark(row), t.Base, row)
	}
}

// mark returns the row's status symbol and a space, or the room for them, or nothing.
func (g group) mark(row Row) string {
	linesUpWithMarks := row.Label != "" && g.hasMarks
	if row.Status == "" && !linesUpWithMarks {
		return ""
	}
	return g.theme.Mark(row.Status) + " "
}

func (g group) code(source string) []string {
	var lines []string
	for line := range strings.SplitSeq(text.SafeLines(source), "\n") {
		lines = append(lines, hardWrap(g.theme.Text(line), g.width)...)
	}
	return lines
}

func (g group) field(row Row) []string {
	t := g.theme
	mark := g.mark(row)
	label := t.Text(row.Label)

	if ansi.StringWidth(label) > maxLabelWidth {
		labelLines := Hang(mark, t.Paint(t.Accent, row.Label, g.widthAfter(mark)))
		indent := Pad("", ansi.StringWidth(mark)+g.labelWidth+labelGap)
		return append(labelLines, g.value(indent, t.Base, row)...)
	}

	prefix := mark + Pad(t.Accent.Render(label), g.labelWidth+labelGap)
	if g.needsOwnLine(row.Value, prefix) {
		return append([]string{prefix}, g.value(ownLineIndent, t.Base, row)...)
	}
	return g.value(prefix, t.Base, row)
}

// needsOwnLine reports whether value is one word that only fits below its label.
// An ID or a token is easier to compare and to select in one piece.
func (g group) needsOwnLine(value, prefix string) bool {
	if g.width == 0 || !text.IsVisibleASCII(value) {
		return false
	}
	return len(value) > g.widthAfter(prefix) && len(value) <= g.width-len(ownLineIndent)
}

// value draws a row's value after prefix, with its note beside or below.
func (g group) value(prefix string, style lipgloss.Style, row Row) []string {
	t := g.theme
	width := g.widthAfter(prefix)
	lines := t.Paint(style, row.Value, width)
	if row.Note == "" {
		return Hang(prefix, lines)
	}

	isShort := len(lines) == 1 && ansi.StringWidth(lines[0]) < noteColumn
	if isShort && width >= noteColumn+minNoteWidth {
		lines = Hang(Pad(lines[0], noteColumn), t.Paint(t.Dim, row.Note, width-noteColumn))
	} else {
		lines = append(lines, t.Paint(t.Dim, row.Note, width)...)
	}
	return Hang(prefix, lines)
}

func (g group) widthAfter(prefix string) int {
	if g.width == 0 {
		return 0
	}
	return max(g.width-ansi.StringWidth(prefix), minValueWidth)
}
