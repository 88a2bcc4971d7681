// Package qr draws QR codes in terminal cells.
package qr

import qrcode "github.com/skip2/go-qrcode"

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

// Draw returns the code's rows. Their glyphs are the light modules, whatever the ink, so
// without its escape sequences the text is still the code, as a dark terminal would show it.
func (c *Code) Draw(cells Cells, ink Ink) []string {
	width, height := c.Size(cells)
	rows := make([]string, height)
	for row := range rows {
		glyphs := make([]rune, width)
		for column := range glyphs {
			glyphs[column] = glyph(cells, c.lightParts(cells, column, row))
		}
		rows[row] = ink.style().apply(glyphs)
	}
	return rows
}

// lightParts returns a bit for each part of a cell that is light, in reading order.
func (c *Code) lightParts(cells Cells, column, row int) int {
	top := c.topMargin(cells)
	var bits int
	for part := range cells.across * cells.down {
		x := column*cells.across + part%cells.across - quietZone
		y := row*cells.down + part/cells.across - top
		if !c.isDark(x, y) {
			bits |= 1 << part
		}
	}
	return bits
}

// topMargin starts the code at the top of a row if its size leaves room for that.
// Gaps between rows then distort the corner marks least.
func (c *Code) topMargin(cells Cells) int {
	_, height := c.Size(cells)
	wholeRows := divideRoundingUp(quietZone, cells.down) * cells.down
	available := height*cells.down - len(c.modules) - quietZone
	return min(wholeRows, available)
}

// isDark is false outside the code, which makes the quiet zone.
func (c *Code) isDark(x, y int) bool {
	side := len(c.modules)
	if x < 0 || y < 0 || x >= side || y >= side {
		return false
	}
	return c.modules[y][x]
}

const fullBlock = '█'

var halfBlocks = [...]rune{' ', '▀', '▄', fullBlock}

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
		return fullBlock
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
