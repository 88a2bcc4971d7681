package ui

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/doctor"
	"planday-connect/internal/machine"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
	"planday-connect/ui/steps"
)

// fail explains why the current state's job failed. Extra rows follow the explanation.
func (m *Model) fail(err error, extra []theme.Row) tea.Cmd {
	diagnosis := diagnose.Explain(err)
	if diagnosis.Exit == diagnose.ExitCancelled { // The user has stopped a call, or quit.
		if diagnosis.Next != "" {
			m.outcome.Err = err
		}
		return m.fire(machine.Done)
	}

	m.outcome.Err = err
	m.problem = m.newProblem(diagnosis, extra)
	return m.fire(machine.Failed)
}

func (m *Model) newProblem(diagnosis *diagnose.Diagnosis, extra []theme.Row) *steps.Tabs {
	t := m.options.Theme
	trace := m.options.Manager.Web.Trace
	unanswered := diagnosis.Kind == diagnose.ErrorPage || diagnosis.Kind == diagnose.NoAnswer
	switch {
	case m.in(machine.Importing):
		return steps.NewTokenProblem(t, diagnosis, trace)
	case diagnosis.Kind == diagnose.RefreshRefused, diagnosis.Kind == diagnose.NothingToRefresh:
		return steps.NewRefusedProblem(t, diagnosis, trace)
	case unanswered && m.authorize.Mistake() != nil:
		return steps.NewMistakeProblem(diagnosis, m.authorize, trace)
	case unanswered && !slices.Contains(diagnose.From(m.outcome.Err).Facts, diagnose.AuthorizeAccepted):
		extra = view.CompareRows(m.request)[1:] // Without their heading.
	}
	return steps.NewProblem(t, diagnosis, extra, trace, m.in(machine.Busy))
}

// goToMistake abandons the attempt for the field that is to blame.
func (m *Model) goToMistake() tea.Cmd {
	mistake := m.authorize.Mistake()
	event := machine.EditApp
	switch mistake.Field {
	case doctor.FieldScopes:
		m.scopes.Highlight(mistake.Scopes)
		event = machine.EditScopes
	case doctor.FieldRedirectURI:
		m.app.FocusRedirectURI()
	default:
		m.app.FocusClientID()
	}

	cmd := m.fire(event)
	m.setNotice(diagnose.Fail, mistake.Sentence)
	return cmd
}

// useRegisteredRedirectURI starts again with the spelling that the server accepts.
func (m *Model) useRegisteredRedirectURI() tea.Cmd {
	registered := m.authorize.Mistake().RedirectURI
	m.app.SetRedirectURI(registered)
	m.options.Settings.RedirectURI = registered
	m.request.RedirectURI = registered
	return m.fire(machine.Retry)
}
