package steps

import tea "github.com/charmbracelet/bubbletea"

// tab is one part of a Tabs screen. For one that only shows rows or a table, give a theme.Tab to pagesOf.
type tab interface {
	title() string
	// show is called when the tab comes into view, and when secrets are revealed or hidden.
	show(reveal bool)
	// keys lists the tab's own keys. They win over those of its screen.
	keys() []Key
	// copied returns the text for a Copy action.
	copied() string
	// layout and view are those of a Step, under the row of titles.
	layout(f Frame, titles []string)
	view(f Frame, titles []string) []string
}

// typingTab is a tab that has a text field.
type typingTab interface {
	// isTyping reports whether letters go into the field now, so that only the tab's own keys work.
	isTyping() bool
	// update takes every message, with the keys that work now.
	update(keys []Key, msg tea.KeyMsg) Action
}

// redrawnTab is a tab that is made anew whenever its content changes.
type redrawnTab interface {
	// takePlace goes on from where the user was in the older tab of the same title.
	takePlace(older tab)
}
