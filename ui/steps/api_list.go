package steps

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// callEntry is a line of the list of calls.
type callEntry struct {
	operation planday.Operation
	status    diagnose.Status
	heading   string // Of the group that it begins, if it does.
}

// isGoodFirstCall reports whether enter sends the call at once, and it should succeed.
func (e callEntry) isGoodFirstCall() bool {
	request := view.Request{Operation: e.operation}
	return e.status == diagnose.Pass && request.IsGet() && !takesValues(request) && !e.operation.Personal
}

// callList is the calls that a token unlocks and those that it does not.
type callList struct {
	theme     *theme.Theme
	granted   []string
	isRevoked bool
	entries   []callEntry
	index     int
	search    textinput.Model
	searching bool
	refused   bool // The last paste did not fit the search.
	scroll    scroller
}

func newCallList(t *theme.Theme) callList {
	return callList{theme: t, search: newSearchInput(t, "a path, a scope or a word")}
}

func (l *callList) present(s Standing) {
	isNew := !slices.Equal(l.granted, s.Granted)
	l.granted = s.Granted
	l.isRevoked = s.isRevoked()
	l.rebuild()
	if isNew {
		l.index = max(slices.IndexFunc(l.entries, callEntry.isGoodFirstCall), 0)
	}
}

func (l *callList) rebuild() {
	l.entries = nil
	for _, group := range view.CallGroups(l.granted, l.search.Value()) {
		first := len(l.entries)
		for _, operation := range group.Operations {
			l.entries = append(l.entries, callEntry{operation: operation, status: group.Status})
		}
		l.entries[first].heading = fmt.Sprintf("%s: %d", group.Title, len(group.Operations))
	}
	l.index = clampIndex(l.index, len(l.entries))
}

// current returns the zero entry if the list is empty.
func (l *callList) current() callEntry {
	if len(l.entries) == 0 {
		return callEntry{}
	}
	return l.entries[l.index]
}

func (l *callList) keys() []Key {
	keys := []Key{
		newKey("/", "search", "Search by path, scope or word").withHandler(l.beginSearch).asEssential(),
		newKey(l.theme.UpDown, helpOnly, "Move; page up, page down, home and end go further").
			boundTo("up", "down", "k", "j", "pgup", "pgdown", "home", "end").
			withKeyHandler(l.move),
		newKey("n", helpOnly, "Go to the next group of calls").withHandler(l.nextGroup),
	}
	if l.search.Value() != "" {
		keys = append(keys, l.clearKey())
	}
	return keys
}

func (l *callList) beginSearch() {
	l.searching = true
	l.refused = false
}

func (l *callList) searchKeys() []Key {
	return []Key{
		newKey("enter", "pick from these", "Keep the search and go to the list").
			boundTo("enter", "down", "tab").
			withHandler(func() { l.searching = false }),
		l.clearKey(),
		typingHelpKey(),
		typingQuitKey(),
	}
}

func (l *callList) clearKey() Key {
	return newKey("esc", "clear", "Show every call again").withHandler(func() {
		l.searching = false
		l.search.Reset()
		l.index = 0
		l.rebuild()
	})
}

func (l *callList) move(msg tea.KeyMsg) { l.index = movedIndex(l.index, len(l.entries), msg.String()) }

// nextGroup scrolls the group's heading to the top, so that what is in it shows.
func (l *callList) nextGroup() {
	for step := 1; step <= len(l.entries); step++ {
		index := wrapIndex(l.index+step, len(l.entries))
		if l.entries[index].heading != "" {
			l.index = index
			l.scroll.viewport.GotoBottom()
			return
		}
	}
}

// edit adds text to the search. Several keys that arrive at once also start a search.
func (l *callList) edit(msg tea.KeyMsg) {
	typedFast := isPaste(msg) && !msg.Paste
	if !l.searching && typedFast && msg.Runes[0] == '/' {
		l.searching = true
		msg.Runes = msg.Runes[1:]
	}
	l.refused = l.searching && !fitsField(msg, isSearchTerm)
	if l.searching && !l.refused {
		l.search, _ = l.search.Update(msg)
		l.index = 0
		l.rebuild()
	}
}
