package steps

import (
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

const (
	apiWidth      = 17
	resourceWidth = 25
	cellWidth     = 7
	alwaysOnAt    = 5   // Columns into a row's cells: just after the first mark.
	wideGrid      = 100 // From this width on, the API stands beside its rows instead of above.
)

// gridView draws a grid.
type gridView struct {
	frame       Frame
	grid        grid
	chosen      []string
	currentRow  int
	highlighted planday.Scope // Zero while an input has the focus.
}

func (v gridView) isWide() bool { return v.frame.Width >= wideGrid }

func (v gridView) columnTitles() string {
	var titles string
	for _, action := range gridColumns {
		titles += lipgloss.PlaceHorizontal(cellWidth-1, lipgloss.Center, action) + " "
	}

	indent := resourceWidth
	if v.isWide() {
		indent += apiWidth
	}
	return v.frame.Dim.PaddingLeft(indent).Render(strings.TrimRight(titles, " "))
}

// lines also returns those that must be in view for the current row to make sense.
func (v gridView) lines() (lines []string, focus lineRange) {
	for i := range v.grid {
		rowLines := v.rowWithAPI(i)
		if i == v.currentRow {
			focus = lineRange{first: len(lines), last: len(lines) + len(rowLines) - 1}
		}
		lines = append(lines, rowLines...)
	}
	return lines, focus
}

// rowWithAPI draws a row and, if it is the first of its API, that API's name.
func (v gridView) rowWithAPI(index int) []string {
	row := v.grid[index]
	line := v.resource(row, index == v.currentRow) + v.cells(row)

	var api string
	if index == 0 || v.grid[index-1].api != row.api {
		api = v.frame.Label.Render(row.api)
	}
	switch {
	case v.isWide():
		return []string{theme.Pad(api, apiWidth) + line}
	case api != "":
		return []string{api, line}
	default:
		return []string{line}
	}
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
	var line string
	for column, scope := range row.cells {
		switch {
		case scope.Name == "":
			line += theme.Pad("", cellWidth)
		case column < len(gridColumns):
			line += theme.Pad(" "+v.checkbox(scope), cellWidth)
		default:
			_, action, _ := strings.Cut(scope.Name, ":")
			line += v.checkbox(scope) + v.frame.Dim.Render(action)
		}
	}

	line = strings.TrimRight(line, " ")
	if slices.Contains(planday.RequiredScopes, row.resource) {
		return theme.Pad(line, alwaysOnAt) + v.frame.Dim.Render("always on")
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
