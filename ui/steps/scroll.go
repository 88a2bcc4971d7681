package steps

import (
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/theme"
)

// scroller shows part of a text that is taller than its room, and says how much is hidden.
type scroller struct {
	offset int
	height int // At the last view, which is what a page means.
}

func (s *scroller) key(t *theme.Theme, short string) Key {
	return bind(t.UpDown, short, "Scroll; page up, page down, home and end go further",
		"up", "down", "k", "j", "pgup", "pgdown", " ", "home", "end").reads(func(msg tea.KeyMsg) {
		const far = 1 << 24
		page := max(s.height-2, 1)
		s.offset = min(max(s.offset+map[string]int{
			"up": -1, "k": -1, "down": 1, "j": 1, "pgup": -page, "pgdown": page, " ": page, "home": -far, "end": far,
		}[msg.String()], 0), far)
	})
}

// follow scrolls just far enough to show the lines from first to last.
func (s *scroller) follow(first, last, height int) {
	s.offset = max(min(max(s.offset, last-height+2), first), 0)
}

func (s *scroller) view(t *theme.Theme, lines []string, height int) []string {
	if s.height = height; len(lines) <= height || height < 2 {
		s.offset = min(s.offset, max(len(lines)-height, 0))
		return lines[s.offset:min(s.offset+max(height, 0), len(lines))]
	}
	shown := height - 1
	s.offset = min(s.offset, len(lines)-shown)
	var hint string
	if s.offset > 0 {
		hint = fmt.Sprintf("%s %d more  ", t.Less, s.offset)
	}
	if below := len(lines) - s.offset - shown; below > 0 {
		hint += fmt.Sprintf("%s %d more", t.More, below)
	}
	return append(slices.Clone(lines[s.offset:s.offset+shown]), t.Dim.Render(hint))
}
