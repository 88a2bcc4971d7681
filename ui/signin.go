package ui

import (
	"context"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
	"planday-connect/ui/steps"
)

// listenerGracePeriod keeps the listener up after the end, so that a browser which asks again sees the outcome.
const listenerGracePeriod = 10 * time.Second

// startSignIn starts an attempt and runs it to its end.
func (m *Model) startSignIn(pasteOnly bool) tea.Cmd {
	m.jobs.cancelAll()
	m.retry = func() tea.Cmd { return m.startSignIn(pasteOnly) }
	if m.outcome.AccessToken == "" {
		m.outcome.Err = context.Canceled
	}

	settings := m.options.Settings
	settings.PasteOnly = pasteOnly
	m.show(&steps.Exchange{
		Title:  "Getting ready",
		Stages: []string{"Preparing to sign in at " + settings.Issuer},
		Undo:   true,
	}, phaseAuthorize)

	options := m.options
	port := &m.callbackPort
	return m.jobs.startCritical(func(ctx context.Context, send func(tea.Msg)) {
		port.Lock() // The attempt before may still be closing its listener.
		defer port.Unlock()

		signIn, err := options.Manager.Begin(ctx, settings)
		if err != nil {
			send(connectDoneMsg{err: err})
			return
		}
		defer signIn.Close()

		// The page is served first, so that the screen opens with its QR code.
		server := newPhoneServer(signIn, options)
		send(signInStartedMsg{signIn: signIn, phoneServer: server, phonePage: server.start()})

		c, err := signIn.Finish(ctx, func(event flow.Event) { send(signInProgressMsg{event: event}) })
		send(newConnectDoneMsg(c, err))

		select {
		case <-ctx.Done():
		case <-time.After(listenerGracePeriod):
		}
	})
}

func (m *Model) handleSignInStarted(msg signInStartedMsg) tea.Cmd {
	m.signIn = msg.signIn
	m.authorize = steps.NewAuthorize(m.options.Theme, m.signIn.Attempt, m.options.Settings, m.inDemo())
	m.show(m.authorize, phaseAuthorize)

	m.phone = phoneState{server: msg.phoneServer}
	m.handlePhoneChanged(msg.phonePage)

	preflight := m.startPreflight()
	if m.options.Settings.NoBrowser || m.overSSH() {
		return preflight
	}
	return tea.Batch(preflight, m.openBrowser())
}

func (m *Model) submitPaste() {
	m.clearNotice()
	err := m.signIn.Paste(m.authorize.TakePaste())
	switch {
	case diagnose.Is(err, diagnose.PastedErrorPage) && m.authorize.Mistake() != nil:
		m.authorize.ShowMistake()
		m.setNotice(diagnose.Fail, "That is the server's error page.")
	case err != nil:
		m.setNotice(diagnose.Fail, diagnose.Explain(err).Brief())
	}
}

func (m *Model) handleSignInProgress(event flow.Event) {
	if event.Stage != flow.Waiting {
		m.show(m.exchangeScreen(event), phaseExchange)
	} else if m.phase != phaseAuthorize { // A pasted code was refused.
		m.show(m.authorize, phaseAuthorize)
	}
	if event.Note != "" {
		m.setNotice(diagnose.Warn, text.Sentence(event.Note))
	}
}

func (m *Model) exchangeScreen(event flow.Event) *steps.Exchange {
	stages := []string{ // In the order of flow's stages.
		"Receive the answer",
		"Exchange the code for tokens",
		"Verify the id_token",
		"Ask the Portal API whose portal this is",
	}
	if m.options.Manager.Store != nil {
		stages = append(stages, "Save the connection")
	}
	return &steps.Exchange{Title: "Finishing the sign-in", Stages: stages, Now: int(event.Stage)}
}
