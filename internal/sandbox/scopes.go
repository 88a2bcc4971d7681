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

// intersection returns the scopes of a that are in b too, in the order of a.
func intersection(a, b []string) []string {
	onlyInA := planday.Difference(a, b)
	return planday.Difference(a, onlyInA)
}

func withoutLastAPIScope(scopes []string) []string {
	apiScopes := planday.APIScopes(scopes)
	if len(apiScopes) == 0 {
		return scopes
	}
	last := apiScopes[len(apiScopes)-1]
	return planday.Difference(scopes, []string{last})
}
