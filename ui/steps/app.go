package steps

import (
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// Saved is a connection that the App screen offers.
type Saved struct{ Name, Portal string }

// What can have the focus, from the top down. Saved connections follow the last.
const (
	idField = iota
	redirectField
	demoButton
	firstSaved
)

const fieldCount = redirectField + 1

// App asks for the App ID and the redirect URL, and offers the demo and saved connections.
type App struct {
	Saved []Saved

	theme  *theme.Theme
	issuer string
	inDemo bool
	inputs [fieldCount]textinput.Model
	errs   [fieldCount]error
	focus  int
	filter string
	scroll scroller
}

// NewApp returns the screen with s prefilled.
func NewApp(t *theme.Theme, s config.Settings, inDemo bool) *App {
	a := &App{theme: t, issuer: s.Issuer, inDemo: inDemo}
	a.inputs[idField] = newInput(t, "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx")
	a.inputs[idField].SetValue(s.ClientID)
	a.inputs[redirectField] = newInput(t, "")
	a.inputs[redirectField].SetValue(s.RedirectURI)
	a.setFocus(idField)
	return a
}

// Answers returns the App ID and redirect URL, which are valid once Next was chosen.
func (a *App) Answers() (clientID, redirectURI string) {
	return a.inputs[idField].Value(), a.inputs[redirectField].Value()
}

// Chosen returns the saved connection that OpenSaved is about.
func (a *App) Chosen() string { return a.matches()[a.focus-firstSaved].Name }

// matches returns the saved connections that pass the filter.
func (a *App) matches() []Saved {
	filter := strings.ToLower(a.filter)
	var matches []Saved
	for _, saved := range a.Saved {
		if strings.Contains(strings.ToLower(saved.Name+" "+saved.Portal), filter) {
			matches = append(matches, saved)
		}
	}
	return matches
}

func (a *App) isOnField() bool { return a.focus < fieldCount }

func (a *App) isOnSaved() bool { return a.focus >= firstSaved && a.focus < firstSaved+len(a.matches()) }

func (a *App) setFocus(focus int) {
	count := firstSaved + len(a.matches())
	if a.inDemo {
		count = fieldCount
	}
	a.focus = wrapIndex(focus, count)

	for field := range a.inputs {
		if field == a.focus {
			a.inputs[field].Focus()
		} else {
			a.inputs[field].Blur()
		}
	}
}

func (a *App) moveFocus(msg tea.KeyMsg) {
	if msg.Type == tea.KeyUp || msg.Type == tea.KeyShiftTab {
		a.setFocus(a.focus - 1)
	} else {
		a.setFocus(a.focus + 1)
	}
}

// Keys implements Step.
func (a *App) Keys() []Key {
	keys := []Key{
		a.enterKey(),
		newKey(a.theme.UpDown, "move", "Move between the fields and choices; tab does too").
			boundTo("up", "down", "tab", "shift+tab").
			withKeyHandler(a.moveFocus),
	}
	if a.filter != "" {
		keys = append(keys, newKey("esc", "clear", "Clear the search").withHandler(func() { a.filter = "" }))
	}
	if a.isOnField() {
		keys = append(keys, newKey("ctrl+u", "clear", "Clear the field").withHandler(a.clearField))
	}
	if a.focus == redirectField { // A URL may hold a question mark.
		return append(keys, typingHelpKey(), typingQuitKey())
	}
	return append(keys, helpKey(), typingQuitKey())
}

func (a *App) enterKey() Key {
	switch {
	case a.focus == demoButton:
		return newKey("enter", "start the demo", "Run this wizard against the built-in sandbox").withAction(TryDemo)
	case a.isOnSaved():
		return newKey("enter", "open", "Open this saved connection; type to search them").withAction(OpenSaved)
	default:
		return newKey("enter", "continue", "Check both values and go on to the scopes").withAction(Next)
	}
}

// Update implements Step.
func (a *App) Update(msg tea.KeyMsg) Action {
	action, matched := dispatch(a.Keys(), msg)
	if action == Next && !a.validate() {
		return None
	}
	if matched {
		return action
	}

	if a.isOnField() {
		a.editField(msg)
	} else {
		a.editFilter(msg)
	}
	return None
}

func (a *App) clearField() {
	a.inputs[a.focus].Reset()
	a.errs[a.focus] = nil
}

func (a *App) editField(msg tea.KeyMsg) {
	if msg.Paste && a.isWholeValue(string(msg.Runes)) {
		a.clearField() // It replaces the prefilled one.
	}
	a.inputs[a.focus], _ = a.inputs[a.focus].Update(msg)
	a.errs[a.focus] = nil
}

// isWholeValue reports whether pasted is a value for the focused field, and not part of one.
func (a *App) isWholeValue(pasted string) bool {
	if _, err := a.parse(a.focus, pasted); err != nil {
		return false
	}
	// Another issuer's client ID can be any word, so parsing alone does not tell.
	return a.focus == redirectField || planday.IsAppID(text.Trim(pasted))
}

func (a *App) editFilter(msg tea.KeyMsg) {
	if msg.Type == tea.KeyBackspace && a.filter != "" {
		runes := []rune(a.filter)
		a.filter = string(runes[:len(runes)-1])
		return
	}
	if len(a.Saved) == 0 || len(msg.Runes) == 0 {
		return
	}

	a.filter += string(msg.Runes)
	if len(a.matches()) > 0 {
		a.focus = firstSaved
	} else {
		a.focus = demoButton
	}
}

func (a *App) parse(field int, value string) (string, error) {
	if field == idField {
		return config.ParseClientID(value, a.issuer)
	}
	return config.ParseRedirectURI(value)
}

// validate tidies each good value, and moves the focus to the first bad one.
func (a *App) validate() bool {
	valid := true
	for field := range a.inputs {
		value, err := a.parse(field, a.inputs[field].Value())
		a.errs[field] = err
		if err == nil {
			a.inputs[field].SetValue(value)
		} else if valid {
			valid = false
			a.setFocus(field)
		}
	}
	return valid
}
