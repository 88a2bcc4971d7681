package ui

import (
	"io"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

// framesPerSecond is low because Bubble Tea wakes up for every frame, changed or not.
const framesPerSecond = 20

// eager draws the first screen and each key's effect at once, instead of at the next frame.
// Bubble Tea still draws that frame, with the same lines, so the screen never depends on this.
type eager struct {
	*Model
	terminal io.Writer
	lines    []string
	atOnce   bool
}

func (e *eager) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	printed := e.printed
	_, cmd := e.Model.Update(msg)
	_, pressed := msg.(tea.KeyMsg)
	e.atOnce = pressed && !printed && !e.printed
	return e, cmd
}

func (e *eager) View() string {
	view := e.Model.View()
	lines := strings.Split(view, "\n")
	if e.lines == nil {
		e.lines, e.atOnce = make([]string, len(lines)), true
	}
	if e.atOnce && len(lines) == len(e.lines) {
		var changes strings.Builder
		for i, line := range lines {
			if line != e.lines[i] {
				changes.WriteString(ansi.CursorPosition(1, i+1) + ansi.EraseLineRight + line)
			}
		}
		_, _ = io.WriteString(e.terminal, changes.String()) // Bubble Tea reports a terminal that has gone.
	}
	e.lines, e.atOnce = lines, false
	return view
}
