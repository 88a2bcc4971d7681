package ui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/doctor"
)

// mistakeFoundMsg says why the server refuses the current attempt's request.
type mistakeFoundMsg struct{ mistake *doctor.Mistake }

// startPreflight tries the request in the background, as a server that refuses it tells only the browser.
func (m *Model) startPreflight() tea.Cmd {
	manager := m.options.Manager
	settings := m.options.Settings

	var cmd tea.Cmd
	cmd, m.cancelPreflight = m.jobs.startCancellable(func(ctx context.Context, send func(tea.Msg)) {
		if mistake := doctor.Preflight(ctx, manager, settings); mistake != nil {
			send(mistakeFoundMsg{mistake: mistake})
		}
	})
	return cmd
}

// goToMistake abandons the attempt for the field that is to blame.
func (m *Model) goToMistake() {
	mistake := m.authorize.Mistake()
	m.jobs.cancelAll()

	switch mistake.Field {
	case doctor.FieldScopes:
		m.scopes.Highlight(mistake.Scopes)
		m.show(m.scopes, phaseScopes)
	case doctor.FieldRedirectURI:
		m.app.FocusRedirectURI()
		m.show(m.app, phaseApp)
	default:
		m.app.FocusClientID()
		m.show(m.app, phaseApp)
	}
	m.setNotice(diagnose.Fail, mistake.Sentence)
}

// useRegisteredRedirectURI starts again with the spelling that the server accepts.
func (m *Model) useRegisteredRedirectURI() tea.Cmd {
	registered := m.authorize.Mistake().RedirectURI
	m.app.SetRedirectURI(registered)
	m.options.Settings.RedirectURI = registered
	return m.startSignIn(m.options.Settings.PasteOnly)
}
