package planday

import (
	"fmt"
	"strings"

	"planday-connect/internal/text"
)

// ScopeLimit is the longest scope string that a stock IdentityServer accepts.
// Planday may have raised it, so it is a reason to warn and never to refuse.
const ScopeLimit = 300

// ScopeWarnings returns what is doubtful about a request for these scopes.
func ScopeWarnings(scopes []string) []string {
	var warnings []string
	for _, scope := range scopes {
		if warning := UnknownScopeWarning(scope); warning != "" {
			warnings = append(warnings, warning)
		}
	}
	if ScopesTooLong(scopes) {
		warnings = append(warnings, ScopeLengthWarning(scopes))
	}
	return warnings
}

// UnknownScopeWarning says that a scope does not exist and what was probably meant.
// It is empty for a scope in the catalogue.
func UnknownScopeWarning(name string) string {
	if _, ok := FindScope(name); ok {
		return ""
	}

	message := text.Quote(name) + " is not a Planday scope"
	// These look right but do not exist, and spelling alone would suggest the wrong one.
	switch name {
	case "portal:read":
		return message + "; the Portal API names no scope, so leave it out"
	case "profile":
		return message + "; leave it out"
	case "revenue:create":
		return message + "; did you mean revenue:set?"
	case "employee:delete":
		return message + "; did you mean employee:deactivate?"
	}
	if nearest := text.Nearest(name, ScopeNames()); nearest != "" {
		return message + "; did you mean " + nearest + "?"
	}
	return message + "; correct it or leave it out"
}

// ScopesTooLong reports whether the scope string would pass ScopeLimit.
func ScopesTooLong(scopes []string) bool {
	return scopeStringLength(scopes) > ScopeLimit
}

// ScopeLengthWarning warns of a scope string past ScopeLimit, and is empty otherwise.
func ScopeLengthWarning(scopes []string) string {
	if !ScopesTooLong(scopes) {
		return ""
	}
	length := scopeStringLength(scopes)
	return fmt.Sprintf("the scopes take %d characters, and the server may refuse more than %d", length, ScopeLimit)
}

func scopeStringLength(scopes []string) int {
	return len(strings.Join(scopes, " "))
}
