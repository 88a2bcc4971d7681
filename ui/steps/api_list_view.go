package steps

import (
	"slices"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

const (
	methodWidth = 7 // DELETE and a space.
	markWidth   = 2
	chipWidth   = 2 // A space on each side of the call.
	// The scopes' column gets the width divided by this, and the paths get the rest.
	scopesColumnShare = 3
	maxPathWidth      = 82 // The longest there is.

	callDetailLines    = 3
	minHeightForDetail = 16
	guessMark          = " *"
)

func (l *callList) layout(f Frame, titles []string) {
	l.search = sizedPromptInput(f, l.search)
	l.scroll = l.scroll.fit(l.page(f, titles).body)
}

func (l *callList) page(f Frame, titles []string) page {
	if l.searching && l.refused {
		f.Notice = theme.Paragraph(diagnose.Fail, text.Sentence(refusePaste("a scope or a known call").Error()))
	}

	var content form
	for i, entry := range l.entries {
		var lines []string
		if entry.heading != "" {
			lines = append(lines, groupHeading(f, entry))
		}
		content.add(i == l.index, append(lines, l.line(f, entry, i == l.index && !l.searching))...)
	}
	if len(l.entries) == 0 {
		content.add(false, f.Dim.Render("No known call matches, though Planday may have one. Press esc to see all."))
	}

	p := newPage(f, slices.Concat(titles, []string{l.subtitle(f)}), content.lines, l.detail(f))
	p.body.focus = &content.focus
	p.body.ruleWidth = f.innerWidth()
	p.body.footnote = "* The scope is a guess."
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
		return f.Dim.Render(callsCaveat + " Press t to try the granted scopes.")
	}
}

// callColumns returns the widths of the paths and of the scopes, which are the same for every call.
func callColumns(f Frame) (pathWidth, scopesWidth int) {
	room := f.innerWidth() - markWidth - pointerWidth - methodWidth - chipWidth
	pathWidth = min(room-f.innerWidth()/scopesColumnShare, maxPathWidth)
	return pathWidth, room - pathWidth
}

func groupHeading(f Frame, first callEntry) string {
	heading := f.Label.Render(first.heading)
	if first.status != diagnose.Fail {
		return heading
	}
	_, scopesWidth := callColumns(f)
	return theme.Pad(heading, f.innerWidth()-scopesWidth) + f.Label.Render("Missing scope")
}

func (l *callList) line(f Frame, entry callEntry, focused bool) string {
	pathWidth, scopesWidth := callColumns(f)
	path := entry.operation.Path
	scopes, isGuess := view.DecidingScopes(entry.operation, l.granted)
	if isGuess {
		scopes = f.Fit(scopes, scopesWidth-len(guessMark)) + guessMark
	} else {
		scopes = f.Fit(scopes, scopesWidth)
	}

	call := theme.Pad(entry.operation.Method, methodWidth) + f.KeepEnd(path, pathWidth)
	call = listEntry(f, f.Base, call, focused, methodWidth+pathWidth+chipWidth)
	return f.Mark(entry.status) + " " + call + f.Dim.Render(scopes)
}

// detail describes the highlighted call in the same number of lines for each, so that the list keeps still.
func (l *callList) detail(f Frame) []string {
	if f.Height < minHeightForDetail || len(l.entries) == 0 {
		return nil
	}
	rows := view.OperationRows(l.current().operation)

	lines := make([]string, callDetailLines)
	copy(lines, f.truncate(f.render(rows...), callDetailLines))
	return lines
}
