package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/connection"
	"planday-connect/internal/machine"
	"planday-connect/ui/steps"
)

const unsavedQuestion = "This connection is not saved. Leave it anyway?"

// fire is the only way from one screen to another. It looks the event up in the table, and does what that says.
func (m *Model) fire(event machine.Event) tea.Cmd {
	next, effect := m.machine.On(event)
	if next == m.machine && effect == "" { // The table ignores the event.
		return nil
	}
	if m.rowOf(next.State).hasConnection {
		return m.move(next, effect)
	}
	return m.leave(func() tea.Cmd { return m.move(next, effect) })
}

// answer fires an event once the screen's answers have been taken.
func (m *Model) answer(event machine.Event) tea.Cmd {
	if take := m.row().answers; take != nil && !take() {
		return nil
	}
	return m.fire(event)
}

func (m *Model) quit() tea.Cmd { return m.leave(func() tea.Cmd { return tea.Quit }) }

// leave gives up the connection, if there is one. It asks first if that is not saved.
func (m *Model) leave(goOn func() tea.Cmd) tea.Cmd {
	if m.row().hasConnection && m.isUnsaved() {
		m.ask(unsavedQuestion, goOn)
		return nil
	}
	return goOn()
}

func (m *Model) isUnsaved() bool {
	if revocation := m.outcome.Revocation; revocation != nil && (revocation.Revoked || revocation.Removed) {
		return false
	}
	return m.outcome.Unsaved || connection.HoldsOnlyCopy(m.outcome.State)
}

func (m *Model) move(next machine.Machine, effect machine.Effect) tea.Cmd {
	oldState := m.machine.State
	oldScreen := m.screen()
	m.machine = next
	m.question = nil

	if m.row().endsJobs {
		m.jobs.cancelAll()
	}
	var entering tea.Cmd
	if next.State != oldState {
		entering = m.enter()
	}
	if m.screen() != oldScreen {
		m.help = nil
		m.clearNotice()
	}
	return tea.Batch(entering, m.carryOut(effect))
}

func (m *Model) enter() tea.Cmd {
	if enter := m.row().enter; enter != nil {
		return enter()
	}
	return nil
}

func (m *Model) screen() steps.Step { return m.row().screen }
