package testkit

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/qrcode"
)

// ScanCells paints a screen's block characters as a terminal would and reads the QR code
// among them. Shapes come from Unicode's names and decoding from ZXing, so that nothing is
// shared with the code that drew them. Inverted is for light glyphs on a dark ground.
func ScanCells(screen string, inverted bool) (string, error) {
	content, err := decode(paintScreen(screen, terminalCell, inverted), nil)
	if err == nil {
		return content, nil
	}

	// ZXing's search for the corner marks is misled by a few codes in a hundred. It can read
	// those without searching, if the code is alone on a light ground and its modules are square.
	code, err := cropToCode(paintScreen(screen, cellWithSquareModules(screen), inverted), inverted)
	if err != nil {
		return "", err
	}
	return decodeWithoutSearch(code)
}

// ScanImage reads the QR code in an image.
func ScanImage(img image.Image) (string, error) {
	content, err := decode(img, nil)
	if err != nil {
		return decodeWithoutSearch(img)
	}
	return content, nil
}

func decodeWithoutSearch(img image.Image) (string, error) {
	return decode(img, map[gozxing.DecodeHintType]any{gozxing.DecodeHintType_PURE_BARCODE: true})
}

func decode(img image.Image, hints map[gozxing.DecodeHintType]any) (string, error) {
	bitmap, err := gozxing.NewBinaryBitmapFromImage(img)
	if err != nil {
		return "", err
	}
	result, err := qrcode.NewQRCodeReader().Decode(bitmap, hints)
	if err != nil {
		return "", err
	}
	return result.GetText(), nil
}

// cropToCode returns the code on a painted screen, alone on white.
// It refuses one that is not whole, which error correction might otherwise hide.
func cropToCode(screen *image.Gray, inverted bool) (image.Image, error) {
	lightArea := screen.Bounds()
	if inverted {
		lightArea = boundsOf(color.Gray{Y: 0xff}, screen, screen.Bounds())
	}
	code := boundsOf(color.Gray{Y: 0}, screen, lightArea)

	switch {
	case code.Empty():
		return nil, errors.New("the screen shows no code")
	case code.Dx() != code.Dy():
		return nil, fmt.Errorf("the code is cut off: it is %d by %d pixels", code.Dx(), code.Dy())
	case !code.In(lightArea.Inset(1)):
		return nil, errors.New("the code is cut off: it has no light margin")
	}

	cropped := image.NewGray(image.Rect(0, 0, code.Dx()+2*margin, code.Dy()+2*margin))
	draw.Draw(cropped, cropped.Bounds(), image.White, image.Point{}, draw.Src)
	draw.Draw(cropped, cropped.Bounds().Inset(margin), screen, code.Min, draw.Src)
	return cropped, nil
}

// boundsOf returns the smallest rectangle that holds every pixel of one shade in an area.
func boundsOf(shade color.Gray, img *image.Gray, area image.Rectangle) image.Rectangle {
	var bounds image.Rectangle
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if img.GrayAt(x, y) == shade {
				bounds = bounds.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return bounds
}
