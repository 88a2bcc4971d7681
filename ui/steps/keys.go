package steps

import (
	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
)

// Key is a binding and what it leads to.
type Key struct {
	key.Binding
	About    string // For the help screen.
	HelpOnly bool   // Left out of the footer for want of room.

	action    Action
	handler   func(tea.KeyMsg)
	essential bool // It stays in a footer that is short of room.
}

// helpOnly is the footer text of a key that the footer leaves out.
const helpOnly = ""

// newKey returns a key that is shown as label and pressed as that.
func newKey(label, footer, about string) Key {
	return Key{
		Binding:   key.NewBinding(key.WithKeys(label), key.WithHelp(label, footer)),
		About:     about,
		HelpOnly:  footer == helpOnly,
		essential: label == "esc", // The way out is in every footer.
	}
}

// boundTo replaces the keys that are pressed, and keeps the label.
func (k Key) boundTo(names ...string) Key {
	k.SetKeys(names...)
	return k
}

// asEssential keeps the key in the footer when others have to go.
func (k Key) asEssential() Key {
	k.essential = true
	return k
}

// withAction sets what the screen's Update returns for the key.
func (k Key) withAction(action Action) Key {
	k.action = action
	return k
}

// withHandler sets what the key changes within its screen.
func (k Key) withHandler(handler func()) Key {
	return k.withKeyHandler(func(tea.KeyMsg) { handler() })
}

// withKeyHandler is withHandler for a handler that must know which of several keys was pressed.
func (k Key) withKeyHandler(handler func(tea.KeyMsg)) Key {
	k.handler = handler
	return k
}

// dispatch runs the first key that msg matches. A paste matches none.
func dispatch(keys []Key, msg tea.KeyMsg) (action Action, matched bool) {
	if isPaste(msg) {
		return None, false
	}
	for _, k := range keys {
		if !key.Matches(msg, k.Binding) {
			continue
		}
		if k.handler != nil {
			k.handler(msg)
		}
		return k.action, true
	}
	return None, false
}

func helpKey() Key {
	return newKey("?", "help", "Show this help").boundTo("?", "f1").withAction(ShowHelp).asEssential()
}

func quitKey() Key {
	return newKey("q", "quit", "Quit; ctrl+c does so everywhere").withAction(Quit).asEssential()
}

// typingHelpKey stands in for helpKey where a question mark is text.
func typingHelpKey() Key {
	return newKey("f1", "help", "Show this help").withAction(ShowHelp).asEssential()
}

// typingQuitKey stands in for quitKey where letters are text.
func typingQuitKey() Key {
	return newKey("ctrl+c", "quit", "Quit").withAction(Quit)
}

func backKey(about string) Key {
	return newKey("esc", "back", about).withAction(Back)
}

func reportKey() Key {
	return newKey("w", "report", "Write a report without secrets, safe to send to Planday's support").withAction(Report)
}

func revealKey(isRevealed bool, set func(reveal bool)) Key {
	verb := "reveal"
	if isRevealed {
		verb = "hide"
	}
	return newKey("v", verb, "Reveal or hide the secrets").withHandler(func() { set(!isRevealed) })
}

// escToQuitKey is esc on a screen that has none behind it.
func escToQuitKey() Key { return newKey("esc", "quit", "Quit, after asking").withAction(AskToQuit) }

func reconnectKey(label string) Key {
	return newKey(label, "reconnect", "Connect this customer again, with the same app and scopes").withAction(Reconnect)
}
