package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/view"
	"planday-connect/ui/steps"
)

func (m *Model) handleConnectDone(msg connectDoneMsg) tea.Cmd {
	if m.cancelPreflight != nil {
		m.cancelPreflight()
	}
	if msg.connection == nil {
		return m.handleConnectError(msg.err)
	}

	m.imported = m.phase == phaseToken
	if m.imported { // The Token has been used, and must not be waiting there for the next portal.
		m.token = steps.NewToken(m.options.Theme, m.options.Settings.Issuer)
	}

	if m.creatingApp { // The next new app has an App ID of its own.
		m.createApp = steps.NewCreateApp(m.options.Theme, m.options.Settings.Issuer)
	}

	m.connection = msg.connection
	unsaved := msg.err != nil && msg.state.Trusted()
	m.outcome = Outcome{Standing: steps.Standing{State: msg.state, Unsaved: unsaved}, Err: msg.err}
	if m.inLesson && m.outcome.Trusted() { // The same screen is still on its API tab.
		m.updateResultScreen()
	} else {
		m.result = steps.NewResult(m.options.Theme, m.outcome.Standing, m.options.Manager.Web.Trace)
	}
	m.show(m.result, phaseResult)
	if m.inDemo() {
		m.offerLesson()
	}

	if m.outcome.HasRefreshToken() && m.outcome.RefreshToken == "" {
		return m.startOperation(m.loadRefreshToken)
	}
	return nil
}

func (m *Model) handleConnectError(err error) tea.Cmd {
	if m.phase == phaseApp { // A saved connection could not be opened.
		m.setNotice(diagnose.Fail, diagnose.Explain(err).Brief())
		return m.listSaved() // A damaged one has been set aside.
	}

	sawErrorPage := diagnose.Is(err, diagnose.ErrorPage)
	if sawErrorPage {
		m.jobs.cancelAll() // The listener would go on waiting.
	}
	if sawErrorPage || diagnose.Is(err, diagnose.NoAnswer) {
		m.showUnanswered(err)
	} else {
		m.showProblem(err, nil)
	}
	return nil
}

// showUnanswered explains an attempt to which no browser came back, by its mistake if one was found.
func (m *Model) showUnanswered(err error) {
	if m.authorize.Mistake() == nil {
		m.showProblem(err, view.CompareRows(m.options.Settings)[1:]) // Without their heading.
		return
	}

	m.show(steps.NewMistakeProblem(diagnose.Explain(err), m.authorize, m.options.Manager.Web.Trace), m.phase)
	m.failed = true
	m.outcome.Err = err
}
