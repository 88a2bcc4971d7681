package theme

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/text"
)

// Text makes one line of foreign text safe for this terminal.
func (t *Theme) Text(s string) string {
	safe := text.Safe(s)
	if !t.UTF8 {
		return text.ASCII(safe)
	}
	return safe
}

// Paint wraps foreign text to width, or not at all if that is zero, and styles each line.
func (t *Theme) Paint(style lipgloss.Style, s string, width int) []string {
	lines := wrap(t.Text(s), width)
	for i, line := range lines {
		lines[i] = style.Render(line)
	}
	return lines
}

// Fit shortens a styled line to width and marks the cut.
func (t *Theme) Fit(line string, width int) string {
	if len(line) <= width {
		return line
	}
	return ansi.Truncate(line, width, t.Ellipsis)
}

// KeepEnd shortens a line from its start, for a path, whose end is what tells it from its neighbours.
func (t *Theme) KeepEnd(line string, width int) string {
	excess := ansi.StringWidth(line) - width
	if excess <= 0 {
		return line
	}
	return ansi.TruncateLeft(line, excess+ansi.StringWidth(t.Ellipsis), t.Ellipsis)
}

// Pad widens a styled line to width.
func Pad(line string, width int) string {
	return line + strings.Repeat(" ", max(width-ansi.StringWidth(line), 0))
}

// Hang puts prefix before the first line and indents the others to match.
func Hang(prefix string, lines []string) []string {
	indent := Pad("", ansi.StringWidth(prefix))
	hung := make([]string, len(lines))
	for i, line := range lines {
		if i == 0 {
			hung[i] = prefix + line
		} else {
			hung[i] = indent + line
		}
	}
	return hung
}

// wrap breaks only at spaces, where libraries also break at hyphens and so split
// flags and UUIDs. A word wider than a line is cut wherever it has to be.
func wrap(s string, width int) []string {
	if width <= 0 || len(s) <= width {
		return []string{s}
	}

	var lines []string
	var used int // The width of the last line.
	for word := range strings.SplitSeq(s, " ") {
		size := ansi.StringWidth(word)
		switch {
		case len(lines) > 0 && used+1+size <= width:
			lines[len(lines)-1] += " " + word
			used += 1 + size
		case size <= width:
			lines = append(lines, word)
			used = size
		default:
			lines = append(lines, hardWrap(word, width)...)
			used = ansi.StringWidth(lines[len(lines)-1])
		}
	}
	return lines
}

// hardWrap cuts s every width columns, or not at all if that is zero.
func hardWrap(s string, width int) []string {
	const keepSpaces = true
	return strings.Split(ansi.Hardwrap(s, width, keepSpaces), "\n")
}
