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

// Theme holds every style and symbol. Its own styles are for text. The terminal is never asked
// for its background, since it may never answer: where that is unknown, only chips have colour.
type Theme struct {
	desktop.Facts
	Base, Bold, Dim, Accent, Title, Chip lipgloss.Style
	Label                                lipgloss.Style // Of a field.
	Alert                                lipgloss.Style // A chip that must not be overlooked.
	Shapes                               Shapes
	Glyphs

	drawMeter func(filled float64) string // Nil where a meter is shown as a plain field.
}

// Shapes are the styles for marks, bars and rules, which have colour on any background. Never put words in them.
type Shapes struct {
	Dim, Accent, Good, Odd, Bad lipgloss.Style
}

// Detect returns the theme for a full-screen view, on the background that the environment names, if it does.
func Detect(facts desktop.Facts, getenv func(string) string) *Theme {
	base := newStyle(termenv.ANSI256)
	color := func(number string) lipgloss.Style {
		if number == "" {
			return base
		}
		return base.Foreground(lipgloss.Color(number))
	}
	chip := func(foreground, background string) lipgloss.Style {
		if facts.Colors < 256 {
			return base.Bold(true).Reverse(true)
		}
		return color(foreground).Background(lipgloss.Color(background)).Bold(true)
	}

	glyphs := asciiGlyphs
	if facts.UTF8 {
		glyphs = unicodeGlyphs
	}
	text, shapes := palettes(facts, hasDarkBackground(getenv))
	return &Theme{
		Facts:  facts,
		Base:   base,
		Bold:   base.Bold(true),
		Dim:    color(text.dim),
		Accent: color(text.accent),
		Title:  color(text.accent).Bold(true),
		Chip:   chip(chipText, chipBackground),
		Label:  color(text.accent).Bold(text == ownForeground),
		Alert:  chip(alertText, alertBackground),
		Shapes: Shapes{
			Dim:    color(shapes.dim),
			Accent: color(shapes.accent),
			Good:   color(shapes.good),
			Odd:    color(shapes.odd),
			Bad:    color(shapes.bad),
		},
		Glyphs: glyphs,
	}
}

// Plain returns the theme for lines that may be piped or read aloud: no styles, and words for symbols.
func Plain(facts desktop.Facts) *Theme {
	plain := newStyle(termenv.Ascii)
	return &Theme{
		Facts:  facts,
		Base:   plain,
		Bold:   plain,
		Dim:    plain,
		Accent: plain,
		Title:  plain,
		Chip:   plain,
		Label:  plain,
		Alert:  plain,
		Shapes: Shapes{Dim: plain, Accent: plain, Good: plain, Odd: plain, Bad: plain},
		Glyphs: Glyphs{Pass: "pass", Warn: "warn", Fail: "fail", Skip: "skip"},
	}
}

// newStyle returns an empty style with a fixed profile, so that Lip Gloss detects nothing itself.
func newStyle(profile termenv.Profile) lipgloss.Style {
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(profile)
	return renderer.NewStyle()
}

// WithMeter returns a copy of the theme that draws the bar of a Meter row with draw.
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
