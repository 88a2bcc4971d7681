package testkit

import (
	"image"
	"image/draw"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
	"golang.org/x/text/unicode/runenames"
)

// margin is the space around a painted screen, in pixels.
const margin = 24

// cell is the size of one character, in pixels.
type cell struct{ width, height int }

// terminalCell has the proportions of a usual font.
var terminalCell = cell{width: 6, height: 12}

// cellWithSquareModules returns a cell in which the screen's half blocks, or its sextants, are square.
func cellWithSquareModules(screen string) cell {
	if hasSextants(screen) {
		return cell{width: 8, height: 12}
	}
	return terminalCell
}

func hasSextants(screen string) bool {
	return strings.ContainsFunc(screen, func(r rune) bool { return sextantParts(r) != "" })
}

// paintScreen draws a screen's block characters, and leaves all other text blank.
func paintScreen(screen string, size cell, inverted bool) *image.Gray {
	ground, ink := image.White, image.Black
	if inverted {
		ground, ink = ink, ground
	}

	lines := strings.Split(ansi.Strip(screen), "\n")
	var columns int
	for _, line := range lines {
		columns = max(columns, utf8.RuneCountInString(line))
	}
	canvas := image.NewGray(image.Rect(0, 0, columns*size.width+2*margin, len(lines)*size.height+2*margin))
	draw.Draw(canvas, canvas.Bounds(), ground, image.Point{}, draw.Src)

	for row, line := range lines {
		for column, r := range []rune(line) {
			corner := image.Pt(margin+column*size.width, margin+row*size.height)
			for _, part := range size.inkedParts(r) {
				draw.Draw(canvas, part.Add(corner), ink, image.Point{}, draw.Src)
			}
		}
	}
	return canvas
}

// inkedParts returns the parts of the cell that a character fills.
func (c cell) inkedParts(r rune) []image.Rectangle {
	switch r {
	case '█':
		return []image.Rectangle{image.Rect(0, 0, c.width, c.height)}
	case '▀':
		return []image.Rectangle{image.Rect(0, 0, c.width, c.height/2)}
	case '▄':
		return []image.Rectangle{image.Rect(0, c.height/2, c.width, c.height)}
	case '▌':
		return []image.Rectangle{image.Rect(0, 0, c.width/2, c.height)}
	case '▐':
		return []image.Rectangle{image.Rect(c.width/2, 0, c.width, c.height)}
	}

	var parts []image.Rectangle
	width, height := c.width/2, c.height/3
	for _, digit := range sextantParts(r) {
		index := int(digit - '1')
		corner := image.Pt(index%2*width, index/2*height)
		parts = append(parts, image.Rect(0, 0, width, height).Add(corner))
	}
	return parts
}

// sextantParts returns the digits in a sextant's name, which number its filled parts
// from 1 to 6 in reading order. It is empty for any other character.
func sextantParts(r rune) string {
	digits, ok := strings.CutPrefix(runenames.Name(r), "BLOCK SEXTANT-")
	if !ok {
		return ""
	}
	return digits
}
