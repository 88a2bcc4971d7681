package steps

import (
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// Authorize shows the address to open while the answer is awaited.
type Authorize struct {
	theme    *theme.Theme
	attempt  *flow.Attempt
	settings config.Settings
	inDemo   bool
	code     code
	pasting  bool
	paste    []rune
	scroll   scroller
}

// NewAuthorize returns the screen for an attempt that has begun.
func NewAuthorize(t *theme.Theme, attempt *flow.Attempt, s config.Settings, inDemo bool) *Authorize {
	return &Authorize{theme: t, attempt: attempt, settings: s, inDemo: inDemo, code: newCode(t, attempt, s.QR)}
}

// TakePaste returns what Paste is about, and empties the field for another try.
func (a *Authorize) TakePaste() string {
	pasted := string(a.paste)
	a.paste = nil
	return pasted
}

// Keys implements Step.
func (a *Authorize) Keys() []Key {
	if a.pasting {
		return append([]Key{
			bind("enter", "use it", "Finish the sign-in with this address").emits(Paste),
			bind("ctrl+u", "clear", "Empty the field").does(func() { a.paste = nil }),
			bind("esc", "cancel", "Close the field and go on waiting").does(func() { a.pasting, a.paste = false, nil }),
		}, typingKeys()...)
	}
	var keys []Key
	if a.code.full {
		keys = append(keys, bind("esc", "back", "Leave the full screen", "esc", "f", "enter").does(func() { a.code.full = false }))
	}
	if a.inDemo {
		keys = append(keys,
			bind("a", "approve", "Submit the sandbox's consent form, approving everything").emits(Approve),
			bind("t", "", "Submit it with the last API scope unticked").emits(UntickOne),
			bind("x", "decline", "Submit it, declining").emits(Decline))
	}
	keys = append(keys,
		bind("o", "open", "Open the address in the browser").emits(OpenBrowser),
		bind("c", "copy", "Copy the address").emits(Copy),
		bind("u", "print", "Print the address as one unbroken line").emits(PrintURL),
		bind("p", "paste", "Paste the address that the browser ended on; a paste alone does too").does(func() { a.pasting, a.code.full = true, false }))
	return append(append(keys, a.code.keys()...), a.scroll.key(a.theme, ""),
		bind("esc", "back", "Abandon this attempt and go back to the scopes").emits(Back), helpKey(), quitKey())
}

// Update implements Step.
func (a *Authorize) Update(msg tea.KeyMsg) Action {
	if action, matched := press(a.Keys(), msg); matched {
		if action == Paste && len(a.paste) == 0 {
			return None
		}
		return action
	}
	if pasted(msg) {
		a.pasting, a.code.full = true, false
	}
	switch {
	case !a.pasting:
	case msg.Type == tea.KeyBackspace:
		a.paste = a.paste[:max(len(a.paste)-1, 0)]
	case len(a.paste) <= text.MaxSize:
		a.paste = append(a.paste, msg.Runes...)
	}
	// A whole callback address needs no confirming. A bare code does, as anything could be one.
	if msg.Paste && strings.Contains(string(msg.Runes), "state=") {
		return Paste
	}
	return None
}

// Bare reports whether the screen wants the whole window, with no header or footer.
func (a *Authorize) Bare() bool { return a.code.full }

const (
	panelWidth  = 36 // The least beside a QR code.
	panelHeight = 8  // The least above one.
)

// View implements Step.
func (a *Authorize) View(f Frame) []string {
	if a.code.full {
		return a.code.fullScreen(f)
	}
	title := "Open this address and approve the request"
	link := a.link(f)
	room := f.Height - len(link)
	beside := func(width, height int) bool { return height <= room && width+panelWidth+3*margin <= f.Width }
	below := func(width, height int) bool { return height+panelHeight <= room && width+margin <= f.Width }
	picture, width := a.code.draw(func(w, h int) bool { return beside(w, h) || below(w, h) })
	needed := panelHeight
	if picture != nil && beside(width, len(picture)) {
		needed = len(picture)
	} else if picture != nil {
		needed += len(picture)
	}

	// The address comes before anything that changes, so its rows are never redrawn under a selection.
	var rows []theme.Row
	switch spare := room - needed; {
	case spare >= 3:
		link = slices.Concat(indent([]string{"", f.Bold.Render(title)}), link, []string{""})
	case spare >= 1:
		link = slices.Concat(indent([]string{f.Bold.Render(title)}), link)
	case picture != nil:
		rows = []theme.Row{{}, theme.Heading("", "Open the address above, or scan this")}
	}
	room = f.Height - len(link)
	rows = append(rows, a.status(f)...)

	if picture != nil && beside(width, len(picture)) {
		panel := a.scroll.view(f.Theme, f.Render(rows, f.Width-width-3*margin), room)
		lines := fill(picture, len(panel))
		for i, line := range panel {
			lines[i] = theme.Pad(lines[i], width+margin) + line
		}
		return slices.Concat(link, indent(lines))
	}
	if picture == nil && !a.pasting {
		rows = append(rows, a.code.absence(f.Width, f.Height+2)...)
	}
	return slices.Concat(link, indent(slices.Concat(fill(a.scroll.view(f.Theme, f.render(rows...), room-len(picture)), room-len(picture)), picture)))
}

// link returns the address in rows that start at the edge and fill the width, so that a
// selection takes nothing else along. Each row is a hyperlink to the whole address.
func (a *Authorize) link(f Frame) []string {
	address := a.attempt.URL
	if len(address) > f.Width*(f.Height-2) {
		return indent([]string{f.Mark(diagnose.Warn) + " The address is too long for this window: press u to print it."})
	}
	var rows []string
	for piece := range slices.Chunk([]byte(address), f.Width) {
		rows = append(rows, ansi.SetHyperlink(address, "id=authorize")+f.Accent.Render(string(piece))+ansi.ResetHyperlink())
	}
	return rows
}

func (a *Authorize) status(f Frame) []theme.Row {
	waited := f.Now.Sub(a.attempt.Started)
	turning := f.Spinner[int(waited.Abs()/time.Second)%len(f.Spinner)]
	rows := []theme.Row{theme.Item(turning, "Waiting, "+text.Countdown(a.attempt.Deadline.Sub(f.Now))+" left")}
	if a.pasting {
		// It holds a code, so only its length shows.
		field := "waiting for the address that the browser ended on"
		if len(a.paste) > 0 {
			field = strings.Repeat(f.Bullet, min(len(a.paste), 12)) + " " + text.Count(len(a.paste), "character")
		}
		rows = append(rows, theme.Field("Paste", field))
	}
	if f.Notice != (theme.Row{}) {
		rows = append(rows, f.Notice)
	}
	rows = append(rows, view.RouteRows(a.attempt.Route, a.settings, f.Facts)...)
	if a.inDemo {
		rows = append(rows, theme.Row{}, theme.Heading("", "No browser needed: a approves, t unticks a scope first, x declines."))
		if a.attempt.ShortURL == "" {
			rows = append(rows, theme.Muted("For a real phone, run the demo with --listen and this machine's address."))
		}
	}
	if waited >= view.CompareAfter {
		rows = append(append(rows, theme.Row{}), view.CompareRows(a.settings)...)
	}
	return rows
}
