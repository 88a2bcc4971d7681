package steps

import (
	"slices"

	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/diagnose"
)

const (
	minStatusWidth  = 36 // Beside a QR code.
	minStatusHeight = 8  // Above one.
	minStatusLines  = 2  // Below an address that takes the rest of the frame.
)

// authorizePage is how the Authorize screen is arranged: the address, and under it
// the status with the QR code beside or below.
type authorizePage struct {
	address  []string
	status   pane
	keys     []string // The footer, if it has given its own row to the code.
	qr       qrSize   // Zero if none is shown.
	qrBeside bool
}

// Chrome returns what a window of this size has room for around the screen.
// The header goes, and then the footer, if that lets the address and the QR code be shown together.
func (a *Authorize) Chrome(width, height int) Chrome {
	w := window{width: width, height: height}
	if a.qr.fillsWindow(w) {
		return NoChrome
	}
	chrome, _ := a.chromeForCode(w)
	return chrome
}

// chromeForCode returns the fullest chrome with which the code fits under the address, if it ever does.
func (a *Authorize) chromeForCode(w window) (chrome Chrome, fits bool) {
	for _, chrome := range []Chrome{HeaderAndFooter, FooterOnly, NoChrome} {
		size, _ := a.placeQR(w.width, w.height-chrome.Height()-a.addressHeight(w.width))
		if !size.isZero() {
			return chrome, true
		}
	}
	return HeaderAndFooter, false
}

// Layout implements Layouter.
func (a *Authorize) Layout(f Frame) {
	a.window = f.window()
	a.qr.fullScreen = a.qr.fillsWindow(a.window) // The window may have shrunk.
	if a.qr.fullScreen {
		a.qr.shown = a.qr.fullScreenSize(a.window).cells
		return
	}
	p := a.page(f)
	a.qr.shown = p.qr.cells
	a.scroll = a.scroll.fit(p.status)
}

// View implements Step.
func (a *Authorize) View(f Frame) []string {
	if a.qr.fillsWindow(f.window()) {
		return a.qr.fullScreenView(f)
	}
	p := a.page(f)
	status := slices.Concat(a.scroll.fit(p.status).view(f.Theme), p.keys)
	code := a.qr.draw(p.qr)

	body := slices.Concat(status, code)
	if p.qrBeside {
		body = besideCode(code, status)
	}
	// The address comes before anything that changes, so its rows are never redrawn under a selection.
	return slices.Concat(p.address, f.indent(body...))
}

func (a *Authorize) page(f Frame) authorizePage {
	address := a.addressLines(f)
	room := f.Height - len(address)
	size, beside := a.placeQR(f.Width, room)

	needed := size.height + minStatusHeight
	if beside {
		needed = size.height
	}
	title := titleLines(f, room-needed)
	address = slices.Concat(title.above, address, title.below)

	width := f.innerWidth()
	height := f.Height - len(address)
	if beside {
		width -= size.width + codeGap
	} else {
		height -= size.height
	}

	var keys []string
	if f.Chrome == NoChrome {
		keys = []string{keysLine(f.Theme, a, width)}
	}
	return authorizePage{
		address:  address,
		status:   pane{lines: a.statusLines(f, width, !size.isZero()), height: height - len(keys)},
		keys:     keys,
		qr:       size,
		qrBeside: beside,
	}
}

// placeQR finds room for the QR code beside the status or, failing that, below it.
func (a *Authorize) placeQR(width, height int) (size qrSize, beside bool) {
	fitsBeside := func(s qrSize) bool { return s.fitsIn(width-minStatusWidth-3*margin, height) }
	fitsBelow := func(s qrSize) bool { return s.fitsIn(width-margin, height-minStatusHeight) }

	size = a.qr.firstSize(func(s qrSize) bool { return fitsBeside(s) || fitsBelow(s) })
	return size, !size.isZero() && fitsBeside(size)
}

// addressTitle is the lines around the address.
type addressTitle struct{ above, below []string }

// titleLines returns as much of the title as fits in the spare lines.
func titleLines(f Frame, spare int) addressTitle {
	const withBlankLines = 3
	title := f.Bold.Render("Open this address and approve the request")
	switch {
	case spare >= withBlankLines:
		return addressTitle{above: f.indent("", title), below: []string{""}}
	case spare > 0:
		return addressTitle{above: f.indent(title)}
	default:
		return addressTitle{}
	}
}

// addressLines returns the address in rows that start at the edge and fill the width, so that a
// selection takes nothing else along. Each row is a hyperlink to the whole address.
func (a *Authorize) addressLines(f Frame) []string {
	if !a.addressFits(f.Width, f.Height) {
		return f.indent(f.Mark(diagnose.Warn) + " The address is too long for this window: press u to print it.")
	}
	return linkLines(f, a.attempt.URL, a.attempt.URL, "authorize", f.Width)
}

func (a *Authorize) addressFits(width, height int) bool {
	return a.addressHeight(width) <= height-minStatusLines
}

func (a *Authorize) addressHeight(width int) int { return (len(a.attempt.URL) + width - 1) / width }

// linkLines cuts a label into rows, each of which is a hyperlink to the address.
func linkLines(f Frame, label, address, id string, width int) []string {
	startLink := ansi.SetHyperlink(address, "id="+id)
	var lines []string
	for piece := range slices.Chunk([]byte(label), width) {
		lines = append(lines, startLink+f.Accent.Render(string(piece))+ansi.ResetHyperlink())
	}
	return lines
}
