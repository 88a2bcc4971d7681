package steps

import (
	"fmt"

	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

const (
	redirectHint = "Register it with the app, exactly as it is written here."

	choiceLabelWidth = 29
	minSavedRows     = 3
	// minAppBody is the least number of lines that the form keeps when notes are shown below it.
	minAppBody = 4
)

// Layout implements Layouter.
func (a *App) Layout(f Frame) {
	for field := range a.inputs {
		a.inputs[field] = sizedField(f, a.inputs[field])
	}
	p, firstShown := a.page(f)
	a.firstShown = firstShown
	a.scroll = a.scroll.fit(p.body)
}

// View implements Step.
func (a *App) View(f Frame) []string {
	p, _ := a.page(f)
	return p.view(f, a.scroll)
}

// page draws only the saved connections that there is room for, and says which is the first.
func (a *App) page(f Frame) (p page, firstShown int) {
	if a.pending != nil {
		f.Notice = a.pending.row()
	}
	notes := f.truncate(f.render(a.notes...), f.Height-minAppBody)

	content := a.waysIn(f)
	if len(a.Saved) > 0 {
		content.add(false, "")
		room := content.page(f, notes).body.height - len(content.lines) - 1 // The title takes a line.
		firstShown = a.addSaved(f, &content, max(room, minSavedRows))
	}
	if a.focus == idField {
		content.focus.first = 0 // Nothing else would bring the introduction back.
	}
	return content.page(f, notes), firstShown
}

func (a *App) waysIn(f Frame) form {
	title := theme.Heading("", "Which app are you connecting?")
	content := form{lines: f.render(title, theme.Muted(a.intro()), theme.Row{})}
	content.addField(f, a.fieldView(f, idField, "App ID", appIDHint))
	content.addField(f, a.fieldView(f, redirectField, "Redirect URL", redirectHint))

	for i, c := range a.choices {
		focused := a.focus == fieldCount+i
		content.add(focused, listEntry(f, f.Bold, c.label, focused, choiceLabelWidth)+f.Dim.Render(c.hint))
	}
	return content
}

func (a *App) intro() string {
	switch {
	case a.inDemo:
		return "This is the demo. A sandbox on this machine stands in for Planday, and its app is filled in. " +
			"Press enter, or change a value to see it refused."
	case a.issuer != planday.Issuer:
		return "This signs in at " + a.issuer + ", and not at Planday."
	default:
		return "An administrator creates the app in Planday, under " + planday.AccessPage +
			", and ticks its scopes there."
	}
}

func (a *App) fieldView(f Frame, field int, label, hint string) fieldView {
	return fieldView{
		label:   label,
		hint:    hint,
		value:   inputView(f, a.inputs[field]),
		focused: field == a.focus,
		err:     a.errs[field],
	}
}

// addSaved adds the title and at most count connections, scrolled no further than the focus needs.
func (a *App) addSaved(f Frame, content *form, count int) (first int) {
	matches := a.matches()
	focus := a.focus - a.firstSaved()
	if a.isOnSaved() {
		first = min(a.firstShown, focus, max(len(matches)-count, 0))
		first = max(first, focus-count+1)
	}
	shown := matches[first:min(first+count, len(matches))]

	onTitle := a.isOnEmptySearch()
	content.add(onTitle, withPointer(f, onTitle, a.savedTitle(f, first, len(shown)))...)
	for i, line := range savedLines(f, shown, focus-first) {
		content.add(i == focus-first, line)
	}
	return first
}

func (a *App) savedTitle(f Frame, first, shown int) string {
	var detail string
	if a.filter != "" {
		detail = fmt.Sprintf("%d of %d match %s", len(a.matches()), len(a.Saved), text.Quote(a.filter))
	} else if shown < len(a.Saved) {
		detail = fmt.Sprintf("%d to %d of %d; type in the list to search", first+1, first+shown, len(a.Saved))
	}
	return theme.Pad(f.Bold.Render("Saved connections"), choiceLabelWidth) + f.Dim.Render(f.Text(detail))
}
