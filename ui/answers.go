package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/machine"
)

// These carry values between the settings and the screens that ask for them.

func (m *Model) enterApp() tea.Cmd {
	if m.machine.Previous == machine.Token {
		m.app.SetClientID(m.token.ClientID())
	}
	return m.listSaved()
}

func (m *Model) takeApp() bool {
	m.options.Settings.ClientID, m.options.Settings.RedirectURI = m.app.Answers()
	return true
}

func (m *Model) enterScopes() tea.Cmd {
	m.scopes.SetForNewApp(m.machine.Way == machine.NewApp)
	return nil
}

func (m *Model) takeScopes() bool {
	m.options.Settings.Scopes = m.scopes.Answers()
	return true
}

func (m *Model) enterCreateApp() tea.Cmd {
	m.createApp.Present(m.options.Settings.Scopes, m.options.Settings.RedirectURI)
	return nil
}

func (m *Model) takeNewApp() bool {
	m.useClientID(m.createApp.ClientID())
	return true
}

func (m *Model) enterToken() tea.Cmd {
	clientID, _ := m.app.Answers()
	m.token.SetClientID(clientID)
	if m.machine.IsReconnecting() {
		m.token.SetCustomer(m.reconnecting, m.options.Settings.Scopes)
	}
	return nil
}

func (m *Model) takeToken() bool {
	clientID, _, ok := m.token.Answers()
	if ok {
		m.useClientID(clientID)
	}
	return ok
}

func (m *Model) useClientID(clientID string) {
	m.options.Settings.ClientID = clientID
	m.app.SetClientID(clientID)
}
