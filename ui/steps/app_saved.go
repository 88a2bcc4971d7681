package steps

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
)

// savedPerPage is how far page up and page down move among the saved connections.
const savedPerPage = 10

// SetSaved replaces the saved connections, and keeps the focus on the one that had it.
func (a *App) SetSaved(saved []Saved) { a.relist(saved, a.filter) }

func (a *App) relist(saved []Saved, filter string) {
	if len(saved) == 0 { // No list would be there to show the search.
		filter = ""
	}

	var focused string
	if a.isOnSaved() {
		focused = a.Chosen()
	}

	a.Saved = saved
	a.setFilter(filter)

	index := slices.IndexFunc(a.matches(), func(s Saved) bool { return s.Name == focused })
	if index >= 0 {
		a.setFocus(a.firstSaved() + index)
		return
	}
	a.pending = nil // It was about one that has gone.
	if len(saved) == 0 && a.focus >= a.firstSaved() {
		a.setFocus(idField) // The nearest item is a choice, which the next enter would take.
		return
	}
	a.setFocus(min(a.focus, a.itemCount()-1))
}

// ShowNotes puts rows under the list, until the next key.
func (a *App) ShowNotes(rows []theme.Row) { a.notes = rows }

// Chosen returns the saved connection for an OpenSaved, SelectSaved or RemoveSaved action.
func (a *App) Chosen() string { return a.matches()[a.focus-a.firstSaved()].Name }

// matches returns the saved connections that pass the filter.
func (a *App) matches() []Saved {
	if a.filter == "" {
		return a.Saved
	}
	return a.filtered
}

func (a *App) matchesNothing() bool { return a.filter != "" && len(a.filtered) == 0 }

func (a *App) setFilter(filter string) {
	a.filter = filter
	a.filtered = nil
	if filter != "" {
		a.filtered = search(a.Saved, filter)
	}
}

// savedKeys use ctrl, because plain letters go into the search.
func (a *App) savedKeys() []Key {
	askToRemove := func() { a.pending = &confirmation{question: removalQuestion(a.Chosen()), action: RemoveSaved} }
	return []Key{
		newKey("enter", "open", "Open this saved connection; type to search them").withAction(OpenSaved),
		newKey("ctrl+s", "make default", "Select it for the commands that name no profile").withAction(SelectSaved),
		newKey("ctrl+x", "remove", "Delete it here without revoking its token, after asking").
			boundTo("ctrl+x", "delete").
			withHandler(askToRemove),
		newKey("pgup/pgdown", helpOnly, "Move ten at a time").boundTo("pgup", "pgdown").withKeyHandler(a.turnPage),
	}
}

func (a *App) turnPage(msg tea.KeyMsg) {
	if msg.Type == tea.KeyPgUp {
		a.setFocus(max(a.focus-savedPerPage, a.firstSaved()))
	} else {
		a.setFocus(min(a.focus+savedPerPage, a.itemCount()-1))
	}
}

func (a *App) editFilter(msg tea.KeyMsg) {
	if msg.Type == tea.KeyBackspace && a.filter != "" {
		runes := []rune(a.filter)
		a.searchFor(string(runes[:len(runes)-1]))
		return
	}
	if len(a.Saved) == 0 || len(msg.Runes) == 0 {
		return
	}

	filter := a.filter + string(msg.Runes)
	if mayBeSecret(msg) && len(search(a.Saved, filter)) == 0 { // The title would show it.
		a.notes = []theme.Row{theme.Paragraph(diagnose.Warn, "No saved connection matches what was pasted.")}
		return
	}
	a.searchFor(filter)
}

// searchFor moves the focus to the first match or, if there is none, to the search itself.
func (a *App) searchFor(filter string) {
	a.setFilter(filter)
	a.setFocus(a.firstSaved())
}
