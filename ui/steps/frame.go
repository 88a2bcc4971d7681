package steps

import (
	"slices"
	"strings"
	"time"

	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/theme"
)

// margin is the blank columns on each side of a screen.
const margin = 2

// Frame is the room that a screen has, and the moment it is drawn at.
type Frame struct {
	*theme.Theme
	Width, Height int
	Chrome        Chrome // What the window has around that room.
	Now           time.Time
	Notice        theme.Row // The outcome of the last key, if there is anything to say.
	SpinnerGlyph  string    // What the spinner shows now; if empty, its first glyph.
}

func (f Frame) innerWidth() int { return f.Width - 2*margin }

func (f Frame) hasNotice() bool { return f.Notice != theme.Row{} }

func (f Frame) spinnerGlyph() string {
	if f.SpinnerGlyph == "" {
		return f.Spinner[0]
	}
	return f.SpinnerGlyph
}

// render lays rows out between the margins.
func (f Frame) render(rows ...theme.Row) []string { return f.Render(rows, f.innerWidth()) }

func (f Frame) horizontalRule() string {
	return f.Shapes.Dim.Render(strings.Repeat(f.Rule, f.innerWidth()))
}

// framed returns the style of a box.
func (f Frame) framed() lipgloss.Style {
	border := lipgloss.ASCIIBorder()
	if f.UTF8 {
		border = lipgloss.RoundedBorder()
	}
	return f.Base.Border(border).BorderForeground(f.Shapes.Accent.GetForeground())
}

// truncate keeps at most count lines, but at least one, and marks the cut.
func (f Frame) truncate(lines []string, count int) []string {
	count = max(count, 1)
	if len(lines) <= count {
		return lines
	}
	kept := slices.Clone(lines[:count])
	kept[count-1] = f.Fit(kept[count-1]+f.Ellipsis, f.innerWidth())
	return kept
}

// clip drops the lines that are below the frame.
func (f Frame) clip(lines []string) []string { return lines[:min(len(lines), f.Height)] }

// indent moves lines in from the left edge by the margin.
func (f Frame) indent(lines ...string) []string {
	return splitLines(f.Base.PaddingLeft(margin).Render(joinLines(lines)))
}

func joinLines(lines []string) string { return strings.Join(lines, "\n") }

func splitLines(block string) []string { return strings.Split(block, "\n") }
