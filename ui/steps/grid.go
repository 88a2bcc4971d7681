package steps

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

// actions are the grid's columns. A resource's other actions follow them, each with its own label.
var actions = []string{"read", "create", "update", "delete"}

const (
	nameWidth  = 25
	cellWidth  = 7
	groupWidth = 17
	wideGrid   = 100 // From this width on, the API stands beside its rows instead of above.
)

type gridRow struct {
	api, resource string
	cells         []planday.Scope // By column; an empty one is a scope that does not exist.
}

// grid returns the rows that pass the filter.
func (s *Scopes) grid() []gridRow {
	scopes := slices.Concat(planday.Scopes, planday.IdentityScopes)
	for _, name := range s.others {
		scopes = append(scopes, planday.Scope{Name: name, API: "Other", Description: "Not in the catalogue. It is sent as it is."})
	}
	words := strings.Fields(strings.ToLower(s.filter.Value()))
	var rows []gridRow
	for _, scope := range scopes {
		searched := strings.ToLower(scope.Name + " " + scope.API + " " + scope.Description)
		if slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(searched, word) }) {
			continue
		}
		resource, action, isAPI := strings.Cut(scope.Name, ":")
		if !isAPI || scope.API == "Other" {
			resource, action = scope.Name, actions[0]
		}
		if len(rows) == 0 || rows[len(rows)-1].resource != resource || rows[len(rows)-1].api != scope.API {
			rows = append(rows, gridRow{scope.API, resource, make([]planday.Scope, len(actions))})
		}
		row := &rows[len(rows)-1]
		if column := slices.Index(actions, action); column >= 0 {
			row.cells[column] = scope
		} else {
			row.cells = append(row.cells, scope)
		}
	}
	return rows
}

// current returns the highlighted scope: the nearest one to the column that the user
// last chose, which is remembered across rows that lack it.
func (s *Scopes) current(grid []gridRow) (gridRow, planday.Scope) {
	if len(grid) == 0 {
		return gridRow{}, planday.Scope{}
	}
	s.row = min(max(s.row, 0), len(grid)-1)
	row := grid[s.row]
	for distance := 0; ; distance++ {
		for _, column := range []int{s.column - distance, s.column + distance} {
			if column >= 0 && column < len(row.cells) && row.cells[column].Name != "" {
				return row, row.cells[column]
			}
		}
	}
}

func (s *Scopes) move(msg tea.KeyMsg) {
	grid := s.grid()
	row, current := s.current(grid)
	s.row += map[string]int{"up": -1, "k": -1, "down": 1, "j": 1, "pgup": -8, "pgdown": 8, "home": -len(grid), "end": len(grid)}[msg.String()]
	step := map[string]int{"left": -1, "h": -1, "right": 1, "l": 1}[msg.String()]
	for column := slices.Index(row.cells, current) + step; step != 0 && column >= 0 && column < len(row.cells); column += step {
		if row.cells[column].Name != "" {
			s.column = column
			return
		}
	}
}

func fits(line string, width int) bool { return ansi.StringWidth(line) <= width }

func (s *Scopes) columnHeads(f Frame) string {
	heads := theme.Pad("", nameWidth)
	if f.Width >= wideGrid {
		heads += theme.Pad("", groupWidth)
	}
	for _, action := range actions {
		heads += theme.Pad(theme.Pad("", (cellWidth-1-len(action))/2)+action, cellWidth)
	}
	return f.Dim.Render(strings.TrimRight(heads, " "))
}

// drawGrid also returns the lines that must be in view for the highlighted row to make sense.
func (s *Scopes) drawGrid(f Frame, grid []gridRow, current planday.Scope) (lines []string, first, last int) {
	marks := map[bool]string{false: f.Dim.Render(f.Off), true: f.Good.Render(f.On)}
	for i, row := range grid {
		start, group := len(lines), ""
		if i == 0 || grid[i-1].api != row.api {
			group = f.Accent.Render(row.api)
		}
		var line string
		if f.Width >= wideGrid {
			line = theme.Pad(group, groupWidth)
		} else if group != "" {
			lines = append(lines, group)
		}
		name := " " + f.Fit(row.resource, nameWidth-2)
		if i == s.row {
			name, first, last = f.Bold.Render(name), start, len(lines)
		}
		if slices.ContainsFunc(row.cells, func(scope planday.Scope) bool { return scope.Sensitive }) {
			name += " " + f.Odd.Render(f.Warn)
		}
		line += theme.Pad(name, nameWidth)
		afterFirstCell := ansi.StringWidth(line) + 5
		for column, scope := range row.cells {
			line += drawCell(f, scope, marks[slices.Contains(s.chosen, scope.Name)], scope == current && s.typing == nothing, column >= len(actions))
		}
		if line = strings.TrimRight(line, " "); slices.Contains(planday.RequiredScopes, row.resource) {
			line = theme.Pad(line, afterFirstCell) + f.Dim.Render("always on")
		}
		lines = append(lines, line)
	}
	return lines, first, last
}

func drawCell(f Frame, scope planday.Scope, cell string, highlighted, labelled bool) string {
	if scope.Name == "" {
		return theme.Pad("", cellWidth)
	}
	if highlighted {
		cell = f.Title.Render("[") + cell + f.Title.Render("]")
	} else {
		cell = " " + cell + " "
	}
	if _, action, _ := strings.Cut(scope.Name, ":"); labelled {
		return cell + f.Dim.Render(action)
	}
	return " " + cell + "   "
}
