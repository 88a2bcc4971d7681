package steps

import (
	"slices"
	"strings"

	"planday-connect/internal/planday"
)

// gridColumns are the actions that have a column. A resource's other actions follow them, each with its own label.
var gridColumns = []string{"read", "create", "update", "delete"}

const (
	unlistedAPI = "Other" // The group of scopes that the catalogue lacks.
	rowsPerPage = 8
)

// grid arranges scopes with a row for each resource and a column for each action.
type grid []gridRow

type gridRow struct {
	api, resource string
	cells         []planday.Scope // By column; an empty one is a scope that does not exist.
}

// gridCursor is where the user last moved to. Its column is remembered across rows that lack it.
type gridCursor struct{ row, column int }

// newGrid returns the scopes, of the catalogue and unlisted, that pass the filter.
func newGrid(unlisted []string, filter string) grid {
	scopes := slices.Concat(planday.Scopes(), planday.IdentityScopes())
	for _, name := range unlisted {
		scopes = append(scopes, planday.Scope{
			Name:        name,
			API:         unlistedAPI,
			Description: "Not in the catalogue. It is sent as it is.",
		})
	}

	ofCalls := scopesOfCalls(filter)
	var g grid
	for _, scope := range scopes {
		if describes(filter, scope) || slices.Contains(ofCalls, scope.Name) {
			g = g.add(scope)
		}
	}
	return g
}

// add puts scope in the last row or, if it is about another resource, in a new one.
func (g grid) add(scope planday.Scope) grid {
	resource, action, hasAction := strings.Cut(scope.Name, ":")
	if !hasAction || scope.API == unlistedAPI {
		resource = scope.Name
		action = gridColumns[0]
	}

	last := len(g) - 1
	if last < 0 || g[last].resource != resource || g[last].api != scope.API {
		g = append(g, gridRow{api: scope.API, resource: resource, cells: make([]planday.Scope, len(gridColumns))})
	}

	row := &g[len(g)-1]
	if column := slices.Index(gridColumns, action); column >= 0 {
		row.cells[column] = scope
	} else {
		row.cells = append(row.cells, scope)
	}
	return g
}

// find returns the place of the first scope that is wanted, or else the top.
func (g grid) find(isWanted func(planday.Scope) bool) gridCursor {
	for i, row := range g {
		for column, scope := range row.cells {
			if row.hasScope(column) && isWanted(scope) {
				return gridCursor{row: i, column: column}
			}
		}
	}
	return gridCursor{}
}

func (g grid) clampRow(row int) int { return clampIndex(row, len(g)) }

// rowAt returns the zero row if the grid is empty.
func (g grid) rowAt(c gridCursor) gridRow {
	if len(g) == 0 {
		return gridRow{}
	}
	return g[g.clampRow(c.row)]
}

// scopeAt returns the zero scope if the grid is empty.
func (g grid) scopeAt(c gridCursor) planday.Scope {
	if len(g) == 0 {
		return planday.Scope{}
	}
	row := g.rowAt(c)
	return row.cells[row.nearestColumn(c.column)]
}

// move returns where a key takes the cursor.
func (g grid) move(c gridCursor, keyName string) gridCursor {
	if len(g) == 0 {
		return c
	}
	switch keyName {
	case "left", "h":
		c.column = g.rowAt(c).nextColumn(c.column, -1)
	case "right", "l":
		c.column = g.rowAt(c).nextColumn(c.column, +1)
	}
	c.row = movedIndex(c.row, len(g), keyName)
	return c
}

func (r gridRow) hasScope(column int) bool {
	return column >= 0 && column < len(r.cells) && r.cells[column].Name != ""
}

// nearestColumn returns the closest column that has a scope. Every row of a grid has one.
func (r gridRow) nearestColumn(column int) int {
	for distance := 0; ; distance++ {
		if r.hasScope(column - distance) {
			return column - distance
		}
		if r.hasScope(column + distance) {
			return column + distance
		}
	}
}

// nextColumn returns the next column in a direction that has a scope, or else from.
func (r gridRow) nextColumn(from, direction int) int {
	for column := r.nearestColumn(from) + direction; column >= 0 && column < len(r.cells); column += direction {
		if r.hasScope(column) {
			return column
		}
	}
	return from
}

func (r gridRow) isSensitive() bool {
	return slices.ContainsFunc(r.cells, func(scope planday.Scope) bool { return scope.Sensitive })
}
