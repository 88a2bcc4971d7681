package ui

import (
	"strings"

	"github.com/charmbracelet/bubbles/help"
	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/theme"
	"planday-connect/ui/steps"
)

// footerView lists the keys that work now. The help bubble would cut a line
// that is too long, so it is given one line's worth of keys at a time.
func footerView(t *theme.Theme, keys []steps.Key, windowWidth int) string {
	bubble := help.Model{
		ShortSeparator: " " + t.Dot + " ",
		Styles:         help.Styles{ShortKey: t.Bold, ShortDesc: t.Dim, ShortSeparator: t.Dim},
	}

	var bindings []key.Binding
	for _, k := range keys {
		if !k.HelpOnly {
			bindings = append(bindings, k.Binding)
		}
	}

	width := windowWidth - margin - 1 // The last column stays blank.
	var lines []string
	for _, line := range wrapEvenly(bindings, lipgloss.Width(bubble.ShortSeparator), width) {
		lines = append(lines, bubble.ShortHelpView(line))
	}
	return t.Base.PaddingLeft(margin).Render(strings.Join(lines, "\n"))
}

// wrapEvenly uses as few lines as width allows, and makes them as short as that
// many can be, so that the last key is not left on a line by itself.
func wrapEvenly(bindings []key.Binding, gap, width int) [][]key.Binding {
	lines := wrapBindings(bindings, gap, width)
	if len(lines) <= 1 {
		return lines
	}
	for ; width > 0; width-- {
		narrower := wrapBindings(bindings, gap, width-1)
		if len(narrower) > len(lines) {
			break
		}
		lines = narrower
	}
	return lines
}

// wrapBindings fills each line before it starts the next.
func wrapBindings(bindings []key.Binding, gap, width int) [][]key.Binding {
	var lines [][]key.Binding
	var used int
	for _, binding := range bindings {
		size := lipgloss.Width(binding.Help().Key + " " + binding.Help().Desc)
		if last := len(lines) - 1; last >= 0 && used+gap+size <= width {
			lines[last] = append(lines[last], binding)
			used += gap + size
		} else {
			lines = append(lines, []key.Binding{binding})
			used = size
		}
	}
	return lines
}
