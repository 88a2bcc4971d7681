package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/machine"
	"planday-connect/ui/steps"
)

// handleKey gives a key to whatever the user is looking at.
func (m *Model) handleKey(msg tea.KeyMsg) tea.Cmd {
	m.keys.record(msg)
	if msg.Type == tea.KeyCtrlC {
		return tea.Quit
	}
	if msg.Type == tea.KeyCtrlZ {
		return tea.Suspend
	}
	if m.tooSmall() {
		if msg.String() == "q" {
			return tea.Quit
		}
		return nil
	}
	if m.printingURL {
		m.printingURL = false
		isPaste := msg.Paste || len(msg.Runes) > 1
		if !isPaste {
			return nil
		}
	}
	if m.help != nil {
		if m.help.Update(msg) == steps.Back {
			m.help = nil
		}
		return nil
	}

	// A paste that ends in a newline must not wipe the reason it was refused for.
	mayEndPaste := msg.Type == tea.KeyEnter && m.keys.afterPaste && m.in(machine.Authorize)
	if !m.in(machine.Busy) && !mayEndPaste {
		m.clearNotice()
	}

	action := m.screen().Update(msg)
	cmd := m.handleAction(action)
	opensPasteScreen := action == steps.OpenToken || action == steps.OpenExplain
	if msg.Paste && opensPasteScreen {
		return m.handleAction(m.screen().Update(msg))
	}
	return cmd
}
