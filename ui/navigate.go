package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/machine"
	"planday-connect/ui/steps"
)

// fire is the only way from one screen to another. It looks the event up in the table, and does what that says.
func (m *Model) fire(event machine.Event) tea.Cmd {
	oldState := m.machine.State
	oldScreen := m.screen()

	var effect machine.Effect
	m.machine, effect = m.machine.On(event)

	var entering tea.Cmd
	if m.machine.State != oldState {
		entering = m.enter()
	}
	if m.screen() != oldScreen {
		m.help = nil
		m.clearNotice()
	}
	return tea.Batch(entering, m.carryOut(effect))
}

// screen returns what the current state shows.
func (m *Model) screen() steps.Step {
	if m.inspecting() {
		return m.inspectTabs
	}
	switch m.machine.State {
	case machine.App:
		return m.app
	case machine.Scopes:
		return m.scopes
	case machine.CreateApp:
		return m.createApp
	case machine.Preparing, machine.Exchange, machine.Importing:
		return m.progress
	case machine.Authorize:
		return m.authorize
	case machine.Token:
		return m.token
	case machine.Result, machine.Busy:
		return m.result
	case machine.Explain:
		return m.explain
	case machine.Inspection:
		return m.inspection
	default:
		return m.problem
	}
}

// enter gets the new state's screen ready. One that asks the user something ends the jobs that are still running.
func (m *Model) enter() tea.Cmd {
	settings := m.options.Settings
	switch m.machine.State {
	case machine.App:
		m.jobs.cancelAll()
		if m.machine.Previous == machine.Token {
			m.app.SetClientID(m.token.ClientID())
		}
		return m.listSaved()
	case machine.Scopes:
		m.jobs.cancelAll()
		m.scopes.SetForNewApp(m.machine.Way == machine.NewApp)
	case machine.CreateApp:
		m.createApp.Present(settings.Scopes, settings.RedirectURI)
	case machine.Token:
		m.jobs.cancelAll()
		clientID, _ := m.app.Answers()
		m.token.SetClientID(clientID)
	case machine.Explain:
		m.jobs.cancelAll()
		m.explain = steps.NewExplain(m.options.Theme)
	case machine.Result:
		if m.machine.Previous == machine.CallProblem {
			m.clearErrorIfSaved()
		}
	default:
	}
	return nil
}

func (m *Model) carryOut(effect machine.Effect) tea.Cmd {
	switch effect {
	case machine.SignIn:
		m.request = m.options.Settings
		return m.startSignIn()
	case machine.SignInAgain:
		return m.startSignIn()
	case machine.SignInByPaste:
		m.request.PasteOnly = true
		return m.startSignIn()
	case machine.Import:
		return m.startImport()
	case machine.Open:
		return m.openSaved(m.app.Chosen())
	case machine.Inspect:
		return m.startInspection()
	case machine.StartCall:
		return m.startLastCall()
	case machine.StopCall:
		m.stopCall()
	}
	return nil
}

// takeAnswers copies what the user has entered on this screen into the settings.
func (m *Model) takeAnswers() {
	settings := &m.options.Settings
	switch m.machine.State {
	case machine.App:
		settings.ClientID, settings.RedirectURI = m.app.Answers()
	case machine.Scopes:
		settings.Scopes = m.scopes.Answers()
	case machine.CreateApp:
		settings.ClientID = m.createApp.ClientID()
		m.app.SetClientID(settings.ClientID)
	default:
	}
}
