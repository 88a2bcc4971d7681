package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/machine"
	"planday-connect/ui/steps"
)

func (m *Model) handleConnectDone(msg connectDoneMsg) tea.Cmd {
	if msg.connection == nil {
		return m.handleConnectError(msg.err)
	}

	// Clear the Token and the new app's App ID, so that the next sign-in does not reuse them.
	if m.in(machine.Importing) {
		m.token = steps.NewToken(m.options.Theme, m.options.Settings.Issuer)
	} else if m.machine.Way == machine.NewApp {
		m.createApp = steps.NewCreateApp(m.options.Theme, m.options.Settings.Issuer)
	}

	m.connection = msg.connection
	unsaved := msg.err != nil && msg.state.Trusted()
	m.outcome = Outcome{Standing: steps.Standing{State: msg.state, Unsaved: unsaved}, Err: msg.err}
	m.result = steps.NewResult(m.options.Theme, m.outcome.Standing, m.options.Manager.Web.Trace)
	if m.machine.Way == machine.RevokeSaved {
		m.result.AskToRevoke(msg.state, steps.Back)
	}
	cmd := m.fire(machine.Connected)
	if m.outcome.Name != "" { // There is a list to go back to now.
		m.machine.Home = machine.Connections
	}
	m.offerTour()
	m.offerAnotherTry()
	if m.outcome.HasRefreshToken() && m.outcome.RefreshToken == "" {
		return tea.Batch(cmd, m.call(m.loadRefreshToken))
	}
	return cmd
}

func (m *Model) handleConnectError(err error) tea.Cmd {
	if m.in(machine.Connections) { // A saved connection could not be opened.
		m.setNotice(diagnose.Fail, diagnose.Explain(err).Brief())
		return m.listSaved() // Its file has changed or gone since it was listed.
	}
	return m.fail(err, nil)
}
