package steps

import (
	"slices"
	"strings"

	"planday-connect/internal/calltext"
	"planday-connect/internal/planday"
)

// scopesOfCalls returns the scopes of the calls that a filter finds, with those of any special= in it.
func scopesOfCalls(filter string) []string {
	namesScope := strings.Contains(filter, ":") && !strings.Contains(filter, "/")
	if filter == "" || namesScope {
		return nil
	}
	calls, _ := calltext.Read(filter)
	return slices.Concat(planday.SearchScopes(filter), planday.PlanScopes(calls...).Scopes())
}

// describes reports whether every word of a filter is in the scope's own name, API or description.
func describes(filter string, scope planday.Scope) bool {
	searched := strings.ToLower(scope.Name + " " + scope.API + " " + scope.Description)
	for word := range strings.FieldsSeq(strings.ToLower(filter)) {
		if !strings.Contains(searched, word) {
			return false
		}
	}
	return true
}
