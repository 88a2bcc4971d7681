package view

import (
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

// CallGroup is the operations that a token stands alike with.
type CallGroup struct {
	Title      string
	Status     diagnose.Status
	Operations []planday.Operation
}

// CallGroups sorts the operations that match query by what the granted scopes allow. It leaves out empty groups.
func CallGroups(granted []string, query string) []CallGroup {
	access := planday.AccessWith(granted)
	groups := []CallGroup{
		{Title: "Unlocked", Status: diagnose.Pass, Operations: access.Unlocked},
		{Title: "Locked", Status: diagnose.Fail, Operations: access.Locked},
		{Title: "Only trying tells", Status: diagnose.Skip, Operations: access.Unknown},
	}
	if len(granted) == 0 {
		const title = "The server did not say which scopes it granted"
		groups = []CallGroup{{Title: title, Status: diagnose.Skip, Operations: planday.Operations()}}
	}

	matches := matchingCalls(query)
	for i, group := range groups {
		groups[i].Operations = slices.DeleteFunc(group.Operations, func(operation planday.Operation) bool {
			return !matches[operation.String()]
		})
	}
	return slices.DeleteFunc(groups, func(group CallGroup) bool { return len(group.Operations) == 0 })
}

// matchingCalls returns the set of operations that query finds, by method and path.
func matchingCalls(query string) map[string]bool {
	matches := map[string]bool{}
	for _, operation := range planday.SearchOperations(query) {
		matches[operation.String()] = true
	}
	return matches
}

// MissingBasis says how sure it is that an operation needs the scopes that were not granted.
func MissingBasis(operation planday.Operation, granted []string) planday.Basis {
	if len(planday.Difference(operation.Scopes, granted)) == 0 {
		return planday.Inferred // Only a possible scope is missing.
	}
	return operation.Basis
}

// BasisFootnote says once what BasisNote leaves out.
const BasisFootnote = "Scopes are reported in copies of Planday's reference, unless marked a guess."

// BasisNote returns what follows a call in a list. It is empty for the usual, reported scope.
func BasisNote(basis planday.Basis) string {
	if basis == planday.Stated {
		return ""
	}
	return " (" + basis.Label() + ")"
}

// DecidingScopes names the scopes that are missing for an operation or, if none is, those that unlock it.
func DecidingScopes(operation planday.Operation, granted []string) (scopes string, isGuess bool) {
	if operation.Basis == planday.Unknown {
		return "scope " + operation.Basis.Label(), false
	}
	if missing := operation.MissingScopes(granted); len(missing) > 0 {
		return strings.Join(missing, " "), MissingBasis(operation, granted) == planday.Inferred
	}
	return strings.Join(operation.Scopes, " "), operation.Basis == planday.Inferred
}

// OperationRows describes an operation, and says how sure its scopes are.
func OperationRows(operation planday.Operation) []theme.Row {
	scopes := "Needs " + describeScopes(operation) + "."
	if operation.Basis == planday.Unknown {
		scopes = "Its scope is " + operation.Basis.Label() + "."
	}
	details := slices.Insert(operationDetails(operation), 1, scopes) // After the description.
	return []theme.Row{theme.Heading("", operation.String()), theme.Paragraph("", strings.Join(details, " "))}
}

// UnlockedCalls returns the calls that a scope unlocks, those that match query first.
func UnlockedCalls(scope, query string) []planday.Reason {
	matches := matchingCalls(query)
	var first, rest []planday.Reason
	for _, reason := range planday.Unlocks(scope) {
		if matches[reason.Operation.String()] {
			first = append(first, reason)
		} else {
			rest = append(rest, reason)
		}
	}
	return append(first, rest...)
}
