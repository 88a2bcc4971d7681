package steps

import (
	"github.com/charmbracelet/bubbles/textinput"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
)

const (
	pointerWidth  = 2 // The pointer and the space after it.
	barWidth      = 2 // The bar before a field, and the space after it.
	maxFieldWidth = 72
)

// fieldView is how one field of a form is drawn.
type fieldView struct {
	label   string
	hint    string
	value   string // Already safe and styled.
	focused bool
	err     error
}

// lines ends with a blank one.
func (v fieldView) lines(f Frame) []string {
	bar := f.Shapes.Dim
	if v.err != nil {
		bar = f.Shapes.Bad
	} else if v.focused {
		bar = f.Shapes.Accent
	}

	lines := []string{
		itemLabel(f, v.label, v.focused) + "  " + f.Dim.Render(v.hint),
		bar.Render(f.Bar) + " " + f.Fit(v.value, fieldWidth(f)),
	}
	if v.err != nil {
		problem := theme.Paragraph(diagnose.Fail, diagnose.Explain(v.err).Brief())
		lines = append(lines, f.Render([]theme.Row{problem}, f.innerWidth()-pointerWidth)...)
	}
	return append(withPointer(f, v.focused, lines...), "")
}

func itemLabel(f Frame, label string, focused bool) string {
	if focused {
		return f.Title.Render(label)
	}
	return f.Bold.Render(label)
}

// withPointer indents an item's lines, and points at the first if the item has the focus.
func withPointer(f Frame, focused bool, lines ...string) []string {
	var prefix string
	if focused {
		prefix = pointer(f)
	}
	return theme.Hang(theme.Pad(prefix, pointerWidth), lines)
}

// listEntry draws the first column of a list: a label in style or, with the focus, as a chip.
// The width must leave a gap after the label, of which the chip takes a column.
func listEntry(f Frame, style lipgloss.Style, label string, focused bool, width int) string {
	entry := theme.Pad("", pointerWidth) + style.Render(label)
	if focused {
		entry = pointer(f) + f.Chip.Render(" "+label+" ")
	}
	return theme.Pad(entry, pointerWidth+width)
}

func pointer(f Frame) string { return f.Shapes.Accent.Bold(true).Render(f.Pointer) }

func fieldWidth(f Frame) int { return min(f.innerWidth()-pointerWidth-barWidth, maxFieldWidth) }

func sizedField(f Frame, input textinput.Model) textinput.Model {
	return resizeInput(input, fieldWidth(f)-1) // The cursor takes the last column.
}

func inputView(f Frame, input textinput.Model) string {
	if safe := f.Text(input.Value()); safe != input.Value() { // The input would draw it unescaped.
		return ansi.TruncateLeft(safe, ansi.StringWidth(safe)-fieldWidth(f), "")
	}
	return sizedField(f, input).View()
}

func setInputFocus(input *textinput.Model, focused bool) {
	if focused {
		input.Focus()
	} else {
		input.Blur()
	}
}
