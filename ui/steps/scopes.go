package steps

import (
	"slices"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

// scopesFocus is the part of the Scopes screen that takes the keys.
type scopesFocus int

const (
	focusGrid scopesFocus = iota
	focusFilter
	focusEntry
	focusCalls // The list of all that the highlighted scope unlocks.
)

// Scopes is the grid in which scopes are chosen.
type Scopes struct {
	theme    *theme.Theme
	chosen   []string
	unlisted []string // Not in the catalogue. They stay in the grid when unticked.
	cursor   gridCursor
	focus    scopesFocus
	filter   textinput.Model
	entry    textinput.Model // Where scopes are added by name.
	entryErr error
	warned   bool // The user has just been told that no API scope is ticked.
	scroll   scroller

	sets        []scopeSet
	fromSets    []string  // Ticked by a set and not touched since, and so what a set may take back.
	note        theme.Row // What the grid cannot show of the last key.
	callsScroll scroller
	forNewApp   bool
}

// NewScopes returns the screen with these scopes ticked.
func NewScopes(t *theme.Theme, scopes []string) *Scopes {
	s := &Scopes{theme: t, filter: newSearchInput(t, ""), entry: newInput(t, ""), sets: newScopeSets()}
	s.entry.Focus()
	s.add(planday.WithRequired(scopes))
	return s
}

// Answers returns the ticked scopes, the required ones first.
func (s *Scopes) Answers() []string { return slices.Clone(s.chosen) }

// SetForNewApp says whether the app is yet to be created, or has its scopes already.
func (s *Scopes) SetForNewApp(isNew bool) { s.forNewApp = isNew }

func (s *Scopes) grid() grid { return newGrid(s.unlisted, s.filter.Value()) }

// Keys implements Step.
func (s *Scopes) Keys() []Key {
	switch s.focus {
	case focusFilter:
		return s.filterKeys()
	case focusEntry:
		return s.entryKeys()
	case focusCalls:
		return s.callsKeys()
	default:
		return s.gridKeys()
	}
}

func (s *Scopes) gridKeys() []Key {
	escape := backKey("Go back to the app, keeping these")
	if s.filter.Value() != "" {
		escape = newKey("esc", "clear filter", "Show every scope again").withHandler(s.clearFilter)
	}
	goOn := "continue"
	if s.warned {
		goOn = "go on anyway"
	}
	return []Key{
		newKey("enter", goOn, "Ask for these scopes").withAction(Next),
		newKey("space", "tick", "Tick or untick the highlighted scope").boundTo(" ").withHandler(s.toggleScope),
		s.setsKey(),
		newKey("/", "filter", "Filter by name or description, or by a call's path or words").
			withHandler(func() { s.focus = focusFilter }),
		newKey("c", "calls", "List the calls that the highlighted scope unlocks").withHandler(s.showCalls),
		newKey(s.theme.Arrows, "move", "Move; h j k l, page up, page down, home and end do too").
			boundTo("up", "down", "left", "right", "h", "j", "k", "l", "pgup", "pgdown", "home", "end").
			withKeyHandler(func(msg tea.KeyMsg) { s.move(msg.String()) }),
		newKey("a", "row", "Tick or untick the whole row").withHandler(s.toggleRow),
		newKey("0", "none", "Untick everything but openid and offline_access").
			withHandler(func() { s.remove(s.chosen) }),
		newKey("+", "type or paste", "Add scopes by name; a paste of names or of calls does so at once").
			withHandler(func() { s.focus = focusEntry }),
		escape,
		helpKey(),
		quitKey(),
	}
}

func (s *Scopes) filterKeys() []Key {
	return []Key{
		newKey("enter", "pick from these", "Keep the filter and go to the grid").
			boundTo("enter", "down", "tab").
			withHandler(func() { s.focus = focusGrid }),
		newKey("esc", "clear", "Show every scope again").withHandler(s.clearFilter),
		typingHelpKey(),
		typingQuitKey(),
	}
}

func (s *Scopes) entryKeys() []Key {
	return []Key{
		newKey("enter", "add", "Tick what was typed, separated by spaces or commas").withHandler(s.submitEntry),
		newKey("esc", "cancel", "Add nothing").withHandler(s.closeEntry),
		typingHelpKey(),
		typingQuitKey(),
	}
}

func (s *Scopes) callsKeys() []Key {
	return []Key{
		s.callsScroll.key(s.theme, "scroll"),
		newKey("esc", "close", "Go back to the grid").
			boundTo("esc", "c", "enter").
			withHandler(func() { s.focus = focusGrid }),
		helpKey(),
		quitKey(),
	}
}

func (s *Scopes) showCalls() {
	if len(s.grid()) > 0 {
		s.focus = focusCalls
		s.callsScroll = scroller{}
	}
}

// Update implements Step.
func (s *Scopes) Update(msg tea.KeyMsg) Action {
	s.entryErr = nil
	s.note = theme.Row{}
	action, matched := dispatch(s.Keys(), msg)
	if action == Next && !s.warned && len(planday.APIScopes(s.chosen)) == 0 {
		s.warned = true
		return None
	}
	s.warned = false
	if matched || s.focus == focusCalls {
		return action
	}

	if s.focus != focusGrid {
		s.editInput(msg)
	} else if isPaste(msg) {
		s.pasteOnGrid(msg)
	}
	return None
}

func (s *Scopes) editInput(msg tea.KeyMsg) {
	switch {
	case s.focus == focusEntry && fitsField(msg, isScopeList):
		s.entry, _ = s.entry.Update(msg)
	case s.focus == focusEntry:
		s.entryErr = refusePaste("a list of scopes")
	case fitsField(msg, isSearchTerm):
		s.filter, _ = s.filter.Update(msg)
		s.cursor = s.grid().find(func(scope planday.Scope) bool { return describes(s.filter.Value(), scope) })
	default:
		s.entryErr = refusePaste("a scope or a known call")
	}
}

func (s *Scopes) move(keyName string) { s.cursor = s.grid().move(s.cursor, keyName) }

// clearFilter keeps the cursor on its scope, which has another row in the whole grid.
func (s *Scopes) clearFilter() { s.Highlight([]string{s.grid().scopeAt(s.cursor).Name}) }

// Highlight shows the whole grid, with the cursor on the topmost of these scopes.
func (s *Scopes) Highlight(scopes []string) {
	s.focus = focusGrid
	s.filter.Reset()
	s.cursor = s.grid().find(func(scope planday.Scope) bool { return slices.Contains(scopes, scope.Name) })
}

func (s *Scopes) submitEntry() {
	s.addByName(s.entry.Value())
	if s.entryErr == nil {
		s.closeEntry()
	}
}

func (s *Scopes) closeEntry() {
	s.focus = focusGrid
	s.entry.Reset()
}

func (s *Scopes) addByName(list string) {
	scopes, err := config.ParseScopes(list)
	s.entryErr = err
	s.add(scopes)
}

func (s *Scopes) add(scopes []string) {
	s.chosen = append(s.chosen, planday.Difference(scopes, s.chosen)...)

	unlisted := planday.Difference(scopes, planday.ScopeNames())
	s.unlisted = append(s.unlisted, planday.Difference(unlisted, s.unlisted)...)
}

// remove unticks all but the required ones.
func (s *Scopes) remove(scopes []string) {
	s.chosen = planday.WithRequired(planday.Difference(s.chosen, scopes))
	s.fromSets = planday.Difference(s.fromSets, scopes)
}

func (s *Scopes) toggleScope() { s.toggle(s.grid().scopeAt(s.cursor)) }

func (s *Scopes) toggleRow() { s.toggle(s.grid().rowAt(s.cursor).cells...) }

// toggle ticks all the scopes, or unticks them if they all were.
func (s *Scopes) toggle(scopes ...planday.Scope) {
	var names []string
	for _, scope := range scopes {
		if scope.Name != "" {
			names = append(names, scope.Name)
		}
	}

	if len(planday.Difference(names, s.chosen)) > 0 {
		s.add(names)
	} else {
		s.remove(names)
	}
}
