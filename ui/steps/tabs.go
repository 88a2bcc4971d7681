package steps

import (
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
)

// Tabs shows scrolling pages under a row of titles. It is all of the inspect view, and most of Result and Problem.
type Tabs struct {
	theme  *theme.Theme
	tabs   []theme.Tab
	tab    int
	page   int
	reveal bool
	scroll scroller

	first     []Key        // The keys of the screen that these tabs are part of,
	own       func() []Key // before and after the tabs' own.
	question  string
	confirmed Action
}

// NewTabs returns a screen of nothing but tabs.
func NewTabs(t *theme.Theme, tabs []theme.Tab) *Tabs {
	return &Tabs{theme: t, tabs: tabs, own: func() []Key { return []Key{helpKey(), bind("q", "quit", "Quit", "q", "esc").emits(Quit)} }}
}

// Set replaces the content and keeps the user's place.
func (t *Tabs) Set(tabs []theme.Tab) {
	t.tabs, t.tab = tabs, min(t.tab, len(tabs)-1)
	t.page = min(t.page, max(tabs[t.tab].Pages-1, 0))
}

// Show turns to the tab with this title.
func (t *Tabs) Show(title string) {
	t.turnTo(slices.IndexFunc(t.tabs, func(tab theme.Tab) bool { return tab.Title == title }))
}

func (t *Tabs) turnTo(tab int) {
	if tab >= 0 && tab < len(t.tabs) {
		t.tab, t.page, t.scroll = tab, 0, scroller{}
	}
}

func (t *Tabs) draw(now time.Time) theme.Page { return t.tabs[t.tab].Draw(t.page, now, t.reveal) }

// Copied returns what Copy is about.
func (t *Tabs) Copied() string { return t.draw(time.Time{}).Copy }

// ask returns a key that asks before it emits action.
func (t *Tabs) ask(k Key, question string, action Action) Key {
	return k.emits(None).does(func() { t.question, t.confirmed = question, action })
}

// Keys implements Step.
func (t *Tabs) Keys() []Key {
	if t.question != "" {
		answered := func() { t.question = "" }
		return []Key{bind("y", "yes", "Go ahead").emits(t.confirmed).does(answered), bind("n", "no", "Do nothing", "n", "esc", "enter", "q").does(answered)}
	}
	keys := []Key{
		bind(t.theme.Across, "tabs", "Turn to another tab; tab and the digits do too",
			"left", "right", "h", "l", "tab", "shift+tab", "1", "2", "3", "4", "5", "6", "7").reads(func(msg tea.KeyMsg) {
			switch name := msg.String(); name {
			case "left", "h", "shift+tab":
				t.turnTo((t.tab + len(t.tabs) - 1) % len(t.tabs))
			case "right", "l", "tab":
				t.turnTo((t.tab + 1) % len(t.tabs))
			default:
				t.turnTo(int(name[0] - '1'))
			}
		}),
		t.scroll.key(t.theme, "scroll"),
	}
	if pages := t.tabs[t.tab].Pages; pages > 1 {
		keys = append(keys, bind("n", "next", "Choose the next one in this tab; N the previous", "n", "N").reads(func(msg tea.KeyMsg) {
			t.page, t.scroll = (t.page+map[string]int{"n": 1, "N": pages - 1}[msg.String()])%pages, scroller{}
		}))
	}
	if page := t.draw(time.Time{}); page.Copy != "" {
		keys = append(keys, bind("c", "copy "+page.CopyName, "Copy what this tab is about").emits(Copy))
	}
	reveal := map[bool]string{false: "reveal", true: "hide"}[t.reveal]
	if len(t.tabs) == 1 {
		keys = keys[1:]
	}
	return slices.Concat(t.first, keys, []Key{bind("v", reveal, "Reveal or hide the tokens").does(func() { t.reveal = !t.reveal })}, t.own())
}

// Update implements Step.
func (t *Tabs) Update(msg tea.KeyMsg) Action {
	action, _ := press(t.Keys(), msg)
	return action
}

// View implements Step.
func (t *Tabs) View(f Frame) []string {
	var titles string
	for i, tab := range t.tabs {
		if i == t.tab {
			titles += f.Title.Render("[" + tab.Title + "]")
		} else {
			titles += f.Dim.Render(" " + tab.Title + " ")
		}
		titles += " "
	}
	if t.question != "" {
		f.Notice = theme.Heading(diagnose.Warn, t.question+" (y/n)")
	}
	lines := f.render(t.draw(f.Now).Rows...)
	return f.page([]string{titles, f.Dim.Render(strings.Repeat(f.Rule, f.inner()))},
		func(height int) []string { return t.scroll.view(f.Theme, lines, height) }, nil)
}
