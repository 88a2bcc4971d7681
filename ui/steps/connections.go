package steps

import (
	"slices"
	"strings"
	"time"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// Saved is a saved connection, as far as its file tells.
type Saved = view.Saved

// Connections lists the saved connections, with what is known of each.
type Connections struct {
	theme   *theme.Theme
	all     []Saved // In the order of their names.
	isWhole bool    // All files have been read.

	matches []int // Indexes into all. They are kept, as there may be thousands to search.
	chosen  int   // An index into matches.
	first   int   // The topmost of the matches on the screen.
	now     time.Time

	search    textinput.Model
	searching bool
	pending   *confirmation
	notes     []theme.Row

	checks   map[string]checked        // What this run's checks have found, by name.
	progress *connection.CheckProgress // Nil unless a check is running.
}

type checked struct {
	result connection.CheckResult
	at     time.Time
}

// NewConnections returns the screen, with nothing read yet.
func NewConnections(t *theme.Theme) *Connections {
	return &Connections{
		theme:  t,
		search: newSearchInput(t, "a portal, a profile or a state"),
		checks: map[string]checked{},
	}
}

// SetSaved replaces the list, and stays on the connection that was chosen. The list may be only the start of all.
func (c *Connections) SetSaved(saved []Saved, isWhole bool) {
	before, _ := c.Chosen()
	c.all = saved
	c.isWhole = isWhole
	for name, check := range c.checks {
		c.applyCheck(name, check)
	}
	c.filter()

	if !c.Choose(before.Name) {
		c.pending = nil // It was about one that has gone.
	}
}

// Chosen returns the connection that the keys act on, if the list has any.
func (c *Connections) Chosen() (Saved, bool) {
	if len(c.matches) == 0 {
		return Saved{}, false
	}
	return c.all[c.matches[c.chosen]], true
}

// Choose goes to the connection of a name, and reports whether it is listed.
func (c *Connections) Choose(name string) bool {
	index := slices.IndexFunc(c.matches, func(i int) bool { return c.all[i].Name == name })
	if index >= 0 {
		c.chosen = index
	}
	return index >= 0
}

// ShowNotes puts rows under the list, until the next key.
func (c *Connections) ShowNotes(rows []theme.Row) { c.notes = rows }

// ShowProgress says how far a check has come, and changes the row that it has just heard about.
func (c *Connections) ShowProgress(progress connection.CheckProgress, at time.Time) {
	c.progress = &progress
	if name := progress.Latest.Name; name != "" && !diagnose.Is(progress.Latest.Err, diagnose.NotTried) {
		c.checks[name] = checked{result: progress.Latest, at: at}
		c.applyCheck(name, c.checks[name])
	}
}

// EndCheck takes the progress bar away, and goes to a connection that needs attention.
func (c *Connections) EndCheck() {
	c.progress = nil
	if saved, ok := c.Chosen(); ok && view.NeedOf(saved, c.now) == view.NeedsNothing {
		c.goToNextNeed()
	}
}

// ForgetCheck is for a connection that has been used, so that its file now knows more than the check did.
func (c *Connections) ForgetCheck(name string) { delete(c.checks, name) }

func (c *Connections) applyCheck(name string, check checked) {
	byName := func(saved Saved, name string) int { return strings.Compare(saved.Name, name) }
	if i, found := slices.BinarySearchFunc(c.all, name, byName); found {
		c.all[i] = view.WithCheck(c.all[i], check.result, check.at)
	}
}

// filter finds the connections whose portal, profile or state holds the words of the search.
func (c *Connections) filter() {
	c.matches = c.find(c.search.Value())
	c.chosen = clampIndex(c.chosen, len(c.matches))
}

func (c *Connections) find(words string) []int {
	words = strings.ToLower(strings.TrimSpace(words))
	matches := make([]int, 0, len(c.all))
	for i, saved := range c.all {
		isNamed := words == "" || strings.Contains(strings.ToLower(saved.Name+" "+saved.Portal), words)
		if isNamed || c.hasState(saved, words) {
			matches = append(matches, i)
		}
	}
	return matches
}

// hasState wants a few letters, or the start of any search would find every connection that worked.
func (c *Connections) hasState(saved Saved, words string) bool {
	const minLetters = 3
	if len(words) < minLetters {
		return false
	}
	_, state := view.KnownState(saved, c.now)
	return strings.HasPrefix(state, words)
}

func (c *Connections) goToNextNeed() {
	for step := 1; step <= len(c.matches); step++ {
		index := (c.chosen + step) % len(c.matches)
		if view.NeedOf(c.all[c.matches[index]], c.now) != view.NeedsNothing {
			c.chosen = index
			return
		}
	}
}

// Update implements Step.
func (c *Connections) Update(msg tea.KeyMsg) Action {
	c.notes = nil
	action, matched := dispatch(c.Keys(), msg)
	if !matched && c.pending == nil {
		c.editSearch(msg)
	}
	return action
}

// editSearch also begins a search for a paste, or for keys that came all at once.
func (c *Connections) editSearch(msg tea.KeyMsg) {
	if !c.searching && !isPaste(msg) {
		return
	}
	if !c.searching && len(msg.Runes) > 0 && msg.Runes[0] == '/' {
		msg.Runes = msg.Runes[1:]
	}
	if mayBeSecret(msg) && len(c.find(c.search.Value()+string(msg.Runes))) == 0 { // The search would show it.
		c.notes = []theme.Row{theme.Paragraph(diagnose.Warn, "No saved connection matches what was pasted.")}
		return
	}

	c.searching = true
	c.search, _ = c.search.Update(msg)
	c.chosen = 0
	c.filter()
}

func (c *Connections) clearSearch() {
	before, _ := c.Chosen()
	c.searching = false
	c.search.Reset()
	c.filter()
	c.Choose(before.Name)
}
