package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
	"planday-connect/ui/steps"
)

// show replaces the screen, and whatever was said on or over the old one.
func (m *Model) show(step steps.Step, p phase) {
	m.step = step
	m.phase = p
	m.failed = false
	m.help = nil
	m.clearNotice()
	if p == phaseApp {
		m.creatingApp = false
	}
}

// showProblem explains a failure of the current phase. Extra rows follow the explanation.
func (m *Model) showProblem(err error, extra []theme.Row) {
	diagnosis := diagnose.Explain(err)
	if diagnosis.Exit == diagnose.ExitCancelled { // The user has quit: any other cancelled job's message is stale.
		if diagnosis.Next != "" {
			m.outcome.Err = err
		}
		return
	}

	trace := m.options.Manager.Web.Trace
	if m.phase == phaseToken {
		m.show(steps.NewTokenProblem(m.options.Theme, diagnosis, trace), m.phase)
	} else {
		afterSignIn := m.phase == phaseResult
		m.show(steps.NewProblem(m.options.Theme, diagnosis, extra, trace, afterSignIn), m.phase)
	}
	m.failed = true
	m.outcome.Err = err
}

func (m *Model) setNotice(status diagnose.Status, sentence string) {
	m.notice = theme.Paragraph(status, sentence)
}

func (m *Model) clearNotice() { m.notice = theme.Row{} }

func (m *Model) next() tea.Cmd {
	if m.failed {
		return m.retry()
	}

	settings := &m.options.Settings
	if m.phase == phaseApp {
		m.jobs.cancelAll()
		settings.ClientID, settings.RedirectURI = m.app.Answers()
		m.showScopes()
		return nil
	}
	if m.phase == phaseCreateApp {
		return m.signInWithNewApp()
	}

	settings.Scopes = m.scopes.Answers()
	if m.creatingApp {
		m.showCreateApp()
		return nil
	}
	return m.startSignIn(settings.PasteOnly)
}

func (m *Model) back() tea.Cmd {
	if m.failed && m.phase == phaseResult {
		m.show(m.result, phaseResult)
		m.clearErrorIfSaved()
		return nil
	}
	if m.failed && m.phase == phaseToken {
		m.show(m.token, phaseToken)
		return nil
	}
	if m.activity == writing {
		m.stopRequests()
		m.setNotice(diagnose.Warn, "One moment: the server's answer may hold a new token.")
		return nil
	}

	m.jobs.cancelAll()
	m.activity = idle
	if m.phase == phaseAuthorize || m.phase == phaseExchange || m.phase == phaseCreateApp {
		m.showScopes()
		return nil
	}
	if m.phase == phaseToken {
		m.app.SetClientID(m.token.ClientID())
	}
	m.show(m.app, phaseApp)
	return m.listSaved()
}
