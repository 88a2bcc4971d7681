package ui

import (
	"time"

	"github.com/charmbracelet/bubbles/spinner"
	tea "github.com/charmbracelet/bubbletea"
)

// clock says what moves on a screen while no key is pressed.
type clock struct {
	ticks   bool          // It shows a time, which moves on every second.
	spinner time.Duration // How often its spinner turns, or zero if it has none.
}

var (
	ticking = clock{ticks: true}
	working = clock{spinner: 150 * time.Millisecond}
	waiting = clock{ticks: true, spinner: time.Second} // This wait may last minutes, and should cost little.
)

// clockTickMsg moves the countdowns on.
type clockTickMsg struct{}

// syncClock asks for the next tick, if the screen shows time and none is on its way.
func (m *Model) syncClock() tea.Cmd {
	if m.clockRunning || !m.row().clock.ticks {
		return nil
	}
	m.clockRunning = true
	return tea.Every(time.Second, func(time.Time) tea.Msg { return clockTickMsg{} })
}

// syncSpinner replaces the spinner when the screen needs another pace, or none.
// A spinner ignores the ticks of any other, which is what stops the old one.
func (m *Model) syncSpinner() tea.Cmd {
	interval := m.row().clock.spinner
	if interval == m.spinner.Spinner.FPS {
		return nil
	}

	m.spinner = spinner.New(spinner.WithSpinner(spinner.Spinner{Frames: m.options.Theme.Spinner, FPS: interval}))
	if interval == 0 {
		return nil
	}
	return m.spinner.Tick
}
