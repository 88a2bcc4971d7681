package ui

import (
	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/diagnose"
)

var phaseTitles = [...]string{
	phaseApp:       "App",
	phaseScopes:    "Scopes",
	phaseCreateApp: "New app",
	phaseAuthorize: "Authorize",
	phaseExchange:  "Exchange",
	phaseToken:     "Token",
	phaseResult:    "Result",
	phaseExplain:   "Explain",
}

// route returns the phases of the way in that the user has taken.
func (m *Model) route() []phase {
	afterImport := m.phase == phaseResult && m.imported
	switch {
	case m.phase == phaseExplain:
		return []phase{phaseExplain}
	case m.phase == phaseToken || afterImport:
		return []phase{phaseToken, phaseResult}
	case m.creatingApp:
		return []phase{phaseScopes, phaseCreateApp, phaseAuthorize, phaseExchange, phaseResult}
	default:
		return []phase{phaseApp, phaseScopes, phaseAuthorize, phaseExchange, phaseResult}
	}
}

func (m *Model) header() string {
	t := m.options.Theme
	name := " " + t.Chip.Render(" planday-connect ")
	if m.inspecting() {
		return name + "  " + t.Bold.Render("inspect")
	}

	header := name
	for _, p := range m.route() {
		header += "  " + m.phaseIndicator(p)
	}
	if m.inDemo() {
		room := m.width - margin - lipgloss.Width(header)
		header += lipgloss.PlaceHorizontal(room, lipgloss.Right, t.Alert.Render(" DEMO "))
	}
	return header
}

func (m *Model) phaseIndicator(p phase) string {
	t := m.options.Theme
	title := phaseTitles[p]
	switch {
	case p < m.phase:
		return t.Mark(diagnose.Pass) + " " + t.Dim.Render(title)
	case p > m.phase:
		return t.Shapes.Dim.Render(t.Off) + " " + t.Dim.Render(title)
	case m.failed:
		return t.Mark(diagnose.Fail) + " " + t.Bold.Render(title)
	default:
		return t.Shapes.Accent.Render(t.Pointer) + " " + t.Title.Render(title)
	}
}
