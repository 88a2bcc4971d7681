package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/ui/steps"
)

// question waits on top of the screen for a yes or a no. A change of state withdraws it.
type question struct {
	text  string
	step  steps.Step
	onYes func() tea.Cmd
}

func (m *Model) ask(text string, onYes func() tea.Cmd) {
	m.help = nil
	m.question = &question{text: text, step: steps.Ask(text, m.screen()), onYes: onYes}
}

func (m *Model) answerQuestion(msg tea.KeyMsg) tea.Cmd {
	asked := m.question
	action := asked.step.Update(msg)
	if action == steps.Next || action == steps.Back {
		m.question = nil
	}
	if action == steps.Next {
		return asked.onYes()
	}
	if action == steps.ShowHelp {
		m.help = steps.NewHelp(m.options.Theme, asked.step)
	}
	return nil
}
