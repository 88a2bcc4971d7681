package ui

import (
	"context"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/flow"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/doctor"
	"planday-connect/internal/machine"
	"planday-connect/internal/signin"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
	"planday-connect/ui/steps"
)

// listenerGracePeriod keeps the listener up after the end, so that a browser which asks again sees the outcome.
const listenerGracePeriod = 10 * time.Second

// startSignIn starts an attempt with the latest request, and runs it to its end.
func (m *Model) startSignIn() tea.Cmd {
	if m.outcome.AccessToken == "" {
		m.outcome.Err = context.Canceled
	}
	*m.progress = steps.Exchange{
		Title:  "Getting ready",
		Stages: []string{"Preparing to sign in at " + m.request.Issuer},
		Undo:   true,
	}

	options := m.options
	options.Settings = m.request
	beginTrace := options.Manager.Web.Trace.Clear
	if m.rowOf(m.machine.Previous).hasConnection {
		beginTrace = options.Manager.Web.Trace.TurnPage
	}
	port := &m.callbackPort
	return m.jobs.startCritical(func(ctx context.Context, send func(tea.Msg)) {
		port.Lock() // The attempt before may still be closing its listener.
		defer port.Unlock()
		beginTrace()

		job := newSignInJob(options, send)
		defer job.Close()
		send(newConnectDoneMsg(job.Run(ctx)))

		select {
		case <-ctx.Done():
		case <-time.After(listenerGracePeriod):
		}
	})
}

// newSignInJob checks the authorize request at once, since the screen offers a key to fix a mistake.
func newSignInJob(options Options, send func(tea.Msg)) *signin.Job {
	job := &signin.Job{Manager: options.Manager, Settings: options.Settings}
	job.SetStepping(options.Step)
	job.OnListening = func(signIn *connection.SignIn) error {
		// The page is served first, so that the screen opens with its QR code.
		server := newPhoneServer(signIn, options)
		send(signInStartedMsg{job: job, signIn: signIn, phoneServer: server, phonePage: server.start()})
		return nil
	}
	job.OnProgress = func(event flow.Event) { send(signInProgressMsg{event: event}) }
	job.OnPause = func(pause *signin.Pause) { send(pausedMsg{pause: pause}) }
	job.OnMistake = func(mistake *doctor.Mistake) { send(mistakeFoundMsg{mistake: mistake}) }
	return job
}

func (m *Model) handleSignInStarted(msg signInStartedMsg) tea.Cmd {
	m.signInJob = msg.job
	m.signIn = msg.signIn
	m.authorize = steps.NewAuthorize(m.options.Theme, m.signIn.Attempt, m.request, m.inDemo())
	m.authorize.SetStepping(m.options.Step)
	if m.machine.Way == machine.Reconnect && !m.inDemo() {
		m.authorize.SetCustomer(m.reconnecting)
	}
	cmd := m.fire(machine.Listening)

	m.phone = phoneState{server: msg.phoneServer}
	m.handlePhoneChanged(msg.phonePage)

	if m.request.NoBrowser || m.overSSH() {
		return cmd
	}
	return tea.Batch(cmd, m.openBrowser(!m.inDemo()))
}

// setStepping holds for this sign-in and the later ones.
func (m *Model) setStepping(isOn bool) {
	m.options.Step = isOn
	m.signInJob.SetStepping(isOn)
	m.authorize.SetStepping(isOn)
}

func (m *Model) handlePaused(pause *signin.Pause) tea.Cmd {
	m.pause = pause
	m.paused = steps.NewPaused(m.options.Theme, pause, m.options.Manager.Web.Trace)
	return m.fire(machine.Held)
}

func (m *Model) sendCode() {
	*m.progress = m.exchangeScreen(flow.Event{Stage: flow.Exchanging})
	m.pause.Send()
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

func (m *Model) handleSignInProgress(event flow.Event) tea.Cmd {
	*m.progress = m.exchangeScreen(event)
	cmd := m.fire(signin.EventOf(event))
	if event.Note != "" {
		note := view.NoteCheck(event.Note)
		note.Message = text.Sentence(note.Message)
		m.notice = theme.Check(note)
	}
	return cmd
}

func (m *Model) exchangeScreen(event flow.Event) steps.Exchange {
	stages := []string{ // In the order of flow's stages.
		"Receive the redirect from the browser",
		"Exchange the code for tokens",
		"Verify the id_token",
		"Ask the Portal API whose portal this is",
	}
	if m.options.Manager.Store != nil {
		stages = append(stages, "Save the connection")
	}
	return steps.Exchange{Title: "Finishing the sign-in", Stages: stages, Now: int(event.Stage)}
}
