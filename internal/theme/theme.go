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
)

// The colours are the terminal's own, so they follow the user's theme. Blue and magenta are left out, as they
// vanish on common dark themes. Yellow is faint on light ones, so it is only for marks and behind black.
const (
	black  = termenv.ANSIBlack
	red    = termenv.ANSIBrightRed // The plain one is too dark on black.
	green  = termenv.ANSIGreen
	yellow = termenv.ANSIYellow
	cyan   = termenv.ANSICyan
)

// Theme holds every style and symbol. Its own styles are for text.
type Theme struct {
	desktop.Facts
	Base, Bold, Dim, Accent, Title, Chip lipgloss.Style
	Label                                lipgloss.Style // Of a field.
	Alert                                lipgloss.Style // A chip that must not be overlooked.
	Failure                              lipgloss.Style // A title that says what went wrong.
	Shapes                               Shapes
	Glyphs

	// Deprecated: Use Shapes. These stay because steps.Frame, which embeds a Theme, was released with them.
	Good, Odd, Bad lipgloss.Style

	drawMeter func(filled float64) string // Nil for the theme's own bar.

	// A reply can hold thousands of these, which Lip Gloss is too slow for.
	jsonName, jsonString termenv.Style
}

// Shapes are the styles for marks, bars and rules. Never put words in them.
type Shapes struct {
	Dim, Accent, Good, Odd, Bad lipgloss.Style
}

// Detect returns the theme for a full-screen view.
func Detect(facts desktop.Facts) *Theme {
	t := colorless(facts, newStyle(termenv.ANSI))
	t.Glyphs = asciiGlyphs
	if facts.UTF8 {
		t.Glyphs = unicodeGlyphs
	}
	if facts.Colors > 0 {
		t.addColors()
	}
	t.Good, t.Odd, t.Bad = t.Shapes.Good, t.Shapes.Odd, t.Shapes.Bad
	return t
}

// colorless returns a theme that has only bold and reverse text.
func colorless(facts desktop.Facts, base lipgloss.Style) *Theme {
	bold := base.Bold(true)
	return &Theme{
		Facts:   facts,
		Base:    base,
		Bold:    bold,
		Dim:     base,
		Accent:  base,
		Title:   bold,
		Chip:    bold.Reverse(true),
		Label:   bold,
		Failure: bold,
		Alert:   bold.Reverse(true),
		Shapes:  Shapes{Dim: base, Accent: base, Good: base, Odd: base, Bad: base},
	}
}

func (t *Theme) addColors() {
	text := func(color termenv.ANSIColor) lipgloss.Style { return t.Base.Foreground(lipgloss.ANSIColor(color)) }

	t.Dim = t.Base.Faint(true) // Bright black would be the background itself in Solarized Dark.
	t.Accent = text(cyan)
	t.Title = text(cyan).Bold(true)
	t.Label = text(cyan)
	t.Failure = text(red).Bold(true)
	t.Chip = text(black).Background(lipgloss.ANSIColor(cyan))
	t.Alert = text(black).Background(lipgloss.ANSIColor(yellow))
	t.Shapes = Shapes{Dim: t.Dim, Accent: text(cyan), Good: text(green), Odd: text(yellow), Bad: text(red)}
	t.jsonName = termenv.String().Foreground(cyan)
	t.jsonString = termenv.String().Foreground(green)
}

// Plain returns the theme for lines that may be piped or read aloud: no styles, and words for symbols.
func Plain(facts desktop.Facts) *Theme {
	t := colorless(facts, newStyle(termenv.Ascii))
	t.Glyphs = Glyphs{Pass: "pass", Warn: "warn", Fail: "fail", Skip: "skip"}
	return t
}

// newStyle returns an empty style with a fixed profile, so that Lip Gloss detects nothing itself.
func newStyle(profile termenv.Profile) lipgloss.Style {
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(profile)
	return renderer.NewStyle()
}

// WithMeter returns a copy of the theme that draws the bar of a Meter row with draw.
//
// Deprecated: The theme draws its own. This stays because steps.Frame was released with it.
func (t *Theme) WithMeter(draw func(filled float64) string) *Theme {
	copied := *t
	copied.drawMeter = draw
	return &copied
}

// Mark returns the symbol for a status.
func (t *Theme) Mark(status diagnose.Status) string {
	switch status {
	case diagnose.Pass:
		return t.Shapes.Good.Render(t.Pass)
	case diagnose.Warn:
		return t.Shapes.Odd.Render(t.Warn)
	case diagnose.Fail:
		return t.Shapes.Bad.Render(t.Fail)
	case diagnose.Skip:
		return t.Shapes.Dim.Render(t.Skip)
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
