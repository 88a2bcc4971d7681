package steps

import (
	"slices"

	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
)

const authorizeHeading = "Open this address to sign in and approve"

// authorizePage is the Authorize screen in parts, from the top down. The address comes before
// anything that changes, so its rows are never redrawn under a selection.
type authorizePage struct {
	top    []string // Across the whole width.
	left   []string // The code or its panel. The next three are beside it.
	column []string
	status pane
	keys   []string // The footer, if it has given its own row to the code.
	bottom []string // The code, if there is no room beside it.
}

// Layout implements Layouter.
func (a *Authorize) Layout(f Frame) {
	a.window = f.window()
	a.qr.fullScreen = a.qr.fillsWindow(a.window) // The window may have shrunk.
	switch {
	case a.consent != nil:
		a.consent.layout(f)
	case a.flow != nil:
		a.flow.layout(f, flowTitles(f))
	case a.qr.fullScreen:
		a.qr.shown = a.qr.fullScreenSize(a.window).cells
	default:
		a.qr.shown = a.layoutFor(a.window).code.cells
		a.scroll = a.scroll.fit(a.page(f).status)
	}
}

// View implements Step.
func (a *Authorize) View(f Frame) []string {
	if a.consent != nil {
		return a.consent.view(f)
	}
	if a.flow != nil {
		return a.flow.view(f, flowTitles(f))
	}
	if a.qr.fillsWindow(f.window()) {
		return a.qr.fullScreenView(f)
	}

	p := a.page(f)
	text := slices.Concat(p.column, a.scroll.fit(p.status).view(f.Theme), p.keys)
	if len(p.left) == 0 {
		return slices.Concat(p.top, f.indent(text...), p.bottom)
	}
	return slices.Concat(p.top, theme.Hang(theme.Pad("", codeMargin), besideCode(p.left, text)))
}

func (a *Authorize) page(f Frame) authorizePage {
	layout := a.layoutFor(f.window())
	code := a.qr.draw(layout.code)

	keys := keysLines(f.Chrome)
	leastStatus := a.leastStatusLines() + keys

	var p authorizePage
	switch layout.placement {
	case besideAddress:
		p.left = code
		if len(code) < f.Height { // It starts level with the heading.
			p.left = slices.Concat([]string{""}, code)
		}
		room := blockRoom{most: f.Height - leastStatus, spare: f.Height - roomyStatusLines}
		p.column = a.addressBlock(f, columnWidth(f.Width, layout.code.width), 0, room)
	case underAddress:
		above := f.Height - max(len(code), leastStatus)
		p.top = a.addressBlock(f, f.Width, margin, blockRoom{most: above, spare: above})
		p.left = code
	case underStatus:
		above := f.Height - len(code)
		room := blockRoom{most: above - leastStatus, spare: above - roomyStatusLines}
		p.top = a.addressBlock(f, f.Width, margin, room)
		p.bottom = theme.Hang(theme.Pad("", min(margin, f.Width-layout.code.width)), code)
	case noCode:
		room := blockRoom{most: f.Height - urgentStatusLines, spare: f.Height - roomyStatusLines}
		p.top = a.addressBlock(f, f.Width, margin, room)
		p.left = a.codePanel(f, f.Height-len(p.top))
	}

	width := f.innerWidth()
	if len(p.left) > 0 {
		width = columnWidth(f.Width, ansi.StringWidth(p.left[len(p.left)-1]))
	}
	if keys > 0 {
		p.keys = []string{keysLine(f.Theme, a, width)}
	}
	p.status.height = f.Height - len(p.top) - len(p.column) - len(p.keys) - len(p.bottom)
	p.status.lines = a.statusLines(f, width, layout.placement != noCode)
	if f.hasNotice() && p.status.height < urgentStatusLines-1 { // The answer to a key must not be out of sight.
		p.status.lines = f.Render([]theme.Row{f.Notice}, width)
	}
	return p
}

// blockRoom is how many rows the address may take, with its heading and blank lines.
type blockRoom struct {
	most  int
	spare int // That many leave the status its full room.
}

// addressBlock returns the address, with its heading if that fits, and with blank lines if those can be spared.
// The address fills its rows from the edge, so that a selection takes nothing else along.
func (a *Authorize) addressBlock(f Frame, width, indent int, room blockRoom) []string {
	indented := func(lines []string) []string { return theme.Hang(theme.Pad("", indent), lines) }
	heading := indented(f.Paint(f.Title, authorizeHeading, width))

	address := linkLines(f, a.attempt.URL, a.attempt.URL, "authorize", width)
	if len(address) > room.most {
		tooLong := theme.Paragraph(diagnose.Warn, "The address is too long for this window: press u to print it.")
		address = indented(f.Render([]theme.Row{tooLong}, width))
	}

	switch height := len(heading) + len(address); {
	case height > room.most:
		return address
	case height+spacingLines > room.spare:
		return slices.Concat(heading, address)
	default:
		blank := []string{""}
		return slices.Concat(blank, heading, blank, address, blank)
	}
}

// linkLines cuts a label into rows, each of which is a hyperlink to the address.
func linkLines(f Frame, label, address, id string, width int) []string {
	startLink := ansi.SetHyperlink(address, "id="+id)
	var lines []string
	for piece := range slices.Chunk([]byte(label), width) {
		lines = append(lines, startLink+f.Accent.Render(string(piece))+ansi.ResetHyperlink())
	}
	return lines
}
