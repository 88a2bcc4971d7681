package steps

import (
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/internal/theme"
)

// What can have the focus, from the top down: these fields, the choices, and the saved connections.
const (
	idField = iota
	redirectField
	fieldCount
)

// App asks for the App ID and the redirect URL, and offers the other ways in and the saved connections.
type App struct {
	Saved []Saved

	theme   *theme.Theme
	issuer  string
	inDemo  bool
	inputs  [fieldCount]textinput.Model
	errs    [fieldCount]error
	choices []choice
	focus   int
	scroll  scroller

	filter     string
	filtered   []Saved // Kept, as there may be thousands to search.
	firstShown int     // The first of the matches that is on the screen.
	pending    *confirmation
	notes      []theme.Row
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

func (a *App) firstSaved() int { return fieldCount + len(a.choices) }

// itemCount counts a search that matches nothing as an item, so that the focus can stay on it.
func (a *App) itemCount() int {
	if a.matchesNothing() {
		return a.firstSaved() + 1
	}
	return a.firstSaved() + len(a.matches())
}

func (a *App) isOnField() bool { return a.focus < fieldCount }

func (a *App) isOnChoice() bool { return !a.isOnField() && a.focus < a.firstSaved() }

func (a *App) isOnSaved() bool {
	return a.focus >= a.firstSaved() && a.focus < a.firstSaved()+len(a.matches())
}

func (a *App) isOnEmptySearch() bool { return a.matchesNothing() && a.focus == a.firstSaved() }

func (a *App) focusedChoice() choice { return a.choices[a.focus-fieldCount] }

func (a *App) setFocus(focus int) {
	a.focus = wrapIndex(focus, a.itemCount())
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
	if a.pending != nil {
		return a.pending.keys(func() { a.pending = nil })
	}

	keys := a.itemKeys()
	keys = append(keys, newKey(a.theme.UpDown, "move", "Move between the fields and choices; tab does too").
		boundTo("up", "down", "tab", "shift+tab").
		withKeyHandler(a.moveFocus))
	if a.filter != "" {
		clearSearch := newKey("esc", "clear", "Clear the search").withHandler(func() { a.relist(a.Saved, "") })
		keys = append(keys, clearSearch)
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

// itemKeys returns those that act on what has the focus.
func (a *App) itemKeys() []Key {
	switch {
	case a.isOnChoice():
		chosen := a.focusedChoice()
		return []Key{newKey("enter", chosen.footer, chosen.about).withAction(chosen.action)}
	case a.isOnSaved():
		return a.savedKeys()
	case a.isOnEmptySearch():
		return nil
	default:
		return []Key{newKey("enter", "continue", "Check both values and go on to the scopes").withAction(Next)}
	}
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
	if matched || a.pending != nil {
		return action
	}

	switch {
	case a.isOnField():
		a.editField(msg)
	case msg.Paste && a.isOnChoice() && a.focusedChoice().takesPaste:
		return a.focusedChoice().action
	default:
		a.editFilter(msg)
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
