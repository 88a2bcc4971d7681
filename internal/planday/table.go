package planday

import (
	_ "embed" // For the table.
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// operationsTSV has a line of column names and then a line for each operation. Tabs part the cells, and spaces
// part the items of a list. The fields of Operation say what each column means.
//
//go:embed operations.tsv
var operationsTSV string

// emptyCell is written where a cell has no value, because two tabs in a row are easy to miscount.
const emptyCell = "-"

// operationTable is parsed on first use, so that a command that does not need it starts no slower.
var operationTable = sync.OnceValue(func() []Operation {
	operations, err := parseOperations(operationsTSV)
	if err != nil {
		panic(err) // The table is part of the program, and its tests parse it.
	}
	return operations
})

func parseOperations(table string) ([]Operation, error) {
	lines := strings.Split(strings.TrimSpace(table), "\n")
	columns := strings.Split(lines[0], "\t")

	var operations []Operation
	for i := 1; i < len(lines); i++ {
		operation, err := parseOperation(columns, strings.Split(lines[i], "\t"))
		if err != nil {
			return nil, fmt.Errorf("operations.tsv, line %d: %w", i+1, err)
		}
		operations = append(operations, operation)
	}
	return operations, nil
}

func parseOperation(columns, cells []string) (Operation, error) {
	if len(cells) != len(columns) {
		return Operation{}, fmt.Errorf("it has %d cells for %d columns", len(cells), len(columns))
	}

	var operation Operation
	for i, column := range columns {
		if cells[i] != emptyCell && !operation.setCell(column, cells[i]) {
			return Operation{}, fmt.Errorf("the column %q cannot hold %q", column, cells[i])
		}
	}
	return operation, nil
}

// setCell fills in the field for a column, and reports whether the cell is valid.
// A new column needs a field in Operation and a case here.
func (o *Operation) setCell(column, cell string) bool {
	switch column {
	case "api":
		o.API = cell
	case "method":
		o.Method = cell
		return slices.Contains(httpMethods, cell)
	case "path":
		o.Path = cell
		return strings.HasPrefix(cell, "/")
	case "scopes":
		o.Scopes = strings.Fields(cell)
	case "basis":
		o.Basis = Basis(cell)
		return slices.Contains([]Basis{Stated, Inferred, Unknown}, o.Basis)
	case "possible_scopes":
		o.PossibleScopes = strings.Fields(cell)
	case "required":
		o.Required = strings.Fields(cell)
	case "required_unknown":
		o.RequiredUnknown = cell == "yes"
		return o.RequiredUnknown
	case "advised":
		o.Advised = strings.Fields(cell)
	case "filters":
		o.Filters = strings.Fields(cell)
	case "required_body":
		o.RequiredBody = strings.Fields(cell)
	case "takes_special":
		o.TakesSpecial = cell == "yes"
		return o.TakesSpecial
	case "paging":
		o.Paging = Paging(cell)
		return slices.Contains([]Paging{NotPaged, OffsetPaging, TotalOnly, UnknownPaging}, o.Paging)
	case "max_limit":
		o.MaxLimit, _ = strconv.Atoi(cell) // It is zero if that is no number.
		return o.MaxLimit > 0
	case "envelope":
		o.Envelope = Envelope(cell)
		envelopes := []Envelope{DataList, DataObject, BareList, BareObject, NoBody, OtherBody, UnknownBody}
		return slices.Contains(envelopes, o.Envelope)
	case "personal":
		o.Personal = cell == "yes"
		return o.Personal
	case "probe":
		o.Probe = cell
	case "description":
		o.Description = cell
	default:
		return false
	}
	return cell != ""
}
