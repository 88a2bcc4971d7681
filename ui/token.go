package ui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/token"
	"planday-connect/ui/steps"
)

func (m *Model) openToken() {
	m.jobs.cancelAll()
	clientID, _ := m.app.Answers()
	m.token.SetClientID(clientID)
	m.show(m.token, phaseToken)
}

func (m *Model) submitToken() tea.Cmd {
	clientID, refreshToken, ok := m.token.Answers()
	if !ok {
		return nil
	}
	m.app.SetClientID(clientID)
	m.options.Settings.ClientID = clientID
	return m.startImport(refreshToken)
}

// startImport proves a refresh token and saves it. There is no way back meanwhile,
// as the server's answer may replace the token.
func (m *Model) startImport(refreshToken string) tea.Cmd {
	m.jobs.cancelAll()
	m.retry = func() tea.Cmd { return m.startImport(refreshToken) }

	settings := m.options.Settings
	m.show(&steps.Exchange{
		Title:  "Proving the Token",
		Stages: []string{"Asking " + settings.Issuer + " for an access token"},
	}, phaseToken)

	manager := m.options.Manager
	return m.jobs.startCritical(func(ctx context.Context, send func(tea.Msg)) {
		c, err := manager.Import(ctx, settings, refreshToken)
		send(newConnectDoneMsg(c, blameShortLivedToken(err, refreshToken)))
	})
}

// blameShortLivedToken names the likely cause when an access token or ID token was refused as the Token.
// It is tried all the same, as some servers' refresh tokens look like those.
func blameShortLivedToken(err error, given string) error {
	if !diagnose.Is(err, diagnose.ImportRefused) {
		return err
	}
	if jwt := token.Decode(given); !jwt.IsAccess() && !jwt.IsID() {
		return err
	}
	return diagnose.From(err).WithLikelyCause("that looks like an access token or ID token, not the refresh token")
}
