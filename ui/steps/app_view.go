package steps

import (
	"fmt"

	"github.com/charmbracelet/bubbles/textinput"
	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

const (
	pointerWidth   = 2 // The pointer and the space after it.
	barWidth       = 2 // The bar before a field, and the space after it.
	maxFieldWidth  = 72
	savedNameWidth = 20
)

// Layout implements Layouter.
func (a *App) Layout(f Frame) {
	for field := range a.inputs {
		a.inputs[field] = a.sizedInput(f, field)
	}
	a.scroll = a.scroll.fit(a.page(f).body)
}

// View implements Step.
func (a *App) View(f Frame) []string { return a.page(f).view(f, a.scroll) }

func (a *App) page(f Frame) page {
	lines := f.render(theme.Heading("", "Which app are you connecting?"), theme.Muted(a.intro()), theme.Row{})

	var focus lineRange
	for i, item := range a.items(f) {
		pointer := ""
		if i == a.focus {
			pointer = f.Title.Render(f.Pointer)
			focus = lineRange{first: len(lines), last: len(lines) + len(item) - 1}
		}
		lines = append(lines, theme.Hang(theme.Pad(pointer, pointerWidth), item)...)

		if i == demoButton && len(a.Saved) > 0 {
			lines = append(lines, "", f.Bold.PaddingLeft(pointerWidth).Render(f.Text(a.savedTitle())))
		}
	}
	if a.focus == idField {
		focus.first = 0 // Nothing else would bring the introduction back.
	}

	p := newPage(f, nil, lines, nil)
	p.body.focus = &focus
	return p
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

// items returns the lines of everything that can have the focus, in its order.
func (a *App) items(f Frame) [][]string {
	items := [][]string{
		a.fieldView(f, idField, "App ID", "Shown beside the app on the API Access page."),
		a.fieldView(f, redirectField, "Redirect URL", "Register it with the app, exactly as it is written here."),
	}
	if a.inDemo {
		return items
	}

	demo := f.Bold.Render("Try the demo") + "  " + f.Dim.Render("No account, no network, nothing saved.")
	items = append(items, []string{demo})
	for _, saved := range a.matches() {
		items = append(items, []string{theme.Pad(f.Text(saved.Name), savedNameWidth) + "  " + f.Text(saved.Portal)})
	}
	return items
}

func (a *App) savedTitle() string {
	if a.filter == "" {
		return "Saved connections"
	}
	return fmt.Sprintf("Saved connections: %d of %d match %s", len(a.matches()), len(a.Saved), text.Quote(a.filter))
}

func fieldWidth(f Frame) int { return min(f.innerWidth()-pointerWidth-barWidth, maxFieldWidth) }

func (a *App) sizedInput(f Frame, field int) textinput.Model {
	return resizeInput(a.inputs[field], fieldWidth(f)-1) // The cursor takes the last column.
}

func (a *App) fieldView(f Frame, field int, label, hint string) []string {
	width := fieldWidth(f)
	input := a.sizedInput(f, field)
	value := input.View()
	if safe := f.Text(input.Value()); safe != input.Value() { // The input would draw it unescaped.
		value = ansi.TruncateLeft(safe, ansi.StringWidth(safe)-width, "")
	}

	bar := f.Dim
	if field == a.focus {
		bar = f.Accent
	}
	below := theme.Muted(hint)
	if err := a.errs[field]; err != nil {
		bar = f.Bad
		below = theme.Paragraph(diagnose.Fail, diagnose.Explain(err).Brief())
	}

	lines := []string{f.Bold.Render(label), bar.Render(f.Bar) + " " + f.Fit(value, width)}
	lines = append(lines, f.Render([]theme.Row{below}, f.innerWidth()-pointerWidth)...)
	return append(lines, "")
}
