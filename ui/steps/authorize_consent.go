package steps

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/htmlpage"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/theme"
)

const (
	maxConsentWidth = 96
	consentPadding  = 2
	scopeNameWidth  = 22
	// minRoomyConsent is the least height at which the form has its question and blank lines.
	minRoomyConsent = 12
)

// consentForm is the sandbox's consent page, drawn in the terminal for the demo.
type consentForm struct {
	theme *theme.Theme
	sandbox.Consent
	cursor    int
	onDecline bool // Otherwise enter approves.
	scroll    scroller
}

func (a *Authorize) openConsent() {
	a.consent = &consentForm{theme: a.theme, Consent: sandbox.NewConsent(a.settings.ClientID, a.settings.Scopes)}
	firstAPIScope := len(planday.WithRequired(nil))
	a.consent.cursor = min(firstAPIScope, len(a.consent.Scopes)-1)
}

// Unticked returns the scopes that Approve leaves out.
func (a *Authorize) Unticked() []string {
	if a.consent == nil {
		return nil
	}
	var unticked []string
	for _, scope := range a.consent.Scopes {
		if !scope.Checked {
			unticked = append(unticked, scope.Value)
		}
	}
	return unticked
}

// demoKeys let the demo's user act as the administrator in the browser.
func (a *Authorize) demoKeys() []Key {
	enter := newKey("enter", "consent", "See the consent page that the administrator would").withHandler(a.openConsent)
	if a.mistake != nil {
		enter = newKey("enter", helpOnly, "Open the address as the administrator would").withAction(Approve)
	}
	return append([]Key{enter}, decisionKeys()...)
}

func decisionKeys() []Key {
	return []Key{
		newKey("a", helpOnly, "Approve at once").withAction(Approve),
		newKey("t", helpOnly, "Approve with the last API scope unticked").withAction(UntickOne),
		newKey("x", helpOnly, "Decline at once").withAction(Decline),
	}
}

func (c *consentForm) keys(closeForm func()) []Key {
	press := newKey("enter", "approve", "Press the highlighted button").withAction(Approve)
	if c.onDecline {
		press = newKey("enter", "decline", press.About).withAction(Decline)
	}
	keys := []Key{
		press,
		newKey("space", "tick", "Tick or untick the scope").boundTo(" ").withHandler(c.toggle),
		newKey(c.theme.Across, "button", "Choose between Approve and Decline; tab does too").
			boundTo("left", "right", "h", "l", "tab", "shift+tab").
			withHandler(func() { c.onDecline = !c.onDecline }),
		newKey(c.theme.UpDown, "move", "Move between the scopes").
			boundTo("up", "down", "k", "j").
			withKeyHandler(c.move),
	}
	back := newKey("esc", "back", "Go back to the address").withHandler(closeForm)
	return slices.Concat(keys, decisionKeys(), []Key{back, helpKey(), quitKey()})
}

func (c *consentForm) toggle() {
	scope := &c.Scopes[c.cursor]
	scope.Checked = scope.Locked || !scope.Checked
}

func (c *consentForm) move(msg tea.KeyMsg) {
	step := 1
	if msg.String() == "up" || msg.String() == "k" {
		step = -1
	}
	c.cursor = wrapIndex(c.cursor+step, len(c.Scopes))
}

func (c *consentForm) layout(f Frame) { c.scroll = c.scroll.fit(c.page(f).body) }

func (c *consentForm) view(f Frame) []string {
	p := c.page(f)
	inside := slices.Concat(p.top, c.scroll.fit(p.body).view(f.Theme), p.bottom)
	frame := f.framed().Padding(0, consentPadding).Width(consentTextWidth(f) + 2*consentPadding)
	return newPage(f, consentHeading(f), splitLines(frame.Render(joinLines(inside))), nil).view(f, scroller{})
}

func consentHeading(f Frame) []string {
	return []string{f.Title.Render("What the administrator sees") + f.Dim.Render(", after choosing a portal")}
}

func consentTextWidth(f Frame) int {
	return min(f.innerWidth(), maxConsentWidth) - 2*consentPadding - 2
}

// page returns what is inside the frame. The scopes scroll, so that the buttons are always in sight.
func (c *consentForm) page(f Frame) page {
	width := consentTextWidth(f)
	var scopes form
	for i, scope := range c.Scopes {
		scopes.add(i == c.cursor, scopeLines(f, scope, i == c.cursor, width)...)
	}

	p := page{
		top:    f.Render([]theme.Row{theme.Field("Portal", c.Portal), theme.Field("App ID", c.ClientID)}, width),
		bottom: []string{button(f, "Approve", !c.onDecline) + "  " + button(f, "Decline", c.onDecline)},
	}
	room := newPage(f, consentHeading(f), nil, nil).body.height - 2 // The frame takes two lines.
	if room >= minRoomyConsent {
		p.top = slices.Concat(f.Paint(f.Bold, c.Question, width), []string{""}, p.top, []string{""})
		p.bottom = slices.Concat([]string{""}, p.bottom)
	}
	room = max(room-len(p.top)-len(p.bottom), 1)
	p.body = pane{lines: scopes.lines, height: min(room, len(scopes.lines)), focus: &scopes.focus}
	return p
}

// scopeLines says in plain words what a scope allows, with its name on the right.
func scopeLines(f Frame, scope htmlpage.Choice, focused bool, width int) []string {
	box := "[" + f.Shapes.Good.Render(f.Pass) + "] "
	if !scope.Checked {
		box = "[ ] "
	}
	name := f.Fit(f.Text(scope.Code), width/2)
	words := scope.Label
	if scope.Detail != "" {
		words += " " + scope.Detail
	} else if scope.Tag != "" {
		words += " This is " + scope.Tag + "."
	}

	wordsWidth := width - pointerWidth - len("[ ] ") - columnGap - max(len(name), scopeNameWidth)
	lines := f.Paint(f.Base, words, wordsWidth)
	lines[0] = theme.Pad(lines[0], wordsWidth+columnGap) + f.Dim.Render(name)
	return withPointer(f, focused, theme.Hang(box, lines)...)
}

func button(f Frame, label string, chosen bool) string {
	if chosen {
		return f.Chip.Render("[ " + label + " ]")
	}
	return "  " + label + "  "
}
