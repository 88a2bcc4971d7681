package steps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// Saved is a connection that the App screen offers.
type Saved struct{ Name, Portal string }

// The places that the focus can be. Saved connections follow the last.
const (
	idField = iota
	redirectField
	demoButton
	firstSaved
)

// App asks for the App ID and the redirect URL, and offers the demo and saved connections.
type App struct {
	Saved []Saved

	theme  *theme.Theme
	issuer string
	inDemo bool
	inputs [2]textinput.Model
	errs   [2]error
	focus  int
	filter string
	scroll scroller
}

// NewApp returns the screen with s prefilled.
func NewApp(t *theme.Theme, s config.Settings, inDemo bool) *App {
	a := &App{theme: t, issuer: s.Issuer, inDemo: inDemo}
	a.inputs = [2]textinput.Model{newInput(t, "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx"), newInput(t, "")}
	a.inputs[idField].SetValue(s.ClientID)
	a.inputs[redirectField].SetValue(s.RedirectURI)
	a.moveTo(idField)
	return a
}

// Answers returns the App ID and redirect URL, which are valid once Next was chosen.
func (a *App) Answers() (clientID, redirectURI string) {
	return a.inputs[idField].Value(), a.inputs[redirectField].Value()
}

// Chosen returns the saved connection that OpenSaved is about.
func (a *App) Chosen() string { return a.matches()[a.focus-firstSaved].Name }

func (a *App) matches() []Saved {
	return slices.DeleteFunc(slices.Clone(a.Saved), func(s Saved) bool {
		return !strings.Contains(strings.ToLower(s.Name+" "+s.Portal), strings.ToLower(a.filter))
	})
}

func (a *App) moveTo(focus int) {
	places := firstSaved + len(a.matches())
	if a.inDemo {
		places = demoButton
	}
	a.focus = (focus + places) % places
	for i := range a.inputs {
		if a.inputs[i].Blur(); i == a.focus {
			a.inputs[i].Focus()
		}
	}
}

// Keys implements Step.
func (a *App) Keys() []Key {
	enter := bind("enter", "continue", "Check both values and go on to the scopes").emits(Next)
	switch {
	case a.focus == demoButton:
		enter = bind("enter", "start the demo", "Run this wizard against the built-in sandbox").emits(TryDemo)
	case a.focus >= firstSaved && a.focus-firstSaved < len(a.matches()):
		enter = bind("enter", "open", "Open this saved connection; type to search them").emits(OpenSaved)
	}
	keys := []Key{enter, bind(a.theme.UpDown, "move", "Move between the fields and choices; tab does too", "up", "down", "tab", "shift+tab").
		reads(func(msg tea.KeyMsg) {
			if msg.Type == tea.KeyUp || msg.Type == tea.KeyShiftTab {
				a.moveTo(a.focus - 1)
			} else {
				a.moveTo(a.focus + 1)
			}
		})}
	if a.filter != "" {
		keys = append(keys, bind("esc", "clear", "Clear the search").does(func() { a.filter = "" }))
	}
	if a.focus < demoButton {
		keys = append(keys, bind("ctrl+u", "clear", "Clear the field").does(func() { a.inputs[a.focus].Reset(); a.errs[a.focus] = nil }))
	}
	typing := typingKeys()
	if a.focus != redirectField { // There, a question mark is text.
		typing[0] = helpKey()
	}
	return append(keys, typing...)
}

// Update implements Step.
func (a *App) Update(msg tea.KeyMsg) Action {
	action, matched := press(a.Keys(), msg)
	switch {
	case action == Next && !a.validate():
		return None
	case matched:
		return action
	case a.focus < demoButton:
		if _, err := a.parse(a.focus, string(msg.Runes)); err == nil && msg.Paste && (a.focus == redirectField || planday.IsAppID(text.Trim(string(msg.Runes)))) {
			a.inputs[a.focus].Reset() // A whole value replaces the prefilled one.
		}
		a.inputs[a.focus], _ = a.inputs[a.focus].Update(msg)
		a.errs[a.focus] = nil
	case msg.Type == tea.KeyBackspace && a.filter != "":
		runes := []rune(a.filter)
		a.filter = string(runes[:len(runes)-1])
	case len(a.Saved) > 0 && len(msg.Runes) > 0:
		a.filter += string(msg.Runes)
		a.focus = demoButton + min(len(a.matches()), 1)
	}
	return None
}

