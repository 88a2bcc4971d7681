package steps

import (
	"slices"

	"planday-connect/internal/machine"

	tea "github.com/charmbracelet/bubbletea"
)

// Keys implements Step.
func (c *Connections) Keys() []Key {
	switch {
	case c.pending != nil:
		return c.pending.keys(func() { c.pending = nil })
	case c.searching:
		return c.searchKeys()
	case c.progress != nil:
		stop := newKey("esc", "stop", "Stop the check; answers that are on their way are saved").withAction(Back)
		return slices.Concat([]Key{stop}, c.findKeys(), []Key{helpKey(), quitKey()})
	}

	escape := escToQuitKey()
	if c.search.Value() != "" {
		escape = c.clearKey()
	}
	const aboutCheck = "Refresh every connection, to see which ones still work"
	const aboutAdd = "Connect another customer, with the chosen one's app and scopes or with others"
	return slices.Concat(
		c.openKeys(),
		[]Key{newKey("a", "add", aboutAdd).withAction(AddCustomer)},
		c.reconnectKeys(),
		[]Key{newKey("c", "check all", aboutCheck).withAction(fires(machine.CheckAll))},
		c.findKeys(),
		c.revokeKeys(),
		c.changeKeys(),
		[]Key{
			newKey("e", "explain", "Explain a token or response").withAction(OpenExplain),
			newKey("d", "demo", "Try the demo, which saves nothing").withAction(TryDemo),
			escape,
			helpKey(),
			newKey("q", helpOnly, "Quit; ctrl+c does so everywhere").withAction(Quit),
		},
	)
}

func (c *Connections) isOnReadable() bool {
	saved, ok := c.Chosen()
	return ok && saved.Unreadable == ""
}

func (c *Connections) openKeys() []Key {
	if !c.isOnReadable() || c.progress != nil {
		return nil
	}
	return []Key{newKey("enter", "open", "Open the connection, to use or refresh it").withAction(OpenSaved)}
}

func (c *Connections) reconnectKeys() []Key {
	if !c.isOnReadable() {
		return nil
	}
	return []Key{
		reconnectKey("r"),
		newKey("R", helpOnly, "Reconnect with a new Token, however it first came").withAction(ReconnectByToken),
	}
}

func (c *Connections) revokeKeys() []Key {
	if !c.isOnReadable() {
		return nil
	}
	return []Key{newKey("x", helpOnly, aboutRevoke).withAction(fires(machine.RevokeSaved))}
}

func (c *Connections) findKeys() []Key {
	return []Key{
		newKey("/", "search", "Search by portal or profile, or by a state such as refused").
			withHandler(func() { c.searching = true }),
		newKey("n", "next problem", "Go to the next connection that needs attention").withHandler(c.goToNextNeed),
		newKey(c.theme.UpDown, helpOnly, "Move; page up, page down, home and end go further").
			boundTo("up", "down", "k", "j", "pgup", "pgdown", "home", "end").
			withKeyHandler(c.move),
	}
}

func (c *Connections) move(msg tea.KeyMsg) {
	c.chosen = movedIndex(c.chosen, len(c.matches), msg.String())
}

// changeKeys use ctrl, so that they also work during a search.
func (c *Connections) changeKeys() []Key {
	saved, ok := c.Chosen()
	if !ok || c.progress != nil {
		return nil
	}
	question := "Remove " + saved.Name + " from this machine? Its token is not revoked: any other copy still works."
	askToRemove := func() { c.pending = &confirmation{question: question, action: RemoveSaved} }
	remove := newKey("ctrl+x", helpOnly, "Remove it from this machine without revoking its token, after asking").
		boundTo("ctrl+x", "delete").
		withHandler(askToRemove)
	if !c.isOnReadable() {
		return []Key{remove}
	}
	return []Key{
		newKey("ctrl+s", helpOnly, "Select it for the commands that name no profile").withAction(SelectSaved),
		remove,
	}
}

func (c *Connections) searchKeys() []Key {
	toList := newKey(c.theme.UpDown, "pick from these", "Keep the search, and go to the list").
		boundTo("up", "down", "tab").
		withKeyHandler(func(msg tea.KeyMsg) {
			c.searching = false
			c.move(msg)
		})
	waysOut := []Key{c.clearKey(), typingHelpKey(), typingQuitKey()}
	return slices.Concat(c.openKeys(), []Key{toList}, c.changeKeys(), waysOut)
}

func (c *Connections) clearKey() Key {
	return newKey("esc", "clear", "Show every connection again").withHandler(c.clearSearch)
}
