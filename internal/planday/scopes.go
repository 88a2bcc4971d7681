package planday

import (
	"slices"
	"strings"
)

// RequiredScopes are the scopes that every request carries.
var RequiredScopes = []string{"openid", "offline_access"}

// Catalogue returns the identity scopes and then the API scopes.
func Catalogue() []Scope {
	return slices.Concat(IdentityScopes(), Scopes())
}

// ScopeNames returns the name of every scope in the catalogue.
func ScopeNames() []string {
	var names []string
	for _, scope := range Catalogue() {
		names = append(names, scope.Name)
	}
	return names
}

// FindScope looks a scope up by its exact name.
func FindScope(name string) (Scope, bool) {
	for _, list := range [][]Scope{IdentityScopes(), Scopes()} {
		for _, scope := range list {
			if scope.Name == name {
				return scope, true
			}
		}
	}
	return Scope{Name: name}, false
}

// WithRequired returns the required scopes and then the others, each once.
func WithRequired(scopes []string) []string {
	all := slices.Clone(RequiredScopes)
	for _, scope := range scopes {
		if !slices.Contains(all, scope) {
			all = append(all, scope)
		}
	}
	return all
}

// Difference returns the scopes that are not among others. It is never nil.
func Difference(scopes, others []string) []string {
	rest := []string{}
	for _, scope := range scopes {
		if !slices.Contains(others, scope) {
			rest = append(rest, scope)
		}
	}
	return rest
}

// Intersection returns the scopes that are among others too, in their own order. It is never nil.
func Intersection(scopes, others []string) []string {
	return Difference(scopes, Difference(scopes, others))
}

// APIScopes returns the scopes that concern an API.
func APIScopes(scopes []string) []string {
	isIdentityScope := func(scope string) bool { return !strings.Contains(scope, ":") }
	return slices.DeleteFunc(slices.Clone(scopes), isIdentityScope)
}
