package ui

import (
	"time"

	"planday-connect/internal/machine"

	tea "github.com/charmbracelet/bubbletea"
)

// pasteGap is the longest pause between two lines of one paste.
const pasteGap = 100 * time.Millisecond

// pauseEndedMsg arrives one pasteGap after a key press.
type pauseEndedMsg struct {
	key   int // Its sequence number.
	state machine.State
}

// keyHistory records recent keys, to tell the enter key from a line break in a paste.
type keyHistory struct {
	count      int
	afterPaste bool // The latest key was a bracketed paste, or the one that followed it.
	wasPaste   bool
}

func (h *keyHistory) record(msg tea.KeyMsg) {
	h.count++
	h.afterPaste = msg.Paste || h.wasPaste
	h.wasPaste = msg.Paste
}

// submitWhenWhole waits for a pause unless the terminal brackets its pastes.
// One that does not sends each of their line breaks as enter.
func (m *Model) submitWhenWhole() tea.Cmd {
	if m.keys.afterPaste {
		return m.answer(machine.Next)
	}
	ended := pauseEndedMsg{key: m.keys.count, state: m.machine.State}
	return tea.Tick(pasteGap, func(time.Time) tea.Msg { return ended })
}

func (m *Model) handlePauseEnded(msg pauseEndedMsg) tea.Cmd {
	if msg.key != m.keys.count || msg.state != m.machine.State {
		return nil
	}
	return m.answer(machine.Next)
}
