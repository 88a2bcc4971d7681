package steps

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/theme"
)

// Tabs shows scrolling pages under a row of titles. It is all of the inspect view, and most of Result and Problem.
type Tabs struct {
	theme    *theme.Theme
	tabs     []tab
	tabIndex int
	reveal   bool

	// The keys of the screen that these tabs are part of, listed before and after the tabs' own.
	leadingKeys  []Key
	trailingKeys []Key
	firstTabKeys []Key // They lead, on the first tab alone.
	pending      *confirmation
}

// NewTabs returns a screen of nothing but tabs.
func NewTabs(t *theme.Theme, tabs []theme.Tab) *Tabs {
	quit := newKey("esc", "quit", "Quit; q does too").boundTo("esc", "q").withAction(Quit)
	screen := &Tabs{theme: t, trailingKeys: []Key{helpKey(), quit}}
	if len(tabs) > 0 {
		screen.Set(tabs)
	}
	return screen
}

// Set replaces the content and keeps the user's place.
func (t *Tabs) Set(tabs []theme.Tab) { t.set(pagesOf(t.theme, tabs...)) }

func (t *Tabs) set(tabs []tab) {
	for _, newer := range tabs {
		redrawn, isRedrawn := newer.(redrawnTab)
		older := slices.IndexFunc(t.tabs, func(older tab) bool { return older.title() == newer.title() })
		if isRedrawn && older >= 0 {
			redrawn.takePlace(t.tabs[older])
		}
	}
	t.tabs = tabs
	t.selectTab(min(t.tabIndex, len(tabs)-1))
}

func (t *Tabs) current() tab { return t.tabs[t.tabIndex] }

func (t *Tabs) turnTo(wanted tab) { t.selectTab(slices.Index(t.tabs, wanted)) }

// Copied returns the text for a Copy action.
func (t *Tabs) Copied() string { return t.current().copied() }

// selectTab ignores a tab that does not exist.
func (t *Tabs) selectTab(index int) {
	if index < 0 || index >= len(t.tabs) {
		return
	}
	t.tabIndex = index
	t.current().show(t.reveal)
}

func (t *Tabs) switchTab(msg tea.KeyMsg) {
	switch name := msg.String(); name {
	case "left", "h", "shift+tab":
		t.selectTab(wrapIndex(t.tabIndex-1, len(t.tabs)))
	case "right", "l", "tab":
		t.selectTab(wrapIndex(t.tabIndex+1, len(t.tabs)))
	default: // A digit.
		t.selectTab(int(name[0] - '1'))
	}
}

func (t *Tabs) setReveal(reveal bool) {
	t.reveal = reveal
	t.current().show(reveal)
}

// wrapIndex brings an index that has stepped off one end of a list round to the other.
func wrapIndex(index, length int) int { return (index + length) % length }

// Keys implements Step.
func (t *Tabs) Keys() []Key {
	if t.pending != nil {
		return t.pending.keys(func() { t.pending = nil })
	}

	own := t.current().keys()
	var switchKeys []Key
	if len(t.tabs) > 1 {
		switchKeys = []Key{t.switchKey()}
	}
	if typing, hasField := t.current().(typingTab); hasField && typing.isTyping() {
		return own
	}
	leading := withoutKeys(t.leadingKeys, own)
	if t.tabIndex == 0 {
		leading = append(withoutKeys(leading, t.firstTabKeys), t.firstTabKeys...)
	}
	reveal := []Key{revealKey(t.reveal, t.setReveal)}
	return slices.Concat(leading, switchKeys, own, reveal, withoutKeys(t.trailingKeys, own))
}

// withoutKeys leaves out those that are shown under the same label as one that is taken.
func withoutKeys(keys, taken []Key) []Key {
	return slices.DeleteFunc(slices.Clone(keys), func(k Key) bool {
		return slices.ContainsFunc(taken, func(own Key) bool { return own.Help().Key == k.Help().Key })
	})
}

func (t *Tabs) switchKey() Key {
	return newKey(t.theme.Across, "tabs", "Turn to another tab; tab and the digits do too").
		boundTo("left", "right", "h", "l", "tab", "shift+tab", "1", "2", "3", "4", "5", "6", "7", "8", "9").
		withKeyHandler(t.switchTab)
}

// Update implements Step.
func (t *Tabs) Update(msg tea.KeyMsg) Action {
	if typing, ok := t.current().(typingTab); ok && t.pending == nil {
		return typing.update(t.Keys(), msg)
	}
	action, _ := dispatch(t.Keys(), msg)
	return action
}

// Layout implements Layouter.
func (t *Tabs) Layout(f Frame) { t.current().layout(t.withQuestion(f), t.titles(f)) }

// View implements Step.
func (t *Tabs) View(f Frame) []string { return t.current().view(t.withQuestion(f), t.titles(f)) }

// withQuestion puts a question that waits for its answer in place of the frame's notice.
func (t *Tabs) withQuestion(f Frame) Frame {
	if t.pending != nil {
		f.Notice = t.pending.row()
	}
	return f
}

// titles returns the row of titles, and the rule that underlines the chosen one.
func (t *Tabs) titles(f Frame) []string {
	titles := make([]string, len(t.tabs))
	for i, tab := range t.tabs {
		if i == t.tabIndex {
			titles[i] = f.Shapes.Accent.Render("[") + f.Title.Render(tab.title()) + f.Shapes.Accent.Render("]")
		} else {
			titles[i] = f.Dim.Render(" " + tab.title() + " ")
		}
	}

	before := lipgloss.Width(strings.Join(titles[:t.tabIndex], "")) + t.tabIndex
	chosen := lipgloss.Width(titles[t.tabIndex])
	after := max(f.innerWidth()-before-chosen, 0)
	rule := f.Shapes.Dim.Render(strings.Repeat(f.Rule, before)) +
		f.Shapes.Accent.Render(strings.Repeat(f.Underline, chosen)) +
		f.Shapes.Dim.Render(strings.Repeat(f.Rule, after))
	return []string{strings.Join(titles, " "), rule}
}
