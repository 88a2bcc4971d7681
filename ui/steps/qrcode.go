package steps

import (
	"slices"

	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/qr"
	"planday-connect/internal/theme"
)

const (
	minHintWidth = 14 // The least room for the key hints beside a full-screen code.
	codeMargin   = 1  // Columns to the left of a code, which has a margin of its own too.
	codeGap      = 2  // Columns between a code and the text beside it.
)

// qrCode is the QR code of the Authorize screen, and the user's choices about it.
type qrCode struct {
	theme      *theme.Theme
	content    string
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

func newQRCode(t *theme.Theme, mode string) qrCode {
	return qrCode{theme: t, candidates: candidateCells(t, mode), disabled: mode == "off"}
}

func (c *qrCode) encode(content string) {
	if c.disabled || content == c.content {
		return
	}
	c.content = content
	c.code, _ = qr.New(content) // The panel reports a failure.
}

// canDraw reports whether a code that is small enough would be shown.
func (c *qrCode) canDraw() bool { return !c.disabled && len(c.candidates) > 0 }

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

// keys offers full screen and the other cells only where they lead to a code.
func (c *qrCode) keys(w window, switchCells func()) []Key {
	if c.code == nil {
		return nil
	}

	keys := []Key{newKey("i", "QR image", "Save the QR code as an image and open it").withAction(ShowImage)}
	if !c.fullScreen && c.canFillWindow(w) {
		keys = append(keys, newKey("f", "big QR", "Give the QR code the whole window").
			withHandler(func() { c.fullScreen = true }))
	}
	if c.canSwitchCells(w) {
		keys = append(keys,
			newKey("d", helpOnly, "Switch between half blocks and dense cells, which not every font has").
				withHandler(switchCells))
	}
	if c.theme.Colors == 0 && c.shown != (qr.Cells{}) {
		keys = append(keys, newKey("I", helpOnly, "Invert the QR code, if it is light on dark").
			withHandler(func() { c.inverted = !c.inverted }))
	}
	return keys
}

// otherCandidates returns the cells to switch to, if there are any.
func (c *qrCode) otherCandidates() []qr.Cells {
	switch {
	case c.shown == qr.Sextants:
		return []qr.Cells{qr.Blocks}
	case c.shown == qr.Blocks:
		return []qr.Cells{qr.Sextants}
	case slices.Equal(c.candidates, []qr.Cells{qr.Blocks}):
		return []qr.Cells{qr.Blocks, qr.Sextants} // The font is a gamble, so half blocks still win where they fit.
	default:
		return nil
	}
}

func (c *qrCode) canSwitchCells(w window) bool {
	switched := *c
	switched.candidates = c.otherCandidates()
	return switched.canFillWindow(w)
}

func (c *qrCode) canFillWindow(w window) bool { return !c.fullScreenSize(w).isZero() }

func (c *qrCode) fillsWindow(w window) bool { return c.fullScreen && c.canFillWindow(w) }

// sizes returns the code's size in each kind of cell to try.
func (c *qrCode) sizes() []qrSize {
	if c.code == nil {
		return nil
	}
	var sizes []qrSize
	for _, cells := range c.candidates {
		width, height := c.code.Size(cells)
		sizes = append(sizes, qrSize{cells: cells, width: width, height: height})
	}
	return sizes
}

func (c *qrCode) draw(size qrSize) []string {
	if size.isZero() {
		return nil
	}
	return c.code.Draw(size.cells, c.theme.Ink(c.inverted))
}

func besideCode(code, text []string) []string {
	return splitLines(lipgloss.JoinHorizontal(lipgloss.Top, joinLines(code), theme.Pad("", codeGap), joinLines(text)))
}

// fullScreenSize returns the first size that fits, or zero: a code is shown whole or not at all.
func (c *qrCode) fullScreenSize(w window) qrSize {
	for _, size := range c.sizes() {
		if size.fitsIn(w.width, w.height) {
			return size
		}
	}
	return qrSize{}
}

// fullScreenView centres the code. There is no footer, so the keys are named wherever there is room.
func (c *qrCode) fullScreenView(f Frame) []string {
	hints := []theme.Row{theme.Muted("esc back")}
	if c.canSwitchCells(f.window()) {
		hints = append(hints, theme.Muted("d other cells"))
	}
	hints = append(hints, theme.Muted("i image"))
	if f.Colors == 0 {
		hints = append(hints, theme.Muted("I invert"))
	}

	size := c.fullScreenSize(f.window())
	left := (f.Width - size.width) / 2
	top := (f.Height - size.height) / 2
	lines := c.draw(size)
	if hintWidth := f.Width - left - size.width - codeGap; hintWidth >= minHintWidth {
		hints = append(hints, theme.Row{}, f.Notice)
		lines = besideCode(lines, f.Render(hints, hintWidth))[:size.height]
	} else {
		lines = append(lines, f.Dim.Render("esc back"))
	}
	return f.clip(splitLines(f.Base.Padding(top, 0, 0, left).Render(joinLines(lines))))
}
