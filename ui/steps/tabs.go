package steps

import (
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/theme"
)

// Tabs shows scrolling pages under a row of titles. It is all of the inspect view, and most of Result and Problem.
type Tabs struct {
	theme     *theme.Theme
	tabs      []theme.Tab
	tabIndex  int
	pageIndex int
	reveal    bool
	scroll    scroller    // Of a page of rows.
	cursor    tableCursor // Of a page with a table.

	content theme.Page // The chosen page, kept so that Keys and View need not draw it again.
	drawnAt time.Time

	// The keys of the screen that these tabs are part of, listed before and after the tabs' own.
	leadingKeys  []Key
	trailingKeys []Key
	pending      *confirmation
}

// NewTabs returns a screen of nothing but tabs.
func NewTabs(t *theme.Theme, tabs []theme.Tab) *Tabs {
	quit := newKey("q", "quit", "Quit").boundTo("q", "esc").withAction(Quit).asEssential()
	screen := &Tabs{theme: t, trailingKeys: []Key{helpKey(), quit}}
	if len(tabs) > 0 {
		screen.Set(tabs)
	}
	return screen
}

// Set replaces the content and keeps the user's place.
func (t *Tabs) Set(tabs []theme.Tab) {
	t.tabs = tabs
	t.tabIndex = min(t.tabIndex, len(tabs)-1)
	t.pageIndex = min(t.pageIndex, t.pageCount()-1)
	t.content = t.draw(t.drawnAt)
	t.cursor.index = clampIndex(t.cursor.index, len(t.content.Table.Entries))
}

func (t *Tabs) turnTo(id theme.TabID) {
	t.selectTab(slices.IndexFunc(t.tabs, func(tab theme.Tab) bool { return tab.ID == id }))
}

// Copied returns the text for a Copy action.
func (t *Tabs) Copied() string { return t.content.Copy }

func (t *Tabs) pageCount() int { return max(t.tabs[t.tabIndex].Pages, 1) }

func (t *Tabs) draw(now time.Time) theme.Page {
	return t.tabs[t.tabIndex].Draw(t.pageIndex, now, t.reveal)
}

// selectTab ignores a tab that does not exist.
func (t *Tabs) selectTab(index int) {
	if index < 0 || index >= len(t.tabs) {
		return
	}
	t.tabIndex = index
	t.selectPage(0)
}

func (t *Tabs) selectPage(index int) {
	t.pageIndex = index
	t.scroll = scroller{}
	t.cursor = tableCursor{}
	t.content = t.draw(t.drawnAt)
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

func (t *Tabs) switchPage(msg tea.KeyMsg) {
	step := 1
	if msg.String() == "N" {
		step = -1
	}
	t.selectPage(wrapIndex(t.pageIndex+step, t.pageCount()))
}

func (t *Tabs) toggleReveal() {
	before := t.content.Table.Entries
	t.reveal = !t.reveal
	t.content = t.draw(t.drawnAt)
	if t.reveal && t.hasTable() {
		t.cursor.selectRevealed(before, t.content.Table.Entries)
	}
}

func (t *Tabs) hasTable() bool { return len(t.content.Table.Entries) > 0 }

// wrapIndex brings an index that has stepped off one end of a list round to the other.
func wrapIndex(index, length int) int { return (index + length) % length }

// confirmFirst returns a key that holds k's action back until the user has said yes.
func (t *Tabs) confirmFirst(k Key, question string) Key {
	pending := &confirmation{question: question, action: k.action}
	return k.withAction(None).withHandler(func() { t.pending = pending })
}

// Keys implements Step.
func (t *Tabs) Keys() []Key {
	if t.pending == nil {
		return slices.Concat(t.leadingKeys, t.tabKeys(), t.trailingKeys)
	}
	return t.pending.keys(func() { t.pending = nil })
}

func (t *Tabs) tabKeys() []Key {
	var keys []Key
	if len(t.tabs) > 1 {
		keys = append(keys, t.switchKey())
	}
	if t.hasTable() {
		keys = append(keys, t.cursor.keys(t.theme, t.content.Table)...)
	} else {
		keys = append(keys, t.scroll.key(t.theme, helpOnly)) // The page says when there is more.
	}
	if t.pageCount() > 1 {
		keys = append(keys, newKey("n", "next", "Choose the next one in this tab; N the previous").
			boundTo("n", "N").
			withKeyHandler(t.switchPage))
	}
	if t.content.Copy != "" {
		keys = append(keys, newKey("c", "copy "+t.content.CopyName, "Copy what this tab is about").withAction(Copy))
	}
	return append(keys, t.revealKey())
}

func (t *Tabs) switchKey() Key {
	return newKey(t.theme.Across, "tabs", "Turn to another tab; tab and the digits do too").
		boundTo("left", "right", "h", "l", "tab", "shift+tab", "1", "2", "3", "4", "5", "6", "7", "8").
		withKeyHandler(t.switchTab)
}

func (t *Tabs) revealKey() Key {
	verb := "reveal"
	if t.reveal {
		verb = "hide"
	}
	return newKey("v", verb, "Reveal or hide the tokens").withHandler(t.toggleReveal)
}

// Update implements Step.
func (t *Tabs) Update(msg tea.KeyMsg) Action {
	action, _ := dispatch(t.Keys(), msg)
	return action
}

// Layout implements Layouter.
func (t *Tabs) Layout(f Frame) {
	t.content = t.contentAt(f.Now)
	t.drawnAt = f.Now
	if t.hasTable() {
		t.cursor = t.table(f).tableCursor
	} else {
		t.scroll = t.scroll.fit(t.page(f).body)
	}
}

// View implements Step.
func (t *Tabs) View(f Frame) []string {
	if t.hasTable() {
		return t.table(f).lines()
	}
	return t.page(f).view(f, t.scroll)
}

func (t *Tabs) contentAt(now time.Time) theme.Page {
	if now.Equal(t.drawnAt) {
		return t.content
	}
	return t.draw(now)
}

// withQuestion puts a question that waits for its answer in place of the frame's notice.
func (t *Tabs) withQuestion(f Frame) Frame {
	if t.pending != nil {
		f.Notice = t.pending.row()
	}
	return f
}

func (t *Tabs) page(f Frame) page {
	f = t.withQuestion(f)
	return newPage(f, t.titles(f), f.render(t.contentAt(f.Now).Rows...), nil)
}

func (t *Tabs) table(f Frame) tableView {
	return newTableView(t.withQuestion(f), t.titles(f), t.contentAt(f.Now).Table, t.cursor)
}

// titles returns the row of titles, and the rule that underlines the chosen one.
func (t *Tabs) titles(f Frame) []string {
	titles := make([]string, len(t.tabs))
	for i, tab := range t.tabs {
		if i == t.tabIndex {
			titles[i] = f.Shapes.Accent.Render("[") + f.Title.Render(tab.Title) + f.Shapes.Accent.Render("]")
		} else {
			titles[i] = f.Dim.Render(" " + tab.Title + " ")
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
