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
	return []Key{
		h.scroll.key(h.theme, "scroll"),
		newKey("esc", "close help", "").boundTo("esc", "?", "f1", "q", "enter").withAction(Back),
	}
}

// Update implements Step.
func (h *Help) Update(msg tea.KeyMsg) Action {
	action, _ := dispatch(h.Keys(), msg)
	return action
}

// Layout implements Layouter.
func (h *Help) Layout(f Frame) { h.scroll = h.scroll.fit(h.page(f).body) }

// View implements Step.
func (h *Help) View(f Frame) []string { return h.page(f).view(f, h.scroll) }

func (h *Help) page(f Frame) page {
	top := []string{f.Title.Render("Keys on this screen"), ""}
	return newPage(f, top, f.render(h.rows...), nil)
}
