package steps

import (
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

const (
	apiWidth           = 17
	resourceWidth      = 25
	cellWidth          = 7
	otherActionsIndent = 2
	alwaysOnAt         = 5 // Columns into a row's cells: just after the first mark.
)

// gridView draws a grid.
type gridView struct {
	frame       Frame
	grid        grid
	chosen      []string
	currentRow  int
	highlighted planday.Scope // Zero while an input has the focus.
}

// columnTitles returns the actions above their columns.
func (v gridView) columnTitles() string {
	titles := theme.Pad("", apiWidth+resourceWidth)
	for _, action := range gridColumns {
		titles += lipgloss.PlaceHorizontal(cellWidth-1, lipgloss.Center, action) + " "
	}
	return v.frame.Dim.Render(strings.TrimRight(titles, " "))
}

func (v gridView) content() form {
	var content form
	for i := range v.grid {
		content.add(i == v.currentRow, v.row(i)...)
	}
	return content
}

// row draws a resource, after the name of its API if it is that API's first.
// Actions that have no column move to a second line if the first has no room for them.
func (v gridView) row(index int) []string {
	row := v.grid[index]
	var api string
	if index == 0 || v.grid[index-1].api != row.api {
		api = v.frame.Label.Render(row.api)
	}
	line := theme.Pad(api, apiWidth) + v.resource(row, index == v.currentRow) + v.cells(row)

	others := v.otherActions(row)
	if lipgloss.Width(line+others) <= v.frame.innerWidth() {
		return []string{line + others}
	}
	return []string{line, theme.Pad("", apiWidth+otherActionsIndent) + others}
}

func (v gridView) resource(row gridRow, isCurrent bool) string {
	f := v.frame
	name := " " + f.Fit(row.resource, resourceWidth-2) // A space stays on each side.
	if isCurrent {
		name = f.Bold.Render(name)
	}
	if row.isSensitive() {
		name += " " + f.Shapes.Odd.Render(f.Warn)
	}
	return theme.Pad(name, resourceWidth)
}

func (v gridView) cells(row gridRow) string {
	if slices.Contains(planday.RequiredScopes, row.resource) {
		return theme.Pad(" "+v.checkbox(row.cells[0]), alwaysOnAt) + v.frame.Dim.Render("always on")
	}

	var line string
	for _, scope := range row.cells[:len(gridColumns)] {
		var cell string
		if scope.Name != "" {
			cell = " " + v.checkbox(scope)
		}
		line += theme.Pad(cell, cellWidth)
	}
	return line
}

func (v gridView) otherActions(row gridRow) string {
	var line string
	for _, scope := range row.cells[len(gridColumns):] {
		_, action, _ := strings.Cut(scope.Name, ":")
		line += v.checkbox(scope) + v.frame.Dim.Render(action)
	}
	return line
}

func (v gridView) checkbox(scope planday.Scope) string {
	f := v.frame
	mark := tickMark(f, slices.Contains(v.chosen, scope.Name))
	if scope == v.highlighted {
		return f.Shapes.Accent.Bold(true).Render("[") + mark + f.Shapes.Accent.Bold(true).Render("]")
	}
	return " " + mark + " "
}
