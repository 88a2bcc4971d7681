package steps

import (
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/internal/machine"
	"planday-connect/internal/theme"
)

// What can have the focus, from the top down: these fields, and then the choices.
const (
	idField = iota
	redirectField
	fieldCount
)

// App asks for the App ID and the redirect URL, and offers the other ways in.
type App struct {
	Saved []Saved // If there are any, esc leads to them.

	theme   *theme.Theme
	issuer  string
	inDemo  bool
	inputs  [fieldCount]textinput.Model
	errs    [fieldCount]error
	choices []choice
	focus   int
	scroll  scroller

	like  string // The customer whose app and scopes are filled in, if one is being added.
	notes []theme.Row
}

// NewApp returns the screen with s prefilled.
func NewApp(t *theme.Theme, s config.Settings, inDemo bool) *App {
	a := &App{theme: t, issuer: s.Issuer, inDemo: inDemo}
	a.choices = []choice{tokenChoice, noAppChoice, explainChoice, demoChoice}
	if inDemo { // The sandbox has no page that hands out a Token, or creates an app.
		a.choices = []choice{explainChoice}
	}
	a.inputs[idField] = newInput(t, appIDPlaceholder)
	a.inputs[idField].SetValue(s.ClientID)
	a.inputs[redirectField] = newInput(t, "")
	a.inputs[redirectField].SetValue(s.RedirectURI)
	a.setFocus(idField)
	return a
}

// Answers returns the App ID and redirect URL. They are valid once Update has returned Next.
func (a *App) Answers() (clientID, redirectURI string) {
	return a.inputs[idField].Value(), a.inputs[redirectField].Value()
}

// SetClientID fills in an App ID that was given on another screen.
func (a *App) SetClientID(clientID string) {
	a.inputs[idField].SetValue(clientID)
	a.errs[idField] = nil
}

// FocusClientID moves the focus to the App ID.
func (a *App) FocusClientID() { a.setFocus(idField) }

// FocusRedirectURI moves the focus to the redirect URL.
func (a *App) FocusRedirectURI() { a.setFocus(redirectField) }

// SetRedirectURI fills in a redirect URL that was chosen on another screen.
func (a *App) SetRedirectURI(redirectURI string) {
	a.inputs[redirectField].SetValue(redirectURI)
	a.inputs[redirectField].CursorEnd()
}

// SetSaved replaces the saved connections.
func (a *App) SetSaved(saved []Saved) { a.Saved = saved }

// ShowNotes puts rows under the form, until the next key.
func (a *App) ShowNotes(rows []theme.Row) { a.notes = rows }

// SetLike says which customer's app and scopes are filled in, for adding the next one.
func (a *App) SetLike(customer string) { a.like = customer }

func (a *App) isOnField() bool { return a.focus < fieldCount }

func (a *App) focusedChoice() choice { return a.choices[a.focus-fieldCount] }

func (a *App) setFocus(focus int) {
	a.focus = wrapIndex(focus, fieldCount+len(a.choices))
	for field := range a.inputs {
		setInputFocus(&a.inputs[field], field == a.focus)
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

	keys := []Key{a.enterKey()}
	keys = append(keys, newKey(a.theme.UpDown, "move", "Move between the fields and choices; tab does too").
		boundTo("up", "down", "tab", "shift+tab").
		withKeyHandler(a.moveFocus))
	if len(a.Saved) > 0 {
		keys = append(keys, newKey("esc", "connections", "See the saved connections").
			withAction(fires(machine.ShowSaved)))
	} else {
		keys = append(keys, escToQuitKey())
	}
	if a.isOnField() {
		keys = append(keys, newKey("ctrl+u", "clear", "Clear the field").withHandler(a.clearField))
	}
	if a.focus == redirectField { // A URL may hold a question mark.
		return append(keys, typingHelpKey())
	}
	return append(keys, helpKey())
}

func (a *App) enterKey() Key {
	if a.isOnField() {
		return newKey("enter", "continue", "Check both values and go on to the scopes").withAction(Next)
	}
	chosen := a.focusedChoice()
	return newKey("enter", chosen.footer, chosen.about).withAction(chosen.action)
}

// Update implements Step.
func (a *App) Update(msg tea.KeyMsg) Action {
	a.notes = nil
	action, matched := dispatch(a.Keys(), msg)
	if action == Next && !a.validate(idField, redirectField) {
		return None
	}
	if action == PlanApp && !a.validate(redirectField) {
		return None
	}
	if matched {
		return action
	}

	if a.isOnField() {
		a.editField(msg)
	} else if msg.Paste && a.focusedChoice().takesPaste {
		return a.focusedChoice().action
	}
	return None
}

func (a *App) clearField() {
	a.inputs[a.focus].Reset()
	a.errs[a.focus] = nil
}

func (a *App) editField(msg tea.KeyMsg) {
	if a.focus == idField {
		a.errs[idField] = editAppID(&a.inputs[idField], msg, a.issuer)
		return
	}

	pasted := string(msg.Runes)
	if !fitsField(msg, isRedirectURI) {
		a.errs[redirectField] = refusePaste("a redirect URL").WithHint("one starts with http:// or https://")
		return
	}
	if _, err := config.ParseRedirectURI(pasted); msg.Paste && err == nil {
		a.clearField() // A whole address replaces the prefilled one.
	}
	a.inputs[redirectField], _ = a.inputs[redirectField].Update(msg)
	a.errs[redirectField] = nil
}

func (a *App) parse(field int, value string) (string, error) {
	if field == idField {
		return config.ParseClientID(value, a.issuer)
	}
	return config.ParseRedirectURI(value)
}

// validate tidies each good value, and moves the focus to the first bad one.
func (a *App) validate(fields ...int) bool {
	valid := true
	for _, field := range fields {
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
