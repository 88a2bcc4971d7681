package steps

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
)

// Exchange ticks off stages as they happen.
type Exchange struct {
	Title  string
	Stages []string
	Now    int  // The stage in progress.
	Undo   bool // Nothing is spent yet, so the user may still go back.
}

// Keys implements Step.
func (e *Exchange) Keys() []Key {
	if e.Undo {
		return []Key{backKey("Stop and go back"), helpKey(), quitKey()}
	}
	return []Key{
		newKey("ctrl+c", "stop", "Stop; tokens that have already come are still saved").withAction(Quit),
		escToQuitKey(),
		helpKey(),
	}
}

// Update implements Step.
func (e *Exchange) Update(msg tea.KeyMsg) Action {
	action, _ := dispatch(e.Keys(), msg)
	return action
}

// View implements Step.
func (e *Exchange) View(f Frame) []string {
	var lines []string
	for i, stage := range e.Stages {
		switch {
		case i < e.Now:
			lines = append(lines, f.Mark(diagnose.Pass)+" "+f.Text(stage))
		case i == e.Now:
			lines = append(lines, f.Shapes.Accent.Render(f.spinnerGlyph())+" "+f.Bold.Render(f.Text(stage)))
		default:
			lines = append(lines, f.Shapes.Dim.Render(f.Off)+" "+f.Dim.Render(f.Text(stage)))
		}
	}
	top := []string{f.Title.Render(e.Title), ""}
	return newPage(f, top, lines, nil).view(f, scroller{})
}
