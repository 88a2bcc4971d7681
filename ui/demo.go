package ui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/machine"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/text"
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

// offerLesson points the demo's user to the call in the API tab that shows what a scope changes.
func (m *Model) offerLesson() {
	if !m.inDemo() || !m.outcome.Trusted() {
		return
	}
	m.result.OfferLesson()
	if m.resumesLesson() {
		m.setNotice(diagnose.Pass, "Signed in again. Press enter to repeat the call.")
	} else {
		m.setNotice("", "Try this: press 7 for the API tab, then enter, to see what a scope changes.")
	}
}

// continueLesson goes back to the scopes, to sign in again with or without the lesson's.
func (m *Model) continueLesson() tea.Cmd {
	cmd := m.fire(machine.EditScopes)
	if m.in(machine.Scopes) {
		m.scopes.StartLesson(m.outcome.Granted)
	}
	return cmd
}

func (m *Model) resumesLesson() bool {
	return m.machine.Way == machine.EditScopes && m.outcome.Trusted()
}
