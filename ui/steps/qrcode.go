package steps

import (
	"cmp"
	"fmt"
	"slices"

	"planday-connect/flow"
	"planday-connect/internal/qr"
	"planday-connect/internal/theme"
)

// minHintWidth is the least room for the key hints beside a full-screen code.
const minHintWidth = 14

// qrCode is the QR code of the Authorize screen, and the user's choices about it.
type qrCode struct {
	theme      *theme.Theme
	code       *qr.Code   // Nil if it is turned off or the address is too long for one.
	candidates []qr.Cells // The kinds of cell to try, in order.
	shown      qr.Cells   // The kind that fitted at the last layout, if any did.
	disabled   bool
	inverted   bool
	fullScreen bool
}

// qrSize is the room that the code takes in one kind of cell.
type qrSize struct {
	cells         qr.Cells
	width, height int
}

func (s qrSize) isZero() bool { return s == qrSize{} }

func (s qrSize) fitsIn(width, height int) bool { return s.width <= width && s.height <= height }

func newQRCode(t *theme.Theme, attempt *flow.Attempt, mode string) qrCode {
	c := qrCode{theme: t, candidates: candidateCells(t, mode), disabled: mode == "off"}
	if !c.disabled {
		c.code, _ = qr.New(cmp.Or(attempt.ShortURL, attempt.URL)) // explainAbsence reports a failure.
	}
	return c
}

func candidateCells(t *theme.Theme, mode string) []qr.Cells {
	switch {
	case !t.UTF8:
		return nil
	case mode == "dense":
		return []qr.Cells{qr.Sextants}
	case mode == "blocks" || !t.Sextants:
		return []qr.Cells{qr.Blocks}
	default:
		return []qr.Cells{qr.Blocks, qr.Sextants}
	}
}

func (c *qrCode) keys() []Key {
	if c.code == nil {
		return nil
	}
	keys := []Key{newKey("i", "QR image", "Save the QR code as an image and open it").withAction(ShowImage)}
	if len(c.candidates) == 0 {
		return keys
	}

	keys = append(keys,
		newKey("f", "big QR", "Give the QR code the whole window").withHandler(func() { c.fullScreen = true }),
		newKey("d", helpOnly, "Switch between half blocks and dense cells, which not every font has").
			withHandler(c.toggleDensity),
	)
	if c.theme.Colors == 0 {
		keys = append(keys, newKey("n", helpOnly, "Invert the QR code, if it is light on dark").
			withHandler(func() { c.inverted = !c.inverted }))
	}
	return keys
}

func (c *qrCode) toggleDensity() {
	if c.shown == qr.Sextants || c.candidates[0] == qr.Sextants {
		c.candidates = []qr.Cells{qr.Blocks}
	} else {
		c.candidates = []qr.Cells{qr.Sextants}
	}
}

func (c *qrCode) size(cells qr.Cells) qrSize {
	width, height := c.code.Size(cells)
	return qrSize{cells: cells, width: width, height: height}
}

// firstSize returns the first size that fits, or zero: a code is shown whole or not at all.
func (c *qrCode) firstSize(fits func(qrSize) bool) qrSize {
	if c.code == nil {
		return qrSize{}
	}
	for _, cells := range c.candidates {
		if size := c.size(cells); fits(size) {
			return size
		}
	}
	return qrSize{}
}

func (c *qrCode) draw(size qrSize) []string {
	if size.isZero() {
		return nil
	}
	return c.code.Draw(size.cells, c.theme.Ink(c.inverted))
}

// explainAbsence says why no code is shown, and the quickest way to one in a window of about this size.
func (c *qrCode) explainAbsence(width, height int) []theme.Row {
	if c.disabled {
		return nil
	}
	return []theme.Row{{}, theme.Muted(c.absenceReason(width, height))}
}

func (c *qrCode) absenceReason(width, height int) string {
	fits := func(cells qr.Cells) bool { return c.size(cells).fitsIn(width, height) }
	switch {
	case c.code == nil:
		return "The address is too long for a QR code."
	case len(c.candidates) == 0:
		return "This terminal's locale cannot draw a QR code. Press i for an image."
	case !c.fullScreen && slices.ContainsFunc(c.candidates, fits):
		return "The QR code does not fit here. Press f for full screen, or i for an image."
	}

	advice := "Press i for an image."
	if !slices.Contains(c.candidates, qr.Sextants) && fits(qr.Sextants) {
		advice = "Press i for an image, or d to try a denser code."
	}
	smallest := c.size(c.candidates[len(c.candidates)-1])
	return fmt.Sprintf("The QR code does not fit: even full screen (f) needs %dx%d. %s",
		smallest.width, smallest.height, advice)
}

func (c *qrCode) fullScreenSize(f Frame) qrSize {
	return c.firstSize(func(s qrSize) bool { return s.fitsIn(f.Width, f.Height) })
}

// fullScreenView centres the code. There is no footer, so the keys are named wherever there is room.
func (c *qrCode) fullScreenView(f Frame) []string {
	hints := []theme.Row{theme.Muted("esc back"), theme.Muted("d other cells"), theme.Muted("i image")}
	if f.Colors == 0 {
		hints = append(hints, theme.Muted("n invert"))
	}

	size := c.fullScreenSize(f)
	if size.isZero() {
		rows := slices.Concat(c.explainAbsence(f.Width, f.Height), []theme.Row{{}, f.Notice, {}}, hints)
		return f.clip(f.indent(f.render(rows...)...))
	}

	left := (f.Width - size.width) / 2
	top := (f.Height - size.height) / 2
	lines := c.draw(size)
	if hintWidth := f.Width - left - size.width - margin; hintWidth >= minHintWidth {
		hints = append(hints, theme.Row{}, f.Notice)
		lines = f.sideBySide(lines, f.Render(hints, hintWidth))[:size.height]
	} else {
		lines = append(lines, f.Dim.Render("esc back"))
	}
	return f.clip(splitLines(f.Base.Padding(top, 0, 0, left).Render(joinLines(lines))))
}
