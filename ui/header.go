package ui

import (
	"slices"

	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/machine"
)

// stage is one step shown in the header, with the states that belong to it.
type stage struct {
	title  string
	states []machine.State
}

var (
	appStage       = stage{"App", []machine.State{machine.App}}
	scopesStage    = stage{"Scopes", []machine.State{machine.Scopes}}
	newAppStage    = stage{"New app", []machine.State{machine.CreateApp}}
	authorizeStage = stage{"Authorize", []machine.State{machine.Preparing, machine.Authorize}}
	exchangeStage  = stage{"Exchange", []machine.State{machine.Exchange}}
	tokenStage     = stage{"Token", []machine.State{machine.Token, machine.Importing}}
	resultStage    = stage{"Result", []machine.State{machine.Result, machine.Busy}}
	explainStage   = stage{"Explain", []machine.State{machine.Explain, machine.Inspection}}
)

// route returns the header's stages for the way of connecting that the user chose.
func (m *Model) route() []stage {
	way := m.machine.Way
	if m.in(machine.App) {
		way = machine.Next
	}
	switch way {
	case machine.OpenExplain:
		return []stage{explainStage}
	case machine.UseToken:
		return []stage{tokenStage, resultStage}
	case machine.NewApp:
		return []stage{scopesStage, newAppStage, authorizeStage, exchangeStage, resultStage}
	default:
		return []stage{appStage, scopesStage, authorizeStage, exchangeStage, resultStage}
	}
}

func (m *Model) header() string {
	t := m.options.Theme
	header := " " + t.Chip.Render(" planday-connect ")
	if m.inspecting() {
		return header + "  " + t.Bold.Render("inspect")
	}

	state := m.machine.State
	if state.IsProblem() {
		state = m.machine.Previous
	}
	route := m.route()
	current := slices.IndexFunc(route, func(s stage) bool { return slices.Contains(s.states, state) })
	for i, s := range route {
		header += "  " + m.stageIndicator(s.title, i, current)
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
