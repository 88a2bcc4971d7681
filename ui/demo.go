package ui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/machine"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/tour"
	"planday-connect/ui/steps"
)

// submitConsent does in the demo what a person would in the browser.
func (m *Model) submitConsent(decision sandbox.Decision) tea.Cmd {
	visitor := *m.options.Visitor
	visitor.Untick = m.authorize.Unticked()
	job := m.signInJob
	signIn := m.signIn
	return m.jobs.start(func(ctx context.Context, send func(tea.Msg)) {
		callback, err := visitor.Consent(ctx, signIn.URL, decision)
		if diagnose.Is(err, diagnose.ErrorPage) {
			job.Abort(err)
			return
		}
		if err == nil {
			err = deliverCallback(ctx, visitor, signIn, callback)
		}
		if err != nil {
			send(newNotice(diagnose.Fail, text.Sentence(err.Error())))
		}
	})
}

// deliverCallback reaches the sign-in as any answer does: at its listener or, failing that, as a paste.
func deliverCallback(ctx context.Context, visitor sandbox.Visitor, signIn *connection.SignIn, callback string) error {
	if len(signIn.Route.Addresses) > 0 {
		if _, err := visitor.Open(ctx, callback); err == nil {
			return nil
		}
	}
	return signIn.Paste(callback)
}

// offerTour points the demo's user to the tour.
func (m *Model) offerTour() {
	if m.inDemo() && m.outcome.Trusted() {
		m.tour = steps.NewTour(m.options.Theme)
		m.result.OfferTour()
		m.notice = theme.Heading("", "Press enter for a tour of this connection's life.")
	}
}

// scenePlayedMsg holds what came of one beat of the tour.
type scenePlayedMsg struct {
	outcome tour.Outcome
	state   connection.State
}

func (m *Model) enterTouring() tea.Cmd {
	if m.machine.Previous == machine.Result {
		m.tour.Begin(m.outcome.State)
	}
	return nil
}

func (m *Model) playScene() tea.Cmd {
	beat := m.tour.Advance()
	visitor := *m.options.Visitor
	sceneCtx := m.stoppable()

	job := func(ctx context.Context, c *connection.Connection, send func(tea.Msg)) callDoneMsg {
		redraw := func() { send(clockTickMsg{}) }
		outcome := tour.Tour{Connection: c, Visitor: visitor, OnClock: redraw, Lasting: ctx}.Play(sceneCtx, beat)
		send(scenePlayedMsg{outcome: outcome, state: c.State})
		return callDoneMsg{}
	}
	cmd := m.runCall("Playing", job)
	m.clearNotice() // The scene shows for itself that it is running.
	return cmd
}
