package steps

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/theme"
)

// tableCursor is the user's place in a theme.Table. The zero value is at the top.
type tableCursor struct {
	index  int
	list   scroller
	detail scroller
}

func (c *tableCursor) keys(t *theme.Theme, table theme.Table) []Key {
	keys := []Key{
		newKey(t.UpDown, "select", "Select a row to see its meaning and raw value; home and end go further").
			boundTo("up", "down", "k", "j", "pgup", "pgdown", "home", "end").
			withKeyHandler(func(msg tea.KeyMsg) { c.moveTo(movedIndex(c.index, len(table.Entries), msg.String())) }),
	}
	if c.detail.hasHint {
		keys = append(keys, c.detail.moreKey())
	}
	return keys
}

func (c *tableCursor) moveTo(index int) {
	c.index = index
	c.detail = scroller{}
}

// selectRevealed moves on to the next value that was hidden, which may be out of sight, unless it is on one.
func (c *tableCursor) selectRevealed(hidden, revealed []theme.Entry) {
	for i := c.index; i < len(revealed); i++ {
		if revealed[i].Value != hidden[i].Value {
			c.moveTo(i)
			return
		}
	}
}

// movedIndex returns where a key takes the selection in a list of length items.
func movedIndex(index, length int, keyName string) int {
	switch keyName {
	case "up", "k":
		index--
	case "down", "j":
		index++
	case "pgup":
		index -= rowsPerPage
	case "pgdown":
		index += rowsPerPage
	case "home":
		index = 0
	case "end":
		index = length - 1
	}
	return clampIndex(index, length)
}

// clampIndex returns the nearest index that a list has, or zero if it is empty.
func clampIndex(index, length int) int { return max(min(index, length-1), 0) }

// firstShown returns the first of count items that keep the chosen one in view, moved no further than it has to be.
func firstShown(before, chosen, count, length int) int {
	first := max(min(before, chosen), chosen-count+1)
	return max(min(first, length-count), 0)
}
