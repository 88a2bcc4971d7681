package ui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/machine"
	"planday-connect/ui/steps"
)

// phoneChangedMsg says where the phone page is, after a try at starting, moving or stopping it.
type phoneChangedMsg struct {
	page  steps.PhonePage
	tried string // The address that was asked for, whether or not it could be bound. Empty after a stop.
	err   error
}

// phoneState is what the wizard knows of the current attempt's phone page.
type phoneState struct {
	server   phoneServer
	tried    string
	changing bool
}

func (m *Model) servePhonePage() tea.Cmd {
	state := m.phone
	return m.changePhonePage(func() phoneChangedMsg { return state.server.serveAfter(state.tried) })
}

func (m *Model) stopPhonePage() tea.Cmd { return m.changePhonePage(m.phone.server.stop) }

// changePhonePage runs one change at a time, or the screen could end up describing the wrong one.
func (m *Model) changePhonePage(change func() phoneChangedMsg) tea.Cmd {
	if m.phone.changing {
		return nil
	}
	m.phone.changing = true
	return m.jobs.start(func(_ context.Context, send func(tea.Msg)) { send(change()) })
}

func (m *Model) handlePhoneChanged(msg phoneChangedMsg) {
	m.phone.changing = false
	m.phone.tried = msg.tried
	m.authorize.SetPhonePage(msg.page)
	if msg.err != nil && m.in(machine.Authorize) {
		m.setNotice(diagnose.Fail, diagnose.Explain(msg.err).Brief())
	}
}
