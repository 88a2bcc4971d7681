package steps

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/lipgloss"
)

// The panel's size, with its frame.
const (
	panelWidth     = 27
	maxPanelHeight = 13
)

const (
	minWindowWidth  = 80 // The wizard shows no screen in a narrower one.
	phoneCodeHeight = 17 // In half blocks.
)

// codePanel holds the place of a QR code that does not fit, and names the one key that leads to a code.
func (a *Authorize) codePanel(f Frame, room int) []string {
	if a.qr.disabled || a.pasting || a.mistake != nil { // The status has more urgent use for the room.
		return nil
	}

	const frameSize, textWidth = 2, panelWidth - 4
	height := min(room-1, maxPanelHeight) - frameSize // A blank line sets it off from the footer.
	key, result := a.wayToCode(f.window())
	lines := slices.Concat([]string{f.Chip.Render(" Press " + key + " ")}, f.Paint(f.Bold, result, textWidth))
	lines = lines[:min(len(lines), max(height, 1))]
	reason := f.Paint(f.Dim, a.whyNoCode(), textWidth)
	if len(lines)+1+len(reason) <= height {
		lines = slices.Concat(lines, []string{""}, reason)
	}

	style := f.framed().Width(panelWidth-frameSize).Height(height).Align(lipgloss.Center, lipgloss.Center)
	return splitLines(style.MarginLeft(margin - codeMargin).Render(joinLines(lines)))
}

func (a *Authorize) wayToCode(w window) (key, result string) {
	switch {
	case a.qr.canFillWindow(w):
		return "f", "for the QR code in the whole window"
	case a.qr.code == nil || a.phonePageWouldShowCode(w):
		return "m", "for a small QR code, served to phones on this network"
	default:
		return "i", "for the QR code as an image"
	}
}

func (a *Authorize) phonePageWouldShowCode(w window) bool {
	return a.qr.canDraw() && !a.settings.Minimal && !a.phone.isOn() && w.height >= phoneCodeHeight
}

func (a *Authorize) whyNoCode() string {
	sizes := a.qr.sizes()
	switch {
	case a.qr.code == nil:
		return "The address is too long for a QR code."
	case len(sizes) == 0:
		return "This terminal's locale cannot draw one."
	}
	smallest := sizes[len(sizes)-1]
	width := roomyColumnWidth - columnWidth(0, smallest.width)
	return fmt.Sprintf("The address's own code needs a %dx%d window.", max(width, minWindowWidth), smallest.height+1)
}
