package ui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
	"planday-connect/ui/steps"
)

const minWidth, minHeight = 80, 14

func (m *Model) tooSmall() bool { return m.width < minWidth || m.height < minHeight }

// View implements tea.Model. Bubble Tea would silently drop the top of a view that is
// too tall and the end of a line that is too wide, so it is never given either.
func (m *Model) View() string {
	t := m.options.Theme
	var lines []string
	frame := steps.Frame{Theme: t, Width: m.width, Height: m.height, Now: m.now(), Notice: m.notice}
	switch {
	case m.tooSmall():
		lines = t.Paint(t.Base, fmt.Sprintf("This window is %dx%d. Make it at least %dx%d, or press q and run again with --plain.",
			m.width, m.height, minWidth, minHeight), m.width)
	case m.help == nil && m.step == steps.Step(m.authorize) && m.authorize.Bare():
		lines = m.step.View(frame)
	default:
		step := m.step
		if m.help != nil {
			step = m.help
		}
		footer := m.footer(step.Keys())
		frame.Height -= 1 + len(footer)
		body := step.View(frame)
		lines = slices.Concat([]string{m.header()}, body, make([]string, max(frame.Height-len(body), 0)), footer)
	}
	lines = lines[:min(len(lines), m.height)]
	for i, line := range lines {
		lines[i] = t.Fit(line, m.width)
	}
	return strings.Join(lines, "\n")
}

func (m *Model) header() string {
	t := m.options.Theme
	name := " " + t.Chip.Render(" planday-connect ") + "  "
	if m.options.Inspect != nil {
		return name + t.Bold.Render("inspect")
	}
	var parts []string
	for i, title := range []string{"App", "Scopes", "Authorize", "Exchange", "Result"} {
		switch at := place(i); {
		case at < m.place:
			parts = append(parts, t.Mark(diagnose.Pass)+" "+t.Dim.Render(title))
		case at > m.place:
			parts = append(parts, t.Dim.Render(t.Off+" "+title))
		case m.failed:
			parts = append(parts, t.Mark(diagnose.Fail)+" "+t.Bold.Render(title))
		default:
			parts = append(parts, t.Title.Render(t.Pointer+" "+title))
		}
	}
	line := name + strings.Join(parts, "  ")
	if m.options.Visitor != nil {
		const tag = "DEMO"
		line = theme.Pad(line, m.width-len(tag)-2) + t.Odd.Render(tag)
	}
	return line
}

// footer lists the keys that work now, on as many lines as that takes.
func (m *Model) footer(keys []steps.Key) []string {
	t := m.options.Theme
	separator := t.Dim.Render(" " + t.Dot + " ")
	var lines []string
	for _, k := range keys {
		if k.HelpOnly {
			continue
		}
		item := t.Bold.Render(k.Help().Key) + " " + t.Dim.Render(k.Help().Desc)
		if last := len(lines) - 1; last >= 0 && ansi.StringWidth(lines[last]+separator+item) < m.width {
			lines[last] += separator + item
		} else {
			lines = append(lines, "  "+item)
		}
	}
	return lines
}
