package ui

import tea "github.com/charmbracelet/bubbletea"

// planApp starts the way in for someone who has no app: the scopes come first.
func (m *Model) planApp() {
	m.jobs.cancelAll()
	_, m.options.Settings.RedirectURI = m.app.Answers()
	m.creatingApp = true
	m.showScopes()
}

func (m *Model) showScopes() {
	m.scopes.SetForNewApp(m.creatingApp)
	m.show(m.scopes, phaseScopes)
}

func (m *Model) showCreateApp() {
	m.createApp.Present(m.options.Settings.Scopes, m.options.Settings.RedirectURI)
	m.show(m.createApp, phaseCreateApp)
}

func (m *Model) signInWithNewApp() tea.Cmd {
	settings := &m.options.Settings
	settings.ClientID = m.createApp.ClientID()
	m.app.SetClientID(settings.ClientID)
	return m.startSignIn(settings.PasteOnly)
}
