// Package qr draws QR codes in terminal cells.
package qr

import (
	"strings"

	qrcode "github.com/skip2/go-qrcode"
)

// quietZone is the margin in modules. The standard asks for four; two scan, and save rows.
const quietZone = 2

// Cells is a way of packing modules into a character cell.
// Braille would be denser still, but its gaps do not scan.
type Cells struct{ across, down int }

// The kinds of cell, the most widely drawn first.
var (
	Blocks   = Cells{across: 1, down: 2}
	Sextants = Cells{across: 2, down: 3}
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
	return &Code{modules: code.Bitmap()}, nil
}

// PNG returns content's code as an image.
func PNG(content string) ([]byte, error) {
	const pixelsPerModule = 8
	return qrcode.Encode(content, qrcode.Low, -pixelsPerModule) // A negative size is per module.
}

// Size returns the columns and rows that the code takes.
func (c *Code) Size(cells Cells) (width, height int) {
	side := len(c.modules) + 2*quietZone
	return divideRoundingUp(side, cells.across), divideRoundingUp(side, cells.down)
}

func divideRoundingUp(a, b int) int { return (a + b - 1) / b }

// Draw returns the code's rows.
func (c *Code) Draw(cells Cells, ink Ink) []string {
	width, height := c.Size(cells)
	rows := make([]string, height)
	for row := range rows {
		var line strings.Builder
		for column := range width {
			line.WriteRune(glyph(cells, c.cellBits(cells, ink, column, row)))
		}
		rows[row] = ink.color(line.String())
	}
	return rows
}

// color makes a line black on white, if the ink has colours.
func (ink Ink) color(line string) string {
	const reset = "\x1b[0m"
	switch ink {
	case Color256: // Themes redefine the first sixteen colours, but not these.
		return "\x1b[38;5;16;48;5;231m" + line + reset
	case Color16:
		return "\x1b[30;107m" + line + reset
	default:
		return line
	}
}

// cellBits returns a bit for each part of a cell that takes the foreground colour, in reading order.
func (c *Code) cellBits(cells Cells, ink Ink, column, row int) int {
	foregroundIsDark := ink != OnDark
	var bits int
	for part := range cells.across * cells.down {
		x := column*cells.across + part%cells.across - quietZone
		y := row*cells.down + part/cells.across - quietZone
		if c.isDark(x, y) == foregroundIsDark {
			bits |= 1 << part
		}
	}
	return bits
}

// isDark is false outside the code, which makes the quiet zone.
func (c *Code) isDark(x, y int) bool {
	side := len(c.modules)
	if x < 0 || y < 0 || x >= side || y >= side {
		return false
	}
	return c.modules[y][x]
}

var halfBlocks = [...]rune{' ', '▀', '▄', '█'}

// glyph returns the character whose parts are filled as in bits.
func glyph(cells Cells, bits int) rune {
	if cells == Blocks {
		return halfBlocks[bits]
	}
	return sextant(bits)
}

// sextant counts through Unicode's sextant range, which leaves out the four shapes that it already had.
func sextant(bits int) rune {
	const (
		firstSextant = 0x1FB00
		leftHalf     = 0b010101
		rightHalf    = 0b101010
		full         = 0b111111
	)
	switch bits {
	case 0:
		return ' '
	case leftHalf:
		return '▌'
	case rightHalf:
		return '▐'
	case full:
		return '█'
	}

	skipped := 1 // The blank.
	if bits > leftHalf {
		skipped++
	}
	if bits > rightHalf {
		skipped++
	}
	return rune(firstSextant + bits - skipped)
}
