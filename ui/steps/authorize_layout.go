package steps

const (
	minColumnWidth = 36 // Of the text beside a QR code.
	minStatusLines = 5
	// roomyStatusLines is what the status gets before any line is spent on spacing.
	roomyStatusLines = 8
	// spacingLines are the blank ones above and below the heading, and below the address.
	spacingLines = 3
)

// placement says where the QR code goes.
type placement int

const (
	noCode        placement = iota // A panel holds its place, under the address.
	underAddress                   // The status is beside it.
	underStatus                    // The window is tall and narrow.
	besideAddress                  // All text is in a column on the right.
)

// authorizeLayout is how the Authorize screen uses a window.
type authorizeLayout struct {
	placement placement
	code      qrSize
	chrome    Chrome
}

// Chrome returns what a window of this size has room for around the screen.
// The header goes, and then the footer, if the QR code needs their rows.
func (a *Authorize) Chrome(width, height int) Chrome {
	w := window{width: width, height: height}
	switch {
	case a.consent != nil:
		return HeaderAndFooter
	case a.qr.fillsWindow(w):
		return NoChrome
	default:
		return a.layoutFor(w).chrome
	}
}

// layoutFor places the QR code, using the first kind of cell with which it fits.
func (a *Authorize) layoutFor(w window) authorizeLayout {
	for _, code := range a.qr.sizes() {
		if layout := a.place(code, w); layout.placement != noCode {
			return layout
		}
	}
	return authorizeLayout{}
}

// place prefers to leave the address in rows of its own, which can be selected without the code.
func (a *Authorize) place(code qrSize, w window) authorizeLayout {
	column := columnWidth(w.width, code.width)
	underneath := w.height - HeaderAndFooter.Height() - spacingLines - 1 - a.addressHeight(w.width)
	if column >= minColumnWidth && code.height <= underneath {
		return authorizeLayout{placement: underAddress, code: code}
	}
	if code.fitsIn(w.width-margin, underneath-roomyStatusLines) {
		return authorizeLayout{placement: underStatus, code: code}
	}
	if column < minColumnWidth {
		return authorizeLayout{}
	}

	for _, chrome := range []Chrome{HeaderAndFooter, FooterOnly, NoChrome} {
		height := w.height - chrome.Height()
		// Someone who has asked for the phone page needs its code more than the address.
		if code.height <= height && (a.addressFits(column, height) || a.phone.isOn()) {
			return authorizeLayout{placement: besideAddress, code: code, chrome: chrome}
		}
	}
	return authorizeLayout{}
}

// columnWidth returns the room for text to the right of a code or its panel.
func columnWidth(windowWidth, codeWidth int) int {
	return windowWidth - codeMargin - codeWidth - codeGap - margin
}

func (a *Authorize) addressFits(width, height int) bool {
	return 1+a.addressHeight(width)+minStatusLines <= height // The heading takes a line.
}

func (a *Authorize) addressHeight(width int) int { return (len(a.attempt.URL) + width - 1) / width }
