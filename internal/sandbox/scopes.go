package sandbox

import (
	"slices"

	"planday-connect/internal/planday"
)

// union returns the scopes that are in either list, sorted.
func union(a, b []string) []string {
	all := slices.Concat(a, b)
	slices.Sort(all)
	return slices.Compact(all)
}

func withoutLastAPIScope(scopes []string) []string {
	apiScopes := planday.APIScopes(scopes)
	if len(apiScopes) == 0 {
		return scopes
	}
	last := apiScopes[len(apiScopes)-1]
	return planday.Difference(scopes, []string{last})
}
