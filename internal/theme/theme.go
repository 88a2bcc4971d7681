// Package theme lays text out for the terminal. Whatever passes through a Row or Paint is made safe.
package theme

import (
	"io"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/qr"
	"planday-connect/internal/text"
)

// Theme holds every style and symbol. The colours are mid-tones that read on dark
// and light backgrounds alike, so the terminal need not be asked which it has.
type Theme struct {
	desktop.Facts
	Base, Bold, Dim, Accent, Title, Chip, Good, Odd, Bad lipgloss.Style
	Glyphs
}

// Glyphs are the symbols. Each state has its own, so that none depends on colour.
type Glyphs struct {
	Pass, Warn, Fail, Skip string
	On, Off, Pointer, Dot  string
	Rule, Bar, More, Less  string
	Ellipsis, Bullet       string
	Across, UpDown, Arrows string
	Spinner                []string
}

// New returns the theme for a full-screen view.
func New(facts desktop.Facts) *Theme {
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(termenv.ANSI256)
	base := renderer.NewStyle()
	tint := func(rich, basic string) lipgloss.Style {
		switch facts.Colors {
		case 0:
			return base
		case 16:
			return base.Foreground(lipgloss.Color(basic))
		}
		return base.Foreground(lipgloss.Color(rich))
	}
	t := &Theme{
		Facts: facts, Base: base, Bold: base.Bold(true),
		Dim: tint("244", "8"), Accent: tint("99", "5"), Good: tint("29", "2"), Odd: tint("166", "3"), Bad: tint("161", "1"),
		Glyphs: Glyphs{"✓", "!", "✗", "–", "●", "○", "›", "·", "─", "┃", "↓", "↑", "…", "•", "←→", "↑↓", "↑↓←→", []string{"◐", "◓", "◑", "◒"}},
	}
	t.Title, t.Chip = t.Accent.Bold(true), t.Accent.Bold(true).Reverse(true)
	if !facts.UTF8 {
		t.Glyphs = Glyphs{"+", "!", "X", "-", "x", ".", ">", "-", "-", "|", "v", "^", "...", "*", "left/right", "up/down", "arrows", []string{"|", "/", "-", `\`}}
	}
	return t
}

// Plain returns the theme for lines that may be piped or read aloud: no styles, and words for symbols.
func Plain(facts desktop.Facts) *Theme {
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(termenv.Ascii)
	s := renderer.NewStyle()
	return &Theme{facts, s, s, s, s, s, s, s, s, s, Glyphs{Pass: "pass", Warn: "warn", Fail: "fail", Skip: "skip"}}
}

// Text makes one line of foreign text safe for this terminal.
func (t *Theme) Text(s string) string {
	if s = text.Safe(s); !t.UTF8 {
		return text.ASCII(s)
	}
	return s
}

// Paint wraps foreign text to width, or not at all if that is zero, and styles each line.
func (t *Theme) Paint(style lipgloss.Style, s string, width int) []string {
	lines := wrap(t.Text(s), width)
	for i, line := range lines {
		lines[i] = style.Render(line)
	}
	return lines
}

// Mark returns the symbol for a status.
func (t *Theme) Mark(status diagnose.Status) string {
	switch status {
	case diagnose.Pass:
		return t.Good.Render(t.Pass)
	case diagnose.Warn:
		return t.Odd.Render(t.Warn)
	case diagnose.Fail:
		return t.Bad.Render(t.Fail)
	case diagnose.Skip:
		return t.Dim.Render(t.Skip)
	}
	return strings.Repeat(" ", ansi.StringWidth(t.Pass))
}

// Ink returns how to draw a QR code here. Without colours it can only follow the
// theme, and invert is the user's word that the guess was wrong.
func (t *Theme) Ink(invert bool) qr.Ink {
	switch {
	case t.Colors == 256:
		return qr.Color256
	case t.Colors == 16:
		return qr.Color16
	case t.Light != invert:
		return qr.OnLight
	}
	return qr.OnDark
}

// Fit shortens a styled line to width and marks the cut.
func (t *Theme) Fit(line string, width int) string {
	if len(line) <= width {
		return line
	}
	return ansi.Truncate(line, width, t.Ellipsis)
}

// Pad widens a styled line to width.
func Pad(line string, width int) string {
	return line + strings.Repeat(" ", max(width-ansi.StringWidth(line), 0))
}

// wrap breaks only at spaces, where libraries also break at hyphens and so split
// flags and UUIDs. A word wider than a line is cut wherever it has to be.
func wrap(s string, width int) []string {
	if width <= 0 || len(s) <= width {
		return []string{s}
	}
	var lines []string
	line, used := "", -1
	for word := range strings.SplitSeq(s, " ") {
		size := ansi.StringWidth(word)
		switch {
		case used < 0:
			line, used = word, size
		case used+1+size <= width:
			line, used = line+" "+word, used+1+size
		default:
			lines, line, used = append(lines, line), word, size
		}
		if used > width {
			pieces := strings.Split(ansi.Hardwrap(line, width, true), "\n")
			lines, line = append(lines, pieces[:len(pieces)-1]...), pieces[len(pieces)-1]
			used = ansi.StringWidth(line)
		}
	}
	return append(lines, line)
}