func (a *App) parse(field int, value string) (string, error) {
	if field == idField {
		return config.ParseClientID(value, a.issuer)
	}
	return config.ParseRedirectURI(value)
}

func (a *App) validate() bool {
	for field := redirectField; field >= idField; field-- {
		var value string
		if value, a.errs[field] = a.parse(field, a.inputs[field].Value()); a.errs[field] != nil {
			a.moveTo(field)
		} else {
			a.inputs[field].SetValue(value)
		}
	}
	return a.errs[idField] == nil && a.errs[redirectField] == nil
}

// View implements Step.
func (a *App) View(f Frame) []string {
	intro := "An administrator creates the app in Planday, under " + planday.AccessPage + ", and ticks its scopes there."
	switch {
	case a.inDemo:
		intro = "This is the demo. A sandbox on this machine stands in for Planday, and its app is filled in. Press enter, or change a value to see it refused."
	case a.issuer != planday.Issuer:
		intro = "This signs in at " + a.issuer + ", and not at Planday."
	}
	lines := f.render(theme.Heading("", "Which app are you connecting?"), theme.Muted(intro), theme.Row{})
	var first, last int
	add := func(place int, block ...string) {
		pointer := " "
		if place == a.focus {
			first, last, pointer = len(lines), len(lines)+len(block)-1, f.Title.Render(f.Pointer)
		}
		block[0] = pointer + " " + block[0]
		lines = append(lines, block...)
	}
	add(idField, a.field(f, idField, "App ID", "Shown beside the app on the API Access page.")...)
	add(redirectField, a.field(f, redirectField, "Redirect URL", "Register it with the app, exactly as it is written here.")...)
	if !a.inDemo {
		add(demoButton, f.Bold.Render("Try the demo")+"  "+f.Dim.Render("No account, no network, nothing saved."))
	}
	if len(a.Saved) > 0 {
		title, matches := "Saved connections", a.matches()
		if a.filter != "" {
			title += fmt.Sprintf(": %d of %d match %s", len(matches), len(a.Saved), text.Quote(a.filter))
		}
		lines = append(lines, "", "  "+f.Bold.Render(f.Text(title)))
		for i, saved := range matches {
			add(firstSaved+i, theme.Pad(f.Text(saved.Name), 20)+"  "+f.Text(saved.Portal))
		}
	}
	return f.page(nil, func(height int) []string {
		if a.focus == idField {
			a.scroll.offset = 0
		}
		a.scroll.follow(first, last, height)
		return a.scroll.view(f.Theme, lines, height)
	}, nil)
}

func (a *App) field(f Frame, field int, label, hint string) []string {
	width := min(f.inner()-4, 72)
	input := &a.inputs[field]
	if input.Width != width-1 {
		input.Width = width - 1
		input.SetCursor(input.Position()) // This is what scrolls a long value into the new width.
	}
	value := input.View()
	if shown := f.Text(input.Value()); shown != input.Value() {
		value = ansi.TruncateLeft(shown, ansi.StringWidth(shown)-width, "")
	}
	bar, below := f.Dim, theme.Muted(hint)
	if field == a.focus {
		bar = f.Accent
	}
	if err := a.errs[field]; err != nil {
		bar, below = f.Bad, theme.Paragraph(diagnose.Fail, diagnose.Explain(err).Brief())
	}
	block := []string{f.Bold.Render(label), "  " + bar.Render(f.Bar) + " " + f.Fit(value, width)}
	for _, line := range f.Render([]theme.Row{below}, f.inner()-2) {
		block = append(block, "  "+line)
	}
	return append(block, "")
}
