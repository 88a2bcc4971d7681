package steps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

const (
	// callsColumn is where the calls start beside the grid. Only the grid's first row is wider.
	callsColumn   = 77
	minCallsWidth = 36

	callsCaveat = "The list is second-hand and incomplete."
)

// scopeCalls draws the calls that a scope unlocks.
type scopeCalls struct {
	frame   Frame
	scope   string // Empty if the grid is.
	reasons []planday.Reason
}

func (s *Scopes) currentCalls(f Frame) scopeCalls {
	scope := s.grid().scopeAt(s.cursor)
	return scopeCalls{frame: f, scope: scope.Name, reasons: view.UnlockedCalls(scope.Name, s.filter.Value())}
}

func hasRoomBesideGrid(f Frame) bool { return f.innerWidth() >= callsColumn+minCallsWidth }

func (c scopeCalls) title() string {
	if len(c.reasons) == 0 {
		return c.scope
	}
	return c.scope + " unlocks " + text.Count(len(c.reasons), "call")
}

func (c scopeCalls) whyNone() string {
	isThisScope := func(scope planday.Scope) bool { return scope.Name == c.scope }
	if slices.ContainsFunc(planday.IdentityScopes(), isThisScope) {
		return "It is about the sign-in, and unlocks no call."
	}
	return "No call is known for it. " + callsCaveat
}

// brief returns the first call in one line.
func (c scopeCalls) brief() string {
	f := c.frame
	if c.scope == "" {
		return ""
	}
	if len(c.reasons) == 0 {
		return f.Dim.Render(c.whyNone())
	}

	first := c.reasons[0]
	before := f.Label.Render(text.Count(len(c.reasons), "call")) + "  " + first.Operation.Method + " "
	note := view.BasisNote(first.Basis)
	if len(c.reasons) > 1 {
		note += "  c lists all"
	}
	room := f.innerWidth() - lipgloss.Width(before) - len(note)
	return before + f.KeepEnd(targetOf(first), room) + f.Dim.Render(note)
}

// beside puts as many calls as fit to the right of a grid, between its first line and the rule that ends it.
func (c scopeCalls) beside(grid []string) []string {
	f := c.frame
	height := len(grid) - 2
	if c.scope == "" || height < 1 {
		return grid
	}

	lines := slices.Clone(grid)
	panel := c.panel(f.innerWidth()-callsColumn-lipgloss.Width(f.NoteBeside), height)
	for i, line := range panel {
		row := theme.Pad(strings.TrimRight(grid[i+1], " "), callsColumn)
		lines[i+1] = row + f.Shapes.Dim.Render(f.NoteBeside) + line
	}
	return lines
}

// panel returns at most height lines.
func (c scopeCalls) panel(width, height int) []string {
	f := c.frame
	lines := f.Paint(f.Title, c.title(), width)
	if len(c.reasons) == 0 {
		lines = append(lines, f.Paint(f.Dim, c.whyNone(), width)...)
	}

	for i, reason := range c.reasons {
		entry := c.entry(reason, width)
		if len(lines)+len(entry) >= height { // One line must stay for the count.
			lines = append(lines, f.Dim.Render(fmt.Sprintf("%d more: c lists all", len(c.reasons)-i)))
			break
		}
		lines = append(lines, entry...)
	}
	return lines[:min(len(lines), height)]
}

func (c scopeCalls) entry(reason planday.Reason, width int) []string {
	const indent = "  "
	f := c.frame
	method := reason.Operation.Method
	call := theme.Hang(f.Bold.Render(method)+" ", wrapPath(targetOf(reason), width-len(method)-1))

	about := strings.TrimSuffix(reason.Operation.Description, ".") + view.BasisNote(reason.Basis)
	return append(call, theme.Hang(indent, f.Paint(f.Dim, about, width-len(indent)))...)
}

// targetOf returns the path, with the special field if there is one.
func targetOf(reason planday.Reason) string {
	return strings.TrimPrefix(reason.String(), reason.Operation.Method+" ")
}

// wrapPath breaks a path of the table before a slash or its query.
func wrapPath(path string, width int) []string {
	var lines []string
	for len(path) > width {
		cut := strings.LastIndexAny(path[:width+1], "/?")
		if cut <= 0 {
			cut = width
		}
		lines = append(lines, path[:cut])
		path = path[cut:]
	}
	return append(lines, path)
}

// page lists all the calls, in place of the grid.
func (c scopeCalls) page() page {
	f := c.frame
	subtitle := callsCaveat + " " + view.BasisFootnote
	if len(c.reasons) == 0 {
		subtitle = c.whyNone()
	}

	var lines []string
	for _, reason := range c.reasons {
		lines = append(lines, c.entry(reason, f.innerWidth())...)
	}
	title := f.truncate(f.render(theme.Heading("", c.title())), 1)
	return newPage(f, slices.Concat(title, f.render(theme.Muted(subtitle), theme.Row{})), lines, nil)
}
