package steps

// The rule of this screen: the QR code shows in every window that has room for it, the address, one line of status
// and the keys. Blank rows, the header, the heading and the footer's own row give way to it.

const (
	minColumnWidth   = 26 // Of the text beside a QR code. The essential keys fit.
	roomyColumnWidth = 36

	urgentStatusLines = 5 // What a mistake, the paste field or the phone page needs. The keys may take one.
	roomyStatusLines  = 8 // What the status gets before any line is spent on spacing.
	// spacingLines are the blank ones above and below the heading, and below the address.
	spacingLines = 3
	headingLines = 1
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
	chrome    Chrome
	code      qrSize
}

// arrangement is a layout to try, with the room that it must leave.
type arrangement struct {
	placement   placement
	chrome      Chrome
	extraLines  int // Beyond the address, for the heading and spacing.
	statusLines int
	columnWidth int
}

// roomyArrangements prefer to leave the address in rows of its own, which can be selected without the code.
var roomyArrangements = []arrangement{
	{underAddress, HeaderAndFooter, headingLines + spacingLines, roomyStatusLines, roomyColumnWidth},
	{underStatus, HeaderAndFooter, headingLines + spacingLines, roomyStatusLines, 0},
	{besideAddress, HeaderAndFooter, headingLines, urgentStatusLines, roomyColumnWidth},
	{besideAddress, FooterOnly, headingLines, urgentStatusLines, roomyColumnWidth},
	{besideAddress, NoChrome, headingLines, urgentStatusLines - 1, roomyColumnWidth},
}

// tightArrangements are every layout with only what the rule asks for.
func (a *Authorize) tightArrangements() []arrangement {
	var tight []arrangement
	for _, chrome := range []Chrome{HeaderAndFooter, FooterOnly, NoChrome} {
		for _, placement := range []placement{underAddress, besideAddress, underStatus} {
			tight = append(tight, arrangement{placement, chrome, 0, a.leastStatusLines(), minColumnWidth})
		}
	}
	return tight
}

func (a *Authorize) leastStatusLines() int {
	if a.mistake != nil || a.pasting || a.phone.isOn() {
		return urgentStatusLines - 1
	}
	return 1
}

// Chrome returns what a window of this size has room for around the screen.
// The header goes, and then the footer, if the QR code needs their rows.
func (a *Authorize) Chrome(width, height int) Chrome {
	w := window{width: width, height: height}
	switch {
	case a.consent != nil, a.flow != nil:
		return HeaderAndFooter
	case a.qr.fillsWindow(w):
		return NoChrome
	default:
		return a.layoutFor(w).chrome
	}
}

// layoutFor returns the first layout that fits. Dense cells with room to spare win over half blocks with none.
func (a *Authorize) layoutFor(w window) authorizeLayout {
	for _, arrangements := range [][]arrangement{roomyArrangements, a.tightArrangements()} {
		for _, code := range a.qr.sizes() {
			for _, tried := range arrangements {
				if a.fits(tried, code, w) {
					return authorizeLayout{placement: tried.placement, chrome: tried.chrome, code: code}
				}
			}
		}
	}
	return authorizeLayout{}
}

func (a *Authorize) fits(tried arrangement, code qrSize, w window) bool {
	height := w.height - tried.chrome.Height()
	status := tried.statusLines + keysLines(tried.chrome)
	above := tried.extraLines + a.addressHeight(w.width)
	if tried.placement == underStatus {
		return code.fitsIn(w.width, height-above-status)
	}

	column := columnWidth(w.width, code.width)
	if column < tried.columnWidth {
		return false
	}
	if tried.placement == underAddress {
		return max(code.height, status) <= height-above
	}
	// Someone who has asked for the phone page needs its code more than the address.
	textFits := tried.extraLines+a.addressHeight(column)+status <= height || a.phone.isOn()
	return code.height <= height && textFits
}

// keysLines is one if the keys stand among the text, because the footer has given its row to the code.
func keysLines(chrome Chrome) int {
	if chrome == NoChrome {
		return 1
	}
	return 0
}

// columnWidth returns the room for text to the right of a code or its panel.
func columnWidth(windowWidth, codeWidth int) int {
	return windowWidth - codeMargin - codeWidth - codeGap - margin
}

func (a *Authorize) addressHeight(width int) int { return (len(a.attempt.URL) + width - 1) / width }
