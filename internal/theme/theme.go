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

var unicodeGlyphs = Glyphs{
	Pass:     "✓",
	Warn:     "!",
	Fail:     "✗",
	Skip:     "–",
	On:       "●",
	Off:      "○",
	Pointer:  "›",
	Dot:      "·",
	Rule:     "─",
	Bar:      "┃",
	More:     "↓",
	Less:     "↑",
	Ellipsis: "…",
	Bullet:   "•",
	Across:   "←→",
	UpDown:   "↑↓",
	Arrows:   "↑↓←→",
	Spinner:  []string{"◐", "◓", "◑", "◒"},
}

var asciiGlyphs = Glyphs{
	Pass:     "+",
	Warn:     "!",
	Fail:     "X",
	Skip:     "-",
	On:       "x",
	Off:      ".",
	Pointer:  ">",
	Dot:      "-",
	Rule:     "-",
	Bar:      "|",
	More:     "v",
	Less:     "^",
	Ellipsis: "...",
	Bullet:   "*",
	Across:   "left/right",
	UpDown:   "up/down",
	Arrows:   "arrows",
	Spinner:  []string{"|", "/", "-", `\`},
}

// New returns the theme for a full-screen view.
func New(facts desktop.Facts) *Theme {
	base := newStyle(termenv.ANSI256)
	color := func(of256, of16 string) lipgloss.Style {
		switch facts.Colors {
		case 0:
			return base
		case 16:
			return base.Foreground(lipgloss.Color(of16))
		default:
			return base.Foreground(lipgloss.Color(of256))
		}
	}
	accent := color("99", "5")

	glyphs := asciiGlyphs
	if facts.UTF8 {
		glyphs = unicodeGlyphs
	}
	return &Theme{
		Facts:  facts,
		Base:   base,
		Bold:   base.Bold(true),
		Dim:    color("244", "8"),
		Accent: accent,
		Title:  accent.Bold(true),
		Chip:   accent.Bold(true).Reverse(true),
		Good:   color("29", "2"),
		Odd:    color("166", "3"),
		Bad:    color("161", "1"),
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
		Good:   plain,
		Odd:    plain,
		Bad:    plain,
		Glyphs: Glyphs{Pass: "pass", Warn: "warn", Fail: "fail", Skip: "skip"},
	}
}

// newStyle returns an empty style with a fixed profile, so that Lip Gloss detects nothing itself.
func newStyle(profile termenv.Profile) lipgloss.Style {
	renderer := lipgloss.NewRenderer(io.Discard)
	renderer.SetColorProfile(profile)
	return renderer.NewStyle()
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
