package steps

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/theme"
)

// Help explains every key of another screen.
type Help struct {
	theme  *theme.Theme
	rows   []theme.Row
	scroll scroller
}

// NewHelp returns the help for a screen as it is now.
func NewHelp(t *theme.Theme, of Step) *Help {
	h := &Help{theme: t}
	for _, k := range of.Keys() {
		h.rows = append(h.rows, theme.Field(k.Help().Key, k.About))
	}
	return h
}

// Keys implements Step.
func (h *Help) Keys() []Key {
	return []Key{bind("esc", "close", "", "esc", "?", "f1", "q", "enter").emits(Back), h.scroll.key(h.theme, "scroll")}
}

// Update implements Step.
func (h *Help) Update(msg tea.KeyMsg) Action {
	action, _ := press(h.Keys(), msg)
	return action
}

// View implements Step.
func (h *Help) View(f Frame) []string {
	return f.page([]string{f.Bold.Render("Keys on this screen"), ""},
		func(height int) []string { return h.scroll.view(f.Theme, f.render(h.rows...), height) }, nil)
}
