package ui

import (
	"io"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
)

// framesPerSecond only paces what is left to Bubble Tea's renderer.
const framesPerSecond = 20

// painter draws the model's changed lines the moment they change. Bubble Tea's renderer
// draws on a timer, which is either too slow for a key press or too busy while waiting.
// It keeps the terminal's modes, and is shown only the first line, so that it never draws another.
type painter struct {
	*Model
	terminal io.Writer
	shown    []string // Nil when the screen may hold anything.
	outside  bool     // The full-screen view is left.
}

func (p *painter) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg {
	case tea.EnterAltScreen(), tea.ExitAltScreen():
		p.shown, p.outside = nil, msg == tea.ExitAltScreen()
	}
	if size, resized := msg.(tea.WindowSizeMsg); resized && (size.Width != p.width || size.Height != p.height) {
		p.shown = nil
	}
	_, cmd := p.Model.Update(msg)
	return p, cmd
}

func (p *painter) View() string {
	if p.outside {
		return ""
	}
	lines := make([]string, p.height)
	copy(lines, strings.Split(p.Model.View(), "\n"))
	changes := make([]string, len(lines))
	for i, line := range lines {
		if len(p.shown) == len(lines) && line == p.shown[i] {
			continue
		}
		// After a full line the cursor is still on its last cell, which erasing would take.
		if changes[i] = line; ansi.StringWidth(line) < p.width {
			changes[i] += ansi.EraseLineRight
		}
	}
	p.shown = lines
	if update := strings.TrimRight(strings.Join(changes, "\r\n"), "\r\n"); update != "" {
		_, _ = io.WriteString(p.terminal, ansi.CursorHomePosition+update) // Bubble Tea reports a terminal that has gone.
	}
	return lines[0]
}
