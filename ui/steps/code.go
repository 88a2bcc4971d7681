package steps

import (
	"cmp"
	"fmt"
	"slices"

	"planday-connect/flow"
	"planday-connect/internal/qr"
	"planday-connect/internal/theme"
)

// code is the QR code of the Authorize screen, and the user's choices about it.
type code struct {
	theme  *theme.Theme
	qr     *qr.Code   // Nil if it is turned off or the address is too long for one.
	ways   []qr.Cells // Those to try, in order.
	off    bool
	dense  bool // Sextants were drawn last.
	invert bool
	full   bool
}

func newCode(t *theme.Theme, attempt *flow.Attempt, mode string) code {
	c := code{theme: t, off: mode == "off", ways: []qr.Cells{qr.Blocks}}
	if !c.off {
		c.qr, _ = qr.New(cmp.Or(attempt.ShortURL, attempt.URL))
	}
	switch {
	case !t.UTF8:
		c.ways = nil
	case mode == "dense":
		c.ways = []qr.Cells{qr.Sextants}
	case mode != "blocks" && t.Sextants:
		c.ways = append(c.ways, qr.Sextants)
	}
	return c
}

func (c *code) keys() []Key {
	if c.qr == nil {
		return nil
	}
	keys := []Key{bind("i", "QR image", "Save the QR code as an image and open it").emits(ShowImage)}
	if len(c.ways) == 0 {
		return keys
	}
	keys = append(keys,
		bind("f", "big QR", "Give the QR code the whole window").does(func() { c.full = true }),
		bind("d", "", "Switch between half blocks and dense cells, which not every font has").does(func() {
			if c.dense || c.ways[0] == qr.Sextants {
				c.ways = []qr.Cells{qr.Blocks}
			} else {
				c.ways = []qr.Cells{qr.Sextants}
			}
		}))
	if c.theme.Colors == 0 {
		keys = append(keys, bind("n", "", "Invert the QR code, if it is light on dark").does(func() { c.invert = !c.invert }))
	}
	return keys
}

// draw returns the whole code in the first way that fits, or nothing.
func (c *code) draw(fits func(width, height int) bool) (rows []string, width int) {
	c.dense = false
	if c.qr == nil {
		return nil, 0
	}
	for _, cells := range c.ways {
		if width, height := c.qr.Size(cells); fits(width, height) {
			c.dense = cells == qr.Sextants
			return c.qr.Draw(cells, c.theme.Ink(c.invert)), width
		}
	}
	return nil, 0
}

// absence says why no code is shown, and the quickest way to one in a window of about this size.
func (c *code) absence(width, height int) []theme.Row {
	fits := func(cells qr.Cells) bool { w, h := c.qr.Size(cells); return w <= width && h <= height }
	var why string
	switch {
	case c.off:
		return nil
	case c.qr == nil:
		why = "The address is too long for a QR code."
	case len(c.ways) == 0:
		why = "This terminal's locale cannot draw a QR code. Press i for an image."
	case slices.ContainsFunc(c.ways, fits) && !c.full:
		why = "The QR code does not fit here. Press f for full screen, or i for an image."
	default:
		w, h := c.qr.Size(c.ways[len(c.ways)-1])
		why = fmt.Sprintf("The QR code does not fit: even full screen (f) needs %dx%d. Press i for an image", w, h)
		if !slices.Contains(c.ways, qr.Sextants) && fits(qr.Sextants) {
			why += ", or d to try a denser code"
		}
		why += "."
	}
	return []theme.Row{{}, theme.Muted(why)}
}

func (c *code) fullScreen(f Frame) []string {
	hints := []theme.Row{theme.Muted("esc back"), theme.Muted("d other cells"), theme.Muted("i image")}
	if f.Colors == 0 {
		hints = append(hints, theme.Muted("n invert"))
	}
	picture, width := c.draw(func(w, h int) bool { return w <= f.Width && h <= f.Height })
	if picture == nil {
		lines := indent(f.render(slices.Concat(c.absence(f.Width, f.Height), []theme.Row{{}, f.Notice, {}}, hints)...))
		return lines[:min(len(lines), f.Height)]
	}
	left, top := (f.Width-width)/2, (f.Height-len(picture))/2
	lines := make([]string, top, f.Height)
	for _, row := range picture {
		lines = append(lines, theme.Pad("", left)+row)
	}
	if side := f.Width - left - width - margin; side >= 14 {
		for i, hint := range f.Render(append(hints, theme.Row{}, f.Notice), side) {
			if i < len(picture) {
				lines[top+i] += theme.Pad("", margin) + hint
			}
		}
	} else if len(lines) < f.Height {
		lines = append(lines, theme.Pad("", left)+f.Dim.Render("esc back"))
	}
	return lines
}
