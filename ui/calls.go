package ui

import (
	"context"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/machine"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// callJob is a job on the connection.
type callJob func(ctx context.Context, c *connection.Connection, send func(tea.Msg)) callDoneMsg

// call runs start unless the connection is busy, and remembers it for "try again".
func (m *Model) call(start func() tea.Cmd) tea.Cmd {
	if m.in(machine.Busy) {
		m.setNotice(diagnose.Warn, "Another request is still running. Try again when it has finished.")
		return nil
	}
	m.startLastCall = start
	m.outcome.Changes = nil
	return m.fire(machine.Call)
}

// runCall says what the connection is busy with until job has ended.
func (m *Model) runCall(label string, job callJob) tea.Cmd {
	m.notice = theme.Muted(label + "...")

	c := m.connection
	return m.jobs.startCritical(func(ctx context.Context, send func(tea.Msg)) {
		done := job(ctx, c, send)
		done.state = c.State
		send(done)
	})
}

// stoppable returns a context for the part of a call that the user may stop. A refresh is never such a part.
func (m *Model) stoppable() context.Context {
	var ctx context.Context
	ctx, m.cancelCall = context.WithCancel(m.jobs.ctx)
	return ctx
}

func (m *Model) stopCall() {
	m.cancelCall()
	m.setNotice(diagnose.Warn, "One moment: the server's answer may hold a new token.")
}

func (m *Model) refresh() tea.Cmd {
	web := m.options.Manager.Web
	job := func(ctx context.Context, c *connection.Connection, _ func(tea.Msg)) callDoneMsg {
		before := c.State
		if err := c.Refresh(ctx); err != nil {
			return callDoneMsg{err: err}
		}

		done := callDoneMsg{success: "Refreshed: there is a new access token."}
		if changes, err := view.CompareRefresh(before, c.State, web.Trace, web.Now()); err == nil {
			done.changes = changes
			done.success += " Checks shows what changed."
		}
		return done
	}
	return m.runCall("Refreshing", job)
}

func (m *Model) revoke() tea.Cmd {
	job := func(ctx context.Context, c *connection.Connection, _ func(tea.Msg)) callDoneMsg {
		revocation, err := c.Revoke(ctx)
		return callDoneMsg{revocation: &revocation, err: err}
	}
	return m.runCall("Revoking", job)
}

func (m *Model) saveAgain() tea.Cmd {
	settings := m.options.Settings
	job := func(ctx context.Context, c *connection.Connection, _ func(tea.Msg)) callDoneMsg {
		err := c.Save(ctx, settings)
		return callDoneMsg{success: "Saved.", saved: err == nil, err: err}
	}
	return m.runCall("Saving", job)
}

// loadRefreshToken reads a saved connection's token from the keyring, for reveal and copy.
func (m *Model) loadRefreshToken() tea.Cmd {
	ctx := m.stoppable()
	job := func(_ context.Context, c *connection.Connection, _ func(tea.Msg)) callDoneMsg {
		return callDoneMsg{err: c.LoadRefreshToken(ctx)}
	}
	return m.runCall("Reading the keyring", job)
}

func (m *Model) probeIfPossible() tea.Cmd {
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
	return m.call(func() tea.Cmd { return m.probe(scopes) })
}

func (m *Model) probe(scopes []string) tea.Cmd {
	m.outcome.Findings = nil
	m.outcome.ToProbe = len(scopes)
	m.updateResultScreen()

	return m.runRequests("Probing", func(ctx context.Context, api apiclient.Client, send func(tea.Msg)) error {
		return api.Probe(ctx, scopes, func(finding planday.Finding) { send(probeFindingMsg{finding: finding}) })
	})
}

func (m *Model) handleCallDone(msg callDoneMsg) tea.Cmd {
	m.cancelCall()
	m.clearNotice()

	m.outcome.State = msg.state
	m.outcome.Revocation = msg.revocation
	m.outcome.Changes = msg.changes
	if msg.revocation != nil && msg.revocation.Revoked && m.signIn != nil {
		m.signIn.NoteRevoked()
	}
	if len(m.outcome.Findings) == 0 { // A probe that ended with nothing to show must not look like a new one.
		m.outcome.ToProbe = 0
	}
	if msg.saved {
		m.outcome.Unsaved = false
	}
	m.clearErrorIfSaved()
	m.updateResultScreen()

	if msg.err == nil {
		if msg.success != "" {
			m.setNotice(diagnose.Pass, msg.success)
		}
		return m.fire(machine.Done)
	}

	var extra []theme.Row
	if msg.revocation != nil {
		extra = view.RevocationRows(*msg.revocation, m.now)
	}
	return m.fail(msg.err, extra)
}

func (m *Model) enterResult() tea.Cmd {
	if m.machine.Previous == machine.CallProblem {
		m.clearErrorIfSaved()
	}
	return nil
}

// clearErrorIfSaved forgets the last failure, unless the connection is still unsaved:
// the exit code must then say so.
func (m *Model) clearErrorIfSaved() {
	if !m.isUnsaved() {
		m.outcome.Err = nil
	}
}

func (m *Model) updateResultScreen() {
	m.result.Present(m.outcome.Standing, m.options.Manager.Web.Trace)
}
