// Package qr draws QR codes in terminal cells.
package qr

import (
	"strings"

	qrcode "github.com/skip2/go-qrcode"
)

// quiet is the margin in modules. The standard asks for four; two scan, and save rows.
const quiet = 2

// Cells is a way of packing modules into a character cell.
// Braille would be denser still, but its gaps do not scan.
type Cells struct{ across, down int }

// The ways, the most widely drawn first.
var (
	Blocks   = Cells{1, 2}
	Sextants = Cells{2, 3}
)

// Ink says how dark and light are made.
type Ink int

// The inks. Without colours, the terminal's theme decides which one gives dark on light.
const (
	Color256 Ink = iota
	Color16
	OnDark
	OnLight
)

// Code is an encoded text.
type Code struct{ modules [][]bool }

// New encodes content with the least error correction: a screen does not smudge, and size is scarce.
func New(content string) (*Code, error) {
	code, err := qrcode.New(content, qrcode.Low)
	if err != nil {
		return nil, err
	}
	code.DisableBorder = true
	return &Code{code.Bitmap()}, nil
}

// PNG returns content's code as an image.
func PNG(content string) ([]byte, error) {
	const pixelsPerModule = 8
	return qrcode.Encode(content, qrcode.Low, -pixelsPerModule)
}

// Size returns the columns and rows that the code takes.
func (c *Code) Size(cells Cells) (width, height int) {
	side := len(c.modules) + 2*quiet
	return (side + cells.across - 1) / cells.across, (side + cells.down - 1) / cells.down
}

// Draw returns the code's rows.
func (c *Code) Draw(cells Cells, ink Ink) []string {
	start, end := "", ""
	switch ink {
	case Color256: // Themes redefine the first sixteen colours, but not these.
		start, end = "\x1b[38;5;16;48;5;231m", "\x1b[0m"
	case Color16:
		start, end = "\x1b[30;107m", "\x1b[0m"
	case OnDark, OnLight:
	}
	width, height := c.Size(cells)
	rows := make([]string, height)
	for row := range rows {
		var line strings.Builder
		for column := range width {
			var bits int
			for i := range cells.across * cells.down {
				if c.dark(column*cells.across+i%cells.across-quiet, row*cells.down+i/cells.across-quiet) != (ink == OnDark) {
					bits |= 1 << i
				}
			}
			line.WriteRune(glyph(cells, bits))
		}
		rows[row] = start + line.String() + end
	}
	return rows
}

func (c *Code) dark(x, y int) bool {
	return x >= 0 && y >= 0 && x < len(c.modules) && y < len(c.modules) && c.modules[y][x]
}

// glyph returns the character whose parts are inked as in bits, counted in reading order.
func glyph(cells Cells, bits int) rune {
	if cells == Blocks {
		return [...]rune{' ', '▀', '▄', '█'}[bits]
	}
	// The sextant range leaves out the four shapes that Unicode already had.
	const left, right, full = 0b010101, 0b101010, 0b111111
	switch bits {
	case 0:
		return ' '
	case left:
		return '▌'
	case right:
		return '▐'
	case full:
		return '█'
	}
	return rune(0x1FB00 + bits - 1 - bits/left)
}
