package ui

import (
	"slices"

	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/diagnose"
)

func (m *Model) header() string {
	t := m.options.Theme
	header := " " + t.Chip.Render(" planday-connect ")

	state := m.machine.State
	if state.IsProblem() {
		state = m.machine.Previous
	}
	stage := m.rowOf(state).stage
	route := m.route()
	if current := slices.Index(route, stage); current >= 0 {
		for i, title := range route {
			header += "  " + m.stageIndicator(string(title), i, current)
		}
	} else { // It is no step on the way to a connection.
		header += "  " + t.Bold.Render(string(stage))
	}

	if m.inDemo() {
		room := m.width - margin - lipgloss.Width(header)
		header += lipgloss.PlaceHorizontal(room, lipgloss.Right, t.Alert.Render(" DEMO "))
	}
	return header
}

func (m *Model) stageIndicator(title string, index, current int) string {
	t := m.options.Theme
	switch {
	case index < current:
		return t.Mark(diagnose.Pass) + " " + t.Dim.Render(title)
	case index > current:
		return t.Shapes.Dim.Render(t.Off) + " " + t.Dim.Render(title)
	case m.machine.State.IsProblem():
		return t.Mark(diagnose.Fail) + " " + t.Bold.Render(title)
	default:
		return t.Shapes.Accent.Render(t.Pointer) + " " + t.Title.Render(title)
	}
}
