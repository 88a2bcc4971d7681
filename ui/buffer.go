package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/machine"
)

// screenBuffer is the one of its two screens that the terminal shows. The wizard lives
// on the alternate screen, and leaves it only to print the URL as one unbroken line.
type screenBuffer int

const (
	alternateBuffer screenBuffer = iota
	normalBuffer
	switchingBuffers // A switch was asked for, and may or may not have happened.
)

// bufferSwitchedMsg says that a switch has happened.
type bufferSwitchedMsg struct{ buffer screenBuffer }

// syncBuffer switches to the screen that the model wants. Commands run concurrently,
// so it starts no switch until the one before has ended.
func (m *Model) syncBuffer() tea.Cmd {
	if !m.in(machine.Authorize) {
		m.printingURL = false
	}

	switch {
	case m.printingURL && m.buffer == alternateBuffer:
		m.buffer = switchingBuffers
		const advice = "Paste the address that the browser ends on, or press any key to go back."
		printURL := tea.Println(m.signIn.URL + "\n\n" + advice + "\n")
		return tea.Sequence(tea.ExitAltScreen, printURL, switchedTo(normalBuffer))
	case !m.printingURL && m.buffer == normalBuffer:
		m.buffer = switchingBuffers
		return tea.Sequence(tea.EnterAltScreen, switchedTo(alternateBuffer))
	default:
		return nil
	}
}

func switchedTo(buffer screenBuffer) tea.Cmd {
	return func() tea.Msg { return bufferSwitchedMsg{buffer: buffer} }
}
