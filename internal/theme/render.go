package theme

import (
	"math"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

const (
	maxLabelWidth      = 34 // A wider label gets a line of its own.
	labelGap           = 2
	minValueWidth      = 2  // One wide character.
	noteColumn         = 64 // Where notes start, unless a label is so wide that it pushes them on.
	minValueBesideNote = 36 // A UUID.
	minNoteWidth       = 28
	meterWidth         = 24
	wideLayout         = 104  // From this width on, notes stand beside their values.
	ownLineIndent      = "  " // Before a value that is moved below its label.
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
		return g.code(row.Value, hardWrap)
	case row.kind == kindJSON:
		return g.code(row.Value, t.wrapJSON)
	case row.bullet != "":
		return g.value(t.Label.Render(row.bullet)+" ", t.Base, row)
	case row.kind == kindHeading && row.Status == diagnose.Fail:
		return g.value(g.mark(row), t.Failure, row)
	case row.kind == kindHeading:
		return g.value(g.mark(row), t.Title, row)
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

func (g group) code(source string, wrap func(line string, width int) []string) []string {
	var lines []string
	for line := range strings.SplitSeq(text.SafeLines(source), "\n") {
		lines = append(lines, wrap(g.theme.Text(line), g.width)...)
	}
	return lines
}

func (g group) field(row Row) []string {
	t := g.theme
	mark := g.mark(row)
	label := t.Text(row.Label)

	if ansi.StringWidth(label) > maxLabelWidth {
		labelLines := Hang(mark, t.Paint(t.Label, row.Label, g.widthAfter(mark)))
		indent := Pad("", ansi.StringWidth(mark)+g.labelWidth+labelGap)
		return append(labelLines, g.value(indent, t.Base, row)...)
	}

	prefix := mark + Pad(t.Label.Render(label), g.labelWidth+labelGap)
	if row.kind == kindMeter {
		return g.value(prefix+t.meter(row.filled)+" ", t.Base, row)
	}
	if g.needsOwnLine(row.Value, prefix) {
		return append([]string{prefix}, g.value(ownLineIndent, t.Base, row)...)
	}
	return g.value(prefix, t.Base, row)
}

// meter returns a bar whose full and empty parts differ in shape, and not only in colour.
func (t *Theme) meter(filled float64) string {
	if t.drawMeter != nil {
		return t.drawMeter(filled)
	}
	full := int(math.Round(meterWidth * min(max(filled, 0), 1)))
	return t.Shapes.Accent.Render(strings.Repeat(t.Full, full)) +
		t.Shapes.Dim.Render(strings.Repeat(t.Empty, meterWidth-full))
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
	if row.Note == "" {
		lines := t.Paint(style, row.Value, width)
		lines = append(lines, g.advice("Likely: ", row.cause, width)...)
		lines = append(lines, g.advice("Next:   ", row.next, width)...)
		return Hang(prefix, lines)
	}

	valueWidth := max(noteColumn-labelGap-ansi.StringWidth(prefix), minValueBesideNote)
	fitsBeside := g.width >= wideLayout && width-valueWidth-labelGap >= minNoteWidth
	if fitsBeside && widestWord(t.Text(row.Value)) <= valueWidth {
		lines := t.Paint(style, row.Value, valueWidth)
		return Hang(prefix, g.noteBeside(lines, row.Note, valueWidth+labelGap, width))
	}
	lines := t.Paint(style, row.Value, width)
	return Hang(prefix, append(lines, g.noteBelow(row.Note, width)...))
}

func (g group) advice(label, advice string, width int) []string {
	if advice == "" {
		return nil
	}
	t := g.theme
	return Hang(t.Bold.Render(label), t.Paint(t.Base, advice, narrowed(width, label)))
}

// noteBeside puts a note in a column of its own, to the right of a value's lines.
func (g group) noteBeside(value []string, note string, column, width int) []string {
	t := g.theme
	noteLines := t.Paint(t.Dim, note, width-column-ansi.StringWidth(t.NoteBeside))

	lines := make([]string, max(len(value), len(noteLines)))
	copy(lines, value)
	for i := range lines {
		lines[i] = Pad(lines[i], column) + t.Shapes.Dim.Render(t.NoteBeside)
		if i < len(noteLines) {
			lines[i] += noteLines[i]
		}
	}
	return lines
}

// noteBelow marks a note, which may have no colour to tell it from the value above.
func (g group) noteBelow(note string, width int) []string {
	t := g.theme
	return Hang(t.Shapes.Dim.Render(t.NoteBelow), t.Paint(t.Dim, note, narrowed(width, t.NoteBelow)))
}

func widestWord(s string) int {
	var widest int
	for word := range strings.SplitSeq(s, " ") {
		widest = max(widest, ansi.StringWidth(word))
	}
	return widest
}

func (g group) widthAfter(prefix string) int { return narrowed(g.width, prefix) }

// narrowed returns what prefix leaves of a width. Zero, for no wrapping, stays zero.
func narrowed(width int, prefix string) int {
	if width == 0 {
		return 0
	}
	return max(width-ansi.StringWidth(prefix), minValueWidth)
}
