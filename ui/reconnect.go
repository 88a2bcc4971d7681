package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/machine"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// The ways to reconnect.
const (
	asItCame = false
	byToken  = true
)

// customer returns the connection that the user is looking at, without its tokens if that is in the list.
func (m *Model) customer() (connection.State, bool) {
	if m.row().hasConnection {
		return m.outcome.State, true
	}
	saved, ok := m.connections.Chosen()
	return view.StateOf(saved), ok && saved.Unreadable == ""
}

// useAppOf starts afresh from a connection's own app, redirect URL and scopes, and from no other profile's.
func (m *Model) useAppOf(s connection.State) {
	m.options.Settings = connection.WithAppOf(m.options.Settings, s)

	fresh := newScreens(m.options)
	fresh.app.SetSaved(m.app.Saved)
	m.app, m.scopes, m.token, m.createApp = fresh.app, fresh.scopes, fresh.token, fresh.createApp
}

// reconnect uses a Token if the user asks for that, or if the connection came from one.
func (m *Model) reconnect(wantsToken bool) tea.Cmd {
	s, ok := m.customer()
	if !ok {
		return nil
	}
	m.useAppOf(s)
	m.reconnecting = view.Customer(s)

	if wantsToken || s.Imported {
		m.token.SetCustomer(m.reconnecting, m.options.Settings.Scopes)
		return m.fire(machine.NewToken)
	}
	return m.fire(machine.Reconnect)
}

// addCustomer leads to the App screen, filled in like the chosen connection.
func (m *Model) addCustomer() tea.Cmd {
	if s, ok := m.customer(); ok {
		if m.options.IssuerIsNamed {
			s.Issuer, s.APIURL = m.started.Issuer, m.started.APIURL
		}
		m.useAppOf(s)
		m.app.SetLike(view.Customer(s))
	}
	m.options.Settings.Profile = "" // It is named after its portal.
	m.options.Settings.Replace = false
	return m.fire(machine.EditApp)
}

// warnIfAnotherApproved keeps a new connection from passing for the one that was to be mended.
func (m *Model) warnIfAnotherApproved() {
	isReconnection := m.machine.Way == machine.Reconnect || m.machine.Way == machine.NewToken
	if isReconnection && connection.TakenBy(m.outcome.State) != nil {
		sentence := m.reconnecting + " is not reconnected: it was " + view.Customer(m.outcome.State) + " that approved."
		m.notice = theme.Heading(diagnose.Fail, sentence)
	}
}
