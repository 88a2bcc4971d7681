package steps

import (
	"fmt"
	"strings"

	"github.com/charmbracelet/bubbles/viewport"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/theme"
)

// pane is a text and the room there is for it.
type pane struct {
	lines  []string
	height int
	focus  *lineRange // Lines to keep in view, if there are any.

	// If ruleWidth is set, the last line is a rule, which carries the footnote and the count of hidden lines.
	ruleWidth int
	footnote  string
}

// lineRange includes both its ends.
type lineRange struct{ first, last int }

// scroller is a viewport that says how many lines it hides. The zero value is at the top.
//
// The viewport is given no width, as it would wrap again what the theme has wrapped.
type scroller struct {
	viewport viewport.Model
	hasHint  bool // The pane's last line is taken for the count of hidden lines.

	ruleWidth int
	footnote  string
}

// fit returns a copy of the scroller that holds p, moved no further than it has to be.
func (s scroller) fit(p pane) scroller {
	s.ruleWidth = p.ruleWidth
	s.footnote = p.footnote
	s.hasHint = (len(p.lines) > p.height || p.ruleWidth > 0) && p.height > 1
	s.viewport.Height = p.height
	if s.hasHint {
		s.viewport.Height--
	}

	offset := s.viewport.YOffset
	if p.focus != nil { // If not all of it fits, its end wins.
		offset = min(offset, p.focus.first)
		offset = max(offset, p.focus.last-s.viewport.Height+1)
	}
	s.viewport.SetContent(joinLines(p.lines))
	s.viewport.SetYOffset(offset)
	return s
}

func (s *scroller) key(t *theme.Theme, footer string) Key {
	return newKey(t.UpDown, footer, "Scroll; page up, page down, home and end go further").
		boundTo("up", "down", "k", "j", "pgup", "pgdown", " ", "home", "end").
		withKeyHandler(s.move)
}

// moreKey pages through a detail under a list. It wraps from the last page to the first, since the keys that scroll
// up belong to the list.
func (s *scroller) moreKey() Key {
	turn := func(space tea.KeyMsg) {
		if s.viewport.AtBottom() {
			s.viewport.GotoTop()
		} else {
			s.move(space)
		}
	}
	return newKey("space", "more", "Show the rest of what is under the list").
		boundTo(" ").
		withKeyHandler(turn).
		asEssential()
}

func (s *scroller) move(msg tea.KeyMsg) {
	page := max(s.viewport.Height-1, 1) // One line stays, to read on from.
	switch msg.String() {
	case "up", "k":
		s.viewport.ScrollUp(1)
	case "down", "j":
		s.viewport.ScrollDown(1)
	case "pgup":
		s.viewport.ScrollUp(page)
	case "pgdown", " ":
		s.viewport.ScrollDown(page)
	case "home":
		s.viewport.GotoTop()
	case "end":
		s.viewport.GotoBottom()
	}
}

// view returns as many lines as the pane is high.
func (s scroller) view(t *theme.Theme) []string {
	if s.viewport.Height <= 0 {
		return nil
	}
	lines := splitLines(s.viewport.View())
	switch {
	case !s.hasHint:
		return lines
	case s.ruleWidth > 0:
		return append(lines, ruleWith(t, s.hint(t), s.footnote, s.ruleWidth))
	default:
		return append(lines, t.Dim.Render(s.hint(t)))
	}
}

// ruleWith returns a rule that has a hint at its left, and a footnote at its right. Either may be empty.
func ruleWith(t *theme.Theme, hint, footnote string, width int) string {
	if hint != "" {
		hint += " "
	}
	if footnote != "" {
		footnote = " " + footnote
	}
	length := max(width-lipgloss.Width(hint+footnote), 0)
	return t.Dim.Render(hint) + t.Shapes.Dim.Render(strings.Repeat(t.Rule, length)) + t.Dim.Render(footnote)
}

func (s scroller) hint(t *theme.Theme) string {
	above := s.viewport.YOffset
	return moreHint(t, above, s.viewport.TotalLineCount()-above-s.viewport.Height)
}

// moreHint counts what is out of sight.
func moreHint(t *theme.Theme, above, below int) string {
	var parts []string
	if above > 0 {
		parts = append(parts, fmt.Sprintf("%s %d more", t.Less, above))
	}
	if below > 0 {
		parts = append(parts, fmt.Sprintf("%s %d more", t.More, below))
	}
	return strings.Join(parts, "  ")
}
