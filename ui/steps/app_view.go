package steps

import (
	"strings"

	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

const (
	redirectHint = "Register it with the app, exactly as it is written here."

	choiceLabelWidth = 29
	// minAppBody is the least number of lines that the form keeps when notes are shown below it.
	minAppBody = 4
)

// Layout implements Layouter.
func (a *App) Layout(f Frame) {
	for field := range a.inputs {
		a.inputs[field] = sizedField(f, a.inputs[field])
	}
	a.scroll = a.scroll.fit(a.page(f).body)
}

// View implements Step.
func (a *App) View(f Frame) []string { return a.page(f).view(f, a.scroll) }

func (a *App) page(f Frame) page {
	content := a.waysIn(f)
	if a.focus == idField {
		content.focus.first = 0 // Nothing else would bring the introduction back.
	}
	return content.page(f, f.truncate(f.render(a.notes...), f.Height-minAppBody))
}

func (a *App) waysIn(f Frame) form {
	title := theme.Heading("", "Which app are you connecting?")
	if a.like != "" {
		title = theme.Heading("", "Add a customer")
	}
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
	case a.like != "":
		return strings.TrimSpace("The app and the scopes are those of " + a.like + ". Change them for another app. " +
			a.issuerNote())
	case a.issuer != planday.Issuer:
		return a.issuerNote()
	default:
		return "An administrator creates the app in Planday, under " + planday.AccessPage +
			", and ticks its scopes there."
	}
}

func (a *App) issuerNote() string {
	if a.issuer == planday.Issuer {
		return ""
	}
	return "This signs in at " + a.issuer + ", and not at Planday."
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
