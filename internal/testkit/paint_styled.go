package testkit

import (
	"image"
	"image/draw"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
)

// Terminal is one whose rows may be taller than its glyphs.
type Terminal struct {
	Dark         bool // Its own colours are light on dark.
	Above, Below int  // The pixels of a row that are left over around a glyph, which is GlyphHeight tall.
}

// GlyphHeight is the height in pixels of what Terminal.Paint draws for a full block.
const GlyphHeight = 24

// pen is the state that escape sequences set.
type pen struct {
	foreground, background *image.Uniform
	reversed               bool
}

// Paint draws a screen's block characters in their colours. A cell's background fills the whole row.
func (t Terminal) Paint(screen string) *image.Gray {
	glyph := cell{width: GlyphHeight / 2, height: GlyphHeight}
	rowHeight := t.Above + glyph.height + t.Below
	if hasSextants(screen) {
		glyph.width = rowHeight * 2 / 3 // ZXing finds no code whose modules are as far from square as these would be.
	}
	lines := strings.Split(screen, "\n")
	var columns int
	for _, line := range lines {
		columns = max(columns, ansi.StringWidth(line))
	}
	canvas := image.NewGray(image.Rect(0, 0, columns*glyph.width+2*margin, len(lines)*rowHeight+2*margin))
	current := t.defaultPen()
	draw.Draw(canvas, canvas.Bounds(), current.background, image.Point{}, draw.Src)

	for row, line := range lines {
		area := image.Rect(0, 0, glyph.width, rowHeight).Add(image.Pt(margin, margin+row*rowHeight))
		for line != "" {
			if sequence, ok := strings.CutPrefix(line, "\x1b["); ok {
				var params string
				params, line, _ = strings.Cut(sequence, "m")
				current = t.applyStyle(current, params)
				continue
			}
			r, size := utf8.DecodeRuneInString(line)
			line = line[size:]

			ink, ground := current.foreground, current.background
			if current.reversed {
				ink, ground = ground, ink
			}
			draw.Draw(canvas, area, ground, image.Point{}, draw.Src)
			for _, part := range glyph.inkedParts(r) {
				draw.Draw(canvas, part.Add(area.Min).Add(image.Pt(0, t.Above)), ink, image.Point{}, draw.Src)
			}
			area = area.Add(image.Pt(glyph.width, 0))
		}
	}
	return canvas
}

func (t Terminal) defaultPen() pen {
	if t.Dark {
		return pen{foreground: image.White, background: image.Black}
	}
	return pen{foreground: image.Black, background: image.White}
}

// applyStyle knows black, white and reverse video. It panics at anything else, so that no test passes by ignoring it.
func (t Terminal) applyStyle(p pen, params string) pen {
	toBasic := strings.NewReplacer("38;5;16", "30", "38;5;231", "97", "48;5;16", "40", "48;5;231", "107")
	for param := range strings.SplitSeq(toBasic.Replace(params), ";") {
		switch param {
		case "", "0":
			p = t.defaultPen()
		case "7":
			p.reversed = true
		case "27":
			p.reversed = false
		case "30":
			p.foreground = image.Black
		case "97":
			p.foreground = image.White
		case "40":
			p.background = image.Black
		case "107":
			p.background = image.White
		default:
			panic("testkit cannot paint the style " + params)
		}
	}
	return p
}
