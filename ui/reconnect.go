package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/connection"
	"planday-connect/internal/machine"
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

// offerAnotherTry follows a connection to another customer than was meant, as from a browser that was still signed in.
func (m *Model) offerAnotherTry() {
	isAnother := m.machine.IsReconnecting() && connection.TakenBy(m.outcome.State) != nil
	if isAnother {
		m.notice = view.NotReconnected(m.outcome.State)
	}
	if isAnother || m.outcome.SameAs != "" {
		m.result.OfferAnotherTry()
	}
}

// signInAsOther lets the right customer take the profile that the user named, if the wrong one has just been put there.
func (m *Model) signInAsOther() tea.Cmd {
	m.request.Prompt = "login"
	m.request.Replace = !connection.HasOtherName(m.outcome.State)
	return m.startSignIn()
}
