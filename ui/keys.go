package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/machine"
	"planday-connect/ui/steps"
)

// handleKey gives a key to whatever the user is looking at.
func (m *Model) handleKey(msg tea.KeyMsg) tea.Cmd {
	m.keys.record(msg)
	switch {
	case msg.Type == tea.KeyCtrlC && m.question != nil: // A second ctrl+c is never refused.
		return tea.Quit
	case msg.Type == tea.KeyCtrlC:
		return m.quit()
	case msg.Type == tea.KeyCtrlZ:
		return tea.Suspend
	case m.question != nil && m.help == nil:
		return m.answerQuestion(msg)
	case m.tooSmall() && msg.String() == "q":
		return m.quit()
	case m.tooSmall():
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
