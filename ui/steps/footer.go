package steps

import (
	"slices"

	"github.com/charmbracelet/bubbles/help"
	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/theme"
)

// Footer returns one line of a screen's keys, which ends in the one that explains them all.
// If they do not fit, the last ones go first, and essential ones stay.
func Footer(t *theme.Theme, of Step, windowWidth int) string {
	width := windowWidth - margin - 1 // The last column stays blank.
	return t.Base.PaddingLeft(margin).Render(keysLine(t, of, width))
}

func keysLine(t *theme.Theme, of Step, width int) string {
	// The bubble is given no width, as it would cut off the end of the line.
	bubble := help.Model{
		ShortSeparator: " " + t.Dot + " ",
		Styles:         help.Styles{ShortKey: t.Bold, ShortDesc: t.Dim, ShortSeparator: t.Shapes.Dim},
	}

	keys := footerKeys(of.Keys())
	line := bubble.ShortHelpView(bindings(keys))
	for i := len(keys) - 1; i >= 0 && lipgloss.Width(line) > width; i-- {
		if !keys[i].essential {
			keys = slices.Delete(keys, i, i+1)
			line = bubble.ShortHelpView(bindings(keys))
		}
	}
	return line
}

// footerKeys returns one key for each thing that can be done, with help moved to the end.
// Both enter and r may reconnect, for example.
func footerKeys(all []Key) []Key {
	var keys, helpKeys []Key
	for _, k := range all {
		saysTheSame := func(earlier Key) bool { return earlier.Help().Desc == k.Help().Desc }
		if k.action == ShowHelp {
			helpKeys = append(helpKeys, k)
		} else if !k.HelpOnly && !slices.ContainsFunc(keys, saysTheSame) {
			keys = append(keys, k)
		}
	}
	return append(keys, helpKeys...)
}

func bindings(keys []Key) []key.Binding {
	list := make([]key.Binding, len(keys))
	for i, k := range keys {
		list[i] = k.Binding
	}
	return list
}
