package ui

import (
	"fmt"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/machine"
	"planday-connect/ui/steps"
)

const (
	minWidth  = 80
	minHeight = 14
	margin    = 2 // Columns, as on the screens.
)

// layout lets the visible screen fit its state to the window, which View may not do.
func (m *Model) layout() {
	if m.tooSmall() {
		return
	}
	if step, ok := m.visibleStep().(steps.Layouter); ok {
		step.Layout(m.frame())
	}
}

// View implements tea.Model.
func (m *Model) View() string {
	if m.buffer != alternateBuffer {
		return "" // A frame that is drawn on the normal screen stays in the scrollback.
	}
	if m.tooSmall() {
		return m.fitToWindow(m.tooSmallView())
	}

	frame := m.frame()
	body := strings.Join(m.visibleStep().View(frame), "\n")
	if frame.Chrome == steps.NoChrome {
		return m.fitToWindow(body)
	}

	var parts []string
	if frame.Chrome == steps.HeaderAndFooter {
		parts = append(parts, m.header())
	}
	parts = append(parts,
		lipgloss.PlaceVertical(frame.Height, lipgloss.Top, body),
		steps.Footer(m.options.Theme, m.visibleStep(), m.width),
	)
	return m.fitToWindow(lipgloss.JoinVertical(lipgloss.Left, parts...))
}

func (m *Model) tooSmall() bool { return m.width < minWidth || m.height < minHeight }

// chrome is the header and the footer, unless a QR code needs their rows.
func (m *Model) chrome() steps.Chrome {
	if m.help == nil && m.in(machine.Authorize) {
		return m.authorize.Chrome(m.width, m.height)
	}
	return steps.HeaderAndFooter
}

func (m *Model) visibleStep() steps.Step {
	if m.help != nil {
		return m.help
	}
	if m.question != nil {
		return m.question.step
	}
	return m.screen()
}

// frame returns the room that the header and the footer leave for the screen.
func (m *Model) frame() steps.Frame {
	chrome := m.chrome()
	frame := steps.Frame{
		Theme:  m.options.Theme,
		Width:  m.width,
		Height: m.height - chrome.Height(),
		Chrome: chrome,
		Now:    m.now,
		Notice: m.notice,
	}
	if len(m.spinner.Spinner.Frames) > 0 {
		frame.SpinnerGlyph = m.spinner.View()
	}
	return frame
}

// fitToWindow cuts a view to size. Bubble Tea would silently drop the top of one that is too
// tall and the end of a line that is too wide. Padding goes too, or a selection would take it along.
func (m *Model) fitToWindow(view string) string {
	lines := strings.Split(view, "\n")
	lines = lines[:min(len(lines), m.height)]
	for i, line := range lines {
		lines[i] = m.options.Theme.Fit(strings.TrimRight(line, " "), m.width)
	}
	return strings.Join(lines, "\n")
}

func (m *Model) tooSmallView() string {
	t := m.options.Theme
	advice := fmt.Sprintf("This window is %dx%d. Make it at least %dx%d, or press q and run again with --plain.",
		m.width, m.height, minWidth, minHeight)
	if m.question != nil {
		advice = m.question.text + " (y/n)"
	}
	return strings.Join(t.Paint(t.Base, advice, m.width), "\n")
}
