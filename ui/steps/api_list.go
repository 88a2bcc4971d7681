package steps

import (
	"fmt"
	"slices"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

const (
	methodWidth = 7 // DELETE and a space.
	markWidth   = 2
	// The scopes start halfway across, unless a path is so long that it pushes them on.
	scopesColumnShare = 2
	minPathWidth      = 20
	callDetailLines   = 3
)

// callEntry is a line of the list of calls.
type callEntry struct {
	operation planday.Operation
	status    diagnose.Status
	heading   string // Of the group that it begins, if it does.
	isLesson  bool
}

// callList is the calls that a token unlocks and those that it does not.
type callList struct {
	theme      *theme.Theme
	granted    []string
	isRevoked  bool
	withLesson bool
	entries    []callEntry
	index      int
	search     textinput.Model
	searching  bool
	scroll     scroller
}

func newCallList(t *theme.Theme) callList {
	return callList{theme: t, search: newSearchInput(t, "a path, a scope or a word")}
}

func (l *callList) present(s Standing) {
	l.granted = s.Granted
	l.isRevoked = s.isRevoked()
	l.rebuild()
}

func (l *callList) rebuild() {
	l.entries = nil
	if l.withLesson && l.search.Value() == "" {
		l.entries = append(l.entries, lessonEntry())
	}
	for _, group := range view.CallGroups(l.granted, l.search.Value()) {
		first := len(l.entries)
		for _, operation := range group.Operations {
			l.entries = append(l.entries, callEntry{operation: operation, status: group.Status})
		}
		l.entries[first].heading = fmt.Sprintf("%s: %d", group.Title, len(group.Operations))
	}
	l.moveTo(l.index)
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
		newKey("/", "search", "Search by path, scope or word").withHandler(func() { l.searching = true }).asEssential(),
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
	return newKey("esc", "clear", "Show every call again").asEssential().withHandler(func() {
		l.searching = false
		l.search.Reset()
		l.index = 0
		l.rebuild()
	})
}

func (l *callList) move(msg tea.KeyMsg) {
	switch msg.String() {
	case "up", "k":
		l.moveTo(l.index - 1)
	case "down", "j":
		l.moveTo(l.index + 1)
	case "pgup":
		l.moveTo(l.index - rowsPerPage)
	case "pgdown":
		l.moveTo(l.index + rowsPerPage)
	case "home":
		l.moveTo(0)
	case "end":
		l.moveTo(len(l.entries) - 1)
	}
}

func (l *callList) moveTo(index int) { l.index = max(min(index, len(l.entries)-1), 0) }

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

// edit takes text for the search, which keys that came all at once can begin too.
func (l *callList) edit(msg tea.KeyMsg) {
	typedFast := isPaste(msg) && !msg.Paste
	if !l.searching && typedFast && msg.Runes[0] == '/' {
		l.searching = true
		msg.Runes = msg.Runes[1:]
	}
	if l.searching {
		l.search, _ = l.search.Update(msg)
		l.index = 0
		l.rebuild()
	}
}

func (l *callList) layout(f Frame, titles []string) {
	l.search = sizedPromptInput(f, l.search)
	l.scroll = l.scroll.fit(l.page(f, titles).body)
}

func (l *callList) page(f Frame, titles []string) page {
	var content form
	for i, entry := range l.entries {
		var lines []string
		if entry.heading != "" {
			lines = append(lines, f.Label.Render(entry.heading))
		}
		content.add(i == l.index, append(lines, l.line(f, entry, i == l.index && !l.searching))...)
	}
	if len(l.entries) == 0 {
		content.add(false, f.Dim.Render("No known call matches, though Planday may have one. Press esc to see all."))
	}

	p := newPage(f, slices.Concat(titles, []string{l.subtitle(f)}), content.lines, l.detail(f))
	p.body.focus = &content.focus
	return p
}

func (l *callList) subtitle(f Frame) string {
	switch {
	case l.searching:
		return promptView(f, "Search:", l.search)
	case l.search.Value() != "":
		return f.Label.Render("Search: ") + f.Text(l.search.Value())
	case l.isRevoked:
		return f.Dim.Render(revokedNote)
	default:
		return f.Dim.Render(callsCaveat + " Press p to probe the granted scopes.")
	}
}

func (l *callList) line(f Frame, entry callEntry, focused bool) string {
	path := entry.operation.Path
	note := view.ScopeNote(entry.operation, l.granted)
	if entry.isLesson {
		path += "?special=Ssn"
		note = "see what " + lessonScope + " changes"
	}

	const chipWidth = 2 // A space on each side of the call.
	room := f.innerWidth() - markWidth - pointerWidth
	path = keepEnd(f, path, max(room-methodWidth-len(note)-chipWidth, minPathWidth))
	call := theme.Pad(entry.operation.Method, methodWidth) + path

	width := min(f.innerWidth()/scopesColumnShare+methodWidth, room-len(note))
	width = max(width, lipgloss.Width(call)+chipWidth)
	return f.Mark(entry.status) + " " + listEntry(f, f.Base, call, focused, width) + f.Dim.Render(note)
}

// keepEnd shortens a path from its start, as its end is what tells it from its neighbours.
func keepEnd(f Frame, path string, width int) string {
	if len(path) <= width {
		return path
	}
	return f.Ellipsis + path[len(path)-width+lipgloss.Width(f.Ellipsis):]
}

// detail describes the highlighted call in the same number of lines for each, so that the list keeps still.
func (l *callList) detail(f Frame) []string {
	if f.Height < minHeightForRule || len(l.entries) == 0 {
		return nil
	}
	rows := view.OperationRows(l.current().operation)
	if l.current().isLesson {
		rows = lessonDescription()
	}

	lines := make([]string, callDetailLines)
	copy(lines, f.truncate(f.render(rows...), callDetailLines))
	return append([]string{f.horizontalRule()}, lines...)
}
