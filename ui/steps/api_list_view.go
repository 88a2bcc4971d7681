package steps

import (
	"slices"

	"github.com/charmbracelet/lipgloss"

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
	pathWidth := max(room-methodWidth-len(note)-chipWidth, minPathWidth)
	path = keepEnd(f, path, pathWidth)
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
