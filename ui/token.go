package ui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/signin"
	"planday-connect/ui/steps"
)

// startImport tests the Token screen's refresh token with a refresh, and saves it.
func (m *Model) startImport() tea.Cmd {
	_, refreshToken, _ := m.token.Answers()
	manager := m.options.Manager
	settings := m.options.Settings
	*m.progress = steps.Exchange{
		Title:  "Proving the Token",
		Stages: []string{"Asking " + settings.Issuer + " for an access token"},
	}

	return m.jobs.startCritical(func(ctx context.Context, send func(tea.Msg)) {
		manager.Web.Trace.Clear()
		c, err := signin.Import(ctx, manager, settings, refreshToken)
		send(newConnectDoneMsg(c, err))
	})
}
