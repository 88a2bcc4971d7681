package ui

import (
	"context"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// activity is what a job is doing with the connection, which takes one at a time.
type activity int

const (
	idle activity = iota
	reading
	writing // It changes the connection, and so must not be cancelled.
)

// operation is a job on the connection.
type operation func(ctx context.Context, c *connection.Connection, send func(tea.Msg)) operationDoneMsg

// startOperation calls start unless the connection is busy, and makes it what "try again" repeats.
func (m *Model) startOperation(start func() tea.Cmd) tea.Cmd {
	if m.activity != idle {
		m.setNotice(diagnose.Warn, "Not done: another request is under way. Try again when it has ended.")
		return nil
	}
	m.retry = func() tea.Cmd {
		m.show(m.result, phaseResult)
		return m.startOperation(start)
	}
	return start()
}

// runOperation keeps the connection busy, and says so, until op has ended.
func (m *Model) runOperation(kind activity, label string, op operation) tea.Cmd {
	m.activity = kind
	m.notice = theme.Muted(label + "...")

	c := m.connection
	return m.jobs.startCritical(func(ctx context.Context, send func(tea.Msg)) {
		done := op(ctx, c, send)
		done.state = c.State
		send(done)
	})
}

func (m *Model) refresh() tea.Cmd {
	op := func(ctx context.Context, c *connection.Connection, _ func(tea.Msg)) operationDoneMsg {
		err := c.Refresh(ctx)
		return operationDoneMsg{success: "Refreshed: there is a new access token.", err: err}
	}
	return m.runOperation(writing, "Refreshing", op)
}

func (m *Model) revoke() tea.Cmd {
	op := func(ctx context.Context, c *connection.Connection, _ func(tea.Msg)) operationDoneMsg {
		revocation, err := c.Revoke(ctx)
		return operationDoneMsg{revocation: &revocation, err: err}
	}
	return m.runOperation(writing, "Revoking", op)
}

func (m *Model) saveAgain() tea.Cmd {
	settings := m.options.Settings
	op := func(ctx context.Context, c *connection.Connection, _ func(tea.Msg)) operationDoneMsg {
		err := c.Save(ctx, settings)
		return operationDoneMsg{success: "Saved.", saved: err == nil, err: err}
	}
	return m.runOperation(writing, "Saving", op)
}

// loadRefreshToken reads a saved connection's token from the keyring, for reveal and copy.
func (m *Model) loadRefreshToken() tea.Cmd {
	op := func(ctx context.Context, c *connection.Connection, _ func(tea.Msg)) operationDoneMsg {
		return operationDoneMsg{err: c.LoadRefreshToken(ctx)}
	}
	return m.runOperation(reading, "Reading the keyring", op)
}

func (m *Model) probe() tea.Cmd {
	if len(m.outcome.Granted) == 0 {
		m.setNotice(diagnose.Skip, "The server did not say which scopes it granted. Try a call in the API tab.")
		return nil
	}

	scopes := planday.APIScopes(m.outcome.Granted)
	if m.inDemo() { // Seeing a 403 is the point of demoing consent.
		scopes = slices.Concat(scopes, planday.UngrantedProbeScope(m.outcome.Requested, m.outcome.Granted))
	}
	if len(scopes) == 0 {
		m.setNotice(diagnose.Skip, "No API scope was granted, so there is nothing to probe.")
		return nil
	}

	m.outcome.Findings = nil
	m.outcome.ToProbe = len(scopes)
	m.updateResultScreen()

	return m.runRequests("Probing", func(ctx context.Context, api planday.API, send func(tea.Msg)) error {
		return api.Probe(ctx, scopes, func(finding planday.Finding) { send(probeFindingMsg{finding: finding}) })
	})
}

func (m *Model) handleOperationDone(msg operationDoneMsg) {
	m.activity = idle
	m.clearNotice()

	m.outcome.State = msg.state
	m.outcome.Revocation = msg.revocation
	if len(m.outcome.Findings) == 0 { // A probe that ended with nothing to show must not look like a new one.
		m.outcome.ToProbe = 0
	}
	if msg.saved {
		m.outcome.Unsaved = false
	}
	m.clearErrorIfSaved()
	m.updateResultScreen()

	switch {
	case msg.err != nil && msg.revocation != nil:
		m.showProblem(msg.err, view.RevocationRows(*msg.revocation, m.now))
	case msg.err != nil:
		m.showProblem(msg.err, nil)
	case msg.success != "":
		m.setNotice(diagnose.Pass, msg.success)
	}
}

// clearErrorIfSaved forgets the last failure, unless the connection is still unsaved:
// the exit code must then say so.
func (m *Model) clearErrorIfSaved() {
	if !m.outcome.Unsaved {
		m.outcome.Err = nil
	}
}

func (m *Model) updateResultScreen() {
	m.result.Present(m.outcome.Standing, m.options.Manager.Web.Trace)
}
