package view

import (
	"fmt"
	"net/http"
	"strings"

	"planday-connect/internal/calltext"
	"planday-connect/internal/planday"
)

// OperationsCaveat says how far the table of operations can be trusted.
const OperationsCaveat = `The list is second-hand and incomplete: a call that is not in it may exist.
A scope is "reported" if copies of Planday's reference name it, else a guess.`

// The layout of an operation.
const (
	listWidth    = 80
	detailIndent = "       " // As wide as DELETE and a space.
	methodWidth  = len(detailIndent)
)

// OperationList writes each operation as a line with its method, path and scopes, which is all
// that grep will show, and then its details. For a terminal, scopes that do not fit move down a line.
func OperationList(operations []planday.Operation, forTerminal bool) string {
	var out strings.Builder
	for i, operation := range operations {
		if i > 0 {
			out.WriteString("\n")
		}
		call := fmt.Sprintf("%-*s%s", methodWidth, operation.Method, operation.Path)
		heading := call + "  " + describeScopes(operation)
		if forTerminal && len(heading) > listWidth {
			heading = call + "\n" + detailIndent + describeScopes(operation)
		}
		out.WriteString(heading + "\n")

		for _, line := range packLines(operationDetails(operation), listWidth-methodWidth) {
			out.WriteString(detailIndent + line + "\n")
		}
	}
	return out.String()
}

func describeScopes(operation planday.Operation) string {
	if operation.Basis == planday.Unknown {
		return "(scope " + operation.Basis.Label() + ")"
	}
	return strings.Join(operation.Scopes, " ") + " (" + operation.Basis.Label() + ")"
}

// operationDetails returns the description, and a sentence for each other fact that a caller needs.
func operationDetails(operation planday.Operation) []string {
	details := []string{operation.Description}
	if len(operation.PossibleScopes) > 0 {
		details = append(details, "May also need "+strings.Join(operation.PossibleScopes, ", ")+" (a guess).")
	}
	if len(operation.Required) > 0 {
		details = append(details, "Requires "+strings.Join(operation.Required, ", ")+".")
	}
	if len(operation.Advised) > 0 {
		details = append(details, "Give it "+strings.Join(operation.Advised, ", ")+".")
	}
	if operation.RequiredUnknown && operation.Method == http.MethodGet {
		details = append(details, "Its required parameters are not known.")
	}
	details = append(details, listPhrases("Filters:", operation.Filters)...)
	details = append(details, listPhrases("The body needs", operation.RequiredBody)...)
	if operation.MaxLimit > 0 {
		details = append(details, fmt.Sprintf("Up to %d a page.", operation.MaxLimit))
	}
	if operation.TakesSpecial {
		for _, field := range planday.SpecialFields {
			details = append(details, "special="+field.Name+" needs "+field.Scope+".")
		}
	}
	return details
}

// listPhrases words a list as one sentence, in pieces between which a line may break.
func listPhrases(opening string, names []string) []string {
	if len(names) == 0 {
		return nil
	}
	phrases := strings.Fields(strings.Join(names, ", ") + ".")
	phrases[0] = opening + " " + phrases[0]
	return phrases
}

// packLines puts as many whole sentences or phrases on each line as fit.
func packLines(sentences []string, width int) []string {
	var lines []string
	for _, sentence := range sentences {
		last := len(lines) - 1
		if last >= 0 && len(lines[last])+1+len(sentence) <= width {
			lines[last] += " " + sentence
		} else {
			lines = append(lines, sentence)
		}
	}
	return lines
}

// NoOperationWarning says that a search found nothing. It does not repeat the query, which may hold a URL's secrets.
func NoOperationWarning(query string) string {
	message := "no known operation matches, though Planday may have one"
	calls, _ := calltext.Read(query)
	if len(calls) == 0 {
		return message
	}
	if nearest, ok := calls[0].Nearest(); ok {
		return message + "; the nearest is " + nearest.String()
	}
	return message
}

// OperationDocument is an operation as JSON.
type OperationDocument struct {
	Method          string            `json:"method"`
	Path            string            `json:"path"`
	Scopes          []string          `json:"scopes"`
	Basis           planday.Basis     `json:"basis"`
	PossibleScopes  []string          `json:"possible_scopes"`
	API             string            `json:"api"`
	Description     string            `json:"description"`
	Required        []string          `json:"required"`
	RequiredUnknown bool              `json:"required_unknown"`
	Filters         []string          `json:"filters"`
	RequiredBody    []string          `json:"required_body"`
	Special         map[string]string `json:"special"` // The scope of each field.
	Paging          planday.Paging    `json:"paging"`
	MaxLimit        int               `json:"max_limit,omitzero"`
	Envelope        planday.Envelope  `json:"envelope"`
	Personal        bool              `json:"personal"`
}

// OperationDocuments returns the operations as JSON. No list in it is null.
func OperationDocuments(operations []planday.Operation) []OperationDocument {
	documents := make([]OperationDocument, len(operations))
	for i, operation := range operations {
		documents[i] = OperationDocument{
			Method:          operation.Method,
			Path:            operation.Path,
			Scopes:          listOrEmpty(operation.Scopes),
			Basis:           operation.Basis,
			PossibleScopes:  listOrEmpty(operation.PossibleScopes),
			API:             operation.API,
			Description:     operation.Description,
			Required:        listOrEmpty(operation.Required),
			RequiredUnknown: operation.RequiredUnknown,
			Filters:         listOrEmpty(operation.Filters),
			RequiredBody:    listOrEmpty(operation.RequiredBody),
			Special:         specialScopes(operation),
			Paging:          operation.Paging,
			MaxLimit:        operation.MaxLimit,
			Envelope:        operation.Envelope,
			Personal:        operation.Personal,
		}
	}
	return documents
}

func specialScopes(operation planday.Operation) map[string]string {
	scopes := map[string]string{}
	if operation.TakesSpecial {
		for _, field := range planday.SpecialFields {
			scopes[field.Name] = field.Scope
		}
	}
	return scopes
}

func listOrEmpty(list []string) []string {
	if list == nil {
		return []string{}
	}
	return list
}
