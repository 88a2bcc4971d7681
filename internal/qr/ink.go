package qr

import "strings"

// Ink says how dark and light are made.
type Ink int

// The inks. Without colours, the terminal's theme decides which one gives dark on light.
const (
	Color256 Ink = iota
	Color16
	OnDark
	OnLight
)

// style is the escape sequences that put light glyphs on a dark background.
//
// Where a terminal's rows are taller than its glyphs, a cell's background shows above and below the glyph.
// A light line there would split the centre of each corner mark, and no scanner would find the code.
// A dark line only joins the dark module next to it.
type style struct {
	start           string
	darkBackground  string
	lightBackground string // For a cell that is all light, which then has no line at all.
	end             string
}

func (ink Ink) style() style {
	const reset = "\x1b[0m"
	switch ink {
	case Color256: // Themes redefine the first sixteen colours, but not these.
		return style{
			start:           "\x1b[38;5;231m",
			darkBackground:  "\x1b[48;5;16m",
			lightBackground: "\x1b[48;5;231m",
			end:             reset,
		}
	case Color16:
		return style{start: "\x1b[97m", darkBackground: "\x1b[40m", lightBackground: "\x1b[107m", end: reset}
	case OnLight:
		return style{start: "\x1b[7m", end: reset} // Reverse video.
	default:
		return style{}
	}
}

// apply returns one row, with an escape sequence wherever its background changes.
func (s style) apply(glyphs []rune) string {
	var row strings.Builder
	row.WriteString(s.start)
	var current string
	for _, glyph := range glyphs {
		background := s.darkBackground
		if glyph == fullBlock {
			background = s.lightBackground
		}
		if background != current {
			row.WriteString(background)
			current = background
		}
		row.WriteRune(glyph)
	}
	row.WriteString(s.end)
	return row.String()
}
