package testkit

import (
	"image"
	"image/color"
	"image/draw"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/qrcode"
	"golang.org/x/text/unicode/runenames"
)

// ScanCells paints a screen's block characters as a terminal would and reads the QR code
// among them. Shapes come from Unicode's names and decoding from ZXing, so that nothing is
// shared with the code that drew them. Inverted is for light glyphs on a dark ground.
func ScanCells(screen string, inverted bool) (string, error) {
	const cellWidth, cellHeight, margin = 6, 12, 24
	lines := strings.Split(ansi.Strip(screen), "\n")
	ground, ink := image.NewUniform(color.White), image.NewUniform(color.Black)
	if inverted {
		ground, ink = ink, ground
	}
	var width int
	for _, line := range lines {
		width = max(width, len([]rune(line)))
	}
	canvas := image.NewGray(image.Rect(0, 0, width*cellWidth+2*margin, len(lines)*cellHeight+2*margin))
	draw.Draw(canvas, canvas.Bounds(), ground, image.Point{}, draw.Src)
	shapes := map[rune]image.Rectangle{
		'█': image.Rect(0, 0, 6, 12), '▀': image.Rect(0, 0, 6, 6), '▄': image.Rect(0, 6, 6, 12), '▌': image.Rect(0, 0, 3, 12), '▐': image.Rect(3, 0, 6, 12),
	}
	for y, line := range lines {
		for x, r := range []rune(line) {
			paint := func(part image.Rectangle) {
				draw.Draw(canvas, part.Add(image.Pt(margin+x*cellWidth, margin+y*cellHeight)), ink, image.Point{}, draw.Src)
			}
			paint(shapes[r])
			if parts, ok := strings.CutPrefix(runenames.Name(r), "BLOCK SEXTANT-"); ok {
				for _, digit := range parts {
					n := int(digit - '1')
					paint(image.Rect(0, 0, 3, 4).Add(image.Pt(n%2*3, n/2*4)))
				}
			}
		}
	}
	return ScanImage(canvas)
}

// ScanImage reads the QR code in an image.
func ScanImage(img image.Image) (string, error) {
	bitmap, err := gozxing.NewBinaryBitmapFromImage(img)
	if err != nil {
		return "", err
	}
	reader := qrcode.NewQRCodeReader()
	result, err := reader.Decode(bitmap, nil)
	if err != nil { // Its search for corner marks is misled by some large codes.
		result, err = reader.Decode(bitmap, map[gozxing.DecodeHintType]any{gozxing.DecodeHintType_PURE_BARCODE: true})
	}
	if err != nil {
		return "", err
	}
	return result.GetText(), nil
}
