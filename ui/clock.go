package ui

import (
	"time"

	"github.com/charmbracelet/bubbles/spinner"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/ui/steps"
)

const (
	workingSpinnerInterval = 150 * time.Millisecond
	waitingSpinnerInterval = time.Second // The wait for the user may last minutes, and should cost little.
)

// clockTickMsg moves the countdowns on.
type clockTickMsg struct{}

// syncClock asks for the next tick, if the screen shows time and none is on its way.
func (m *Model) syncClock() tea.Cmd {
	if m.clockRunning || !m.showsTime() {
		return nil
	}
	m.clockRunning = true
	return tea.Every(time.Second, func(time.Time) tea.Msg { return clockTickMsg{} })
}

func (m *Model) showsTime() bool {
	switch m.screen().(type) {
	case *steps.Authorize, *steps.Result, *steps.Inspection:
		return true
	case *steps.App:
		return len(m.app.Saved) > 0
	default:
		return m.inspecting()
	}
}

// syncSpinner replaces the spinner when the screen needs another pace, or none.
// A spinner ignores the ticks of any other, which is what stops the old one.
func (m *Model) syncSpinner() tea.Cmd {
	interval := m.spinnerInterval()
	if interval == m.spinner.Spinner.FPS {
		return nil
	}

	m.spinner = spinner.New(spinner.WithSpinner(spinner.Spinner{Frames: m.options.Theme.Spinner, FPS: interval}))
	if interval == 0 {
		return nil
	}
	return m.spinner.Tick
}

// spinnerInterval is zero on a screen that has no spinner.
func (m *Model) spinnerInterval() time.Duration {
	switch m.screen().(type) {
	case *steps.Exchange:
		return workingSpinnerInterval
	case *steps.Authorize:
		return waitingSpinnerInterval
	default:
		return 0
	}
}
