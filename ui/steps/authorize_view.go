package steps

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

const (
	minStatusWidth  = 36 // Beside a QR code.
	minStatusHeight = 8  // Above one.
	minStatusLines  = 2  // Below an address that takes the rest of the frame.
	headerAndFooter = 2  // The rows that full screen is sure to gain.
	maxPasteBullets = 12
)

// authorizePage is how the Authorize screen is arranged: the address, and under it
// the status with the QR code beside or below.
type authorizePage struct {
	address  []string
	status   pane
	qr       qrSize // Zero if none is shown.
	qrBeside bool
}

// Layout implements Layouter.
func (a *Authorize) Layout(f Frame) {
	if a.qr.fullScreen {
		a.qr.shown = a.qr.fullScreenSize(f).cells
		return
	}
	p := a.page(f)
	a.qr.shown = p.qr.cells
	a.scroll = a.scroll.fit(p.status)
}

// View implements Step.
func (a *Authorize) View(f Frame) []string {
	if a.qr.fullScreen {
		return a.qr.fullScreenView(f)
	}
	p := a.page(f)
	status := a.scroll.fit(p.status).view(f.Theme)
	code := a.qr.draw(p.qr)

	body := slices.Concat(status, code)
	if p.qrBeside {
		body = f.sideBySide(code, status)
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

	var rows []theme.Row
	if title.above == nil && !size.isZero() {
		rows = append(rows, theme.Row{}, theme.Heading("", "Open the address above, or scan this"))
	}
	rows = append(rows, a.statusRows(f)...)
	if size.isZero() && !a.pasting {
		rows = append(rows, a.qr.explainAbsence(f.Width, f.Height+headerAndFooter)...)
	}

	width := f.innerWidth()
	height := f.Height - len(address)
	if beside {
		width -= size.width + margin
	} else {
		height -= size.height
	}
	return authorizePage{
		address:  address,
		status:   pane{lines: f.Render(rows, width), height: height},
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
	address := a.attempt.URL
	if len(address) > f.Width*(f.Height-minStatusLines) {
		return f.indent(f.Mark(diagnose.Warn) + " The address is too long for this window: press u to print it.")
	}

	startLink := ansi.SetHyperlink(address, "id=authorize")
	var lines []string
	for piece := range slices.Chunk([]byte(address), f.Width) {
		lines = append(lines, startLink+f.Accent.Render(string(piece))+ansi.ResetHyperlink())
	}
	return lines
}

func (a *Authorize) statusRows(f Frame) []theme.Row {
	timeLeft := text.Countdown(a.attempt.Deadline.Sub(f.Now))
	rows := []theme.Row{theme.Item(f.spinnerGlyph(), "Waiting, "+timeLeft+" left")}
	if a.pasting {
		rows = append(rows, theme.Field("Paste", a.maskedPaste(f)))
	}
	if f.hasNotice() {
		rows = append(rows, f.Notice)
	}
	rows = append(rows, view.RouteRows(a.attempt.Route, a.settings, f.Facts)...)
	if a.inDemo {
		rows = append(rows, a.demoRows()...)
	}
	if f.Now.Sub(a.attempt.Started) >= view.CompareAfter {
		rows = append(rows, theme.Row{})
		rows = append(rows, view.CompareRows(a.settings)...)
	}
	return rows
}

// maskedPaste shows only the length of the paste field, as it holds an authorization code.
func (a *Authorize) maskedPaste(f Frame) string {
	if len(a.paste) == 0 {
		return "waiting for the address that the browser ended on"
	}
	bullets := strings.Repeat(f.Bullet, min(len(a.paste), maxPasteBullets))
	return bullets + " " + text.Count(len(a.paste), "character")
}

func (a *Authorize) demoRows() []theme.Row {
	rows := []theme.Row{{}, theme.Heading("", "No browser needed: a approves, t unticks a scope first, x declines.")}
	if a.attempt.ShortURL == "" {
		rows = append(rows, theme.Muted("For a real phone, run the demo with --listen and this machine's address."))
	}
	return rows
}
