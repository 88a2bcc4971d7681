package planday

import (
	"fmt"
	"slices"
	"strings"

	"planday-connect/internal/text"
)

// ScopeLimit is the longest scope string that a stock IdentityServer accepts.
// Planday may have raised it, so it is a reason to warn and never to refuse.
const ScopeLimit = 300

// RequiredScopes are the scopes that every request carries.
var RequiredScopes = []string{"openid", "offline_access"}

// Catalogue returns the identity scopes and then the API scopes.
func Catalogue() []Scope { return slices.Concat(IdentityScopes, Scopes) }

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
	for _, list := range [][]Scope{IdentityScopes, Scopes} {
		if i := slices.IndexFunc(list, func(scope Scope) bool { return scope.Name == name }); i >= 0 {
			return list[i], true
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
	return slices.DeleteFunc(append([]string{}, scopes...), func(s string) bool { return slices.Contains(others, s) })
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
	return message
}

// ScopeLengthWarning warns of a scope string past ScopeLimit, and is empty otherwise.
func ScopeLengthWarning(scopes []string) string {
	length := len(strings.Join(scopes, " "))
	if length <= ScopeLimit {
		return ""
	}
	return fmt.Sprintf("the scopes take %d characters, and the server may refuse more than %d", length, ScopeLimit)
}

// ScopeWarnings returns what is doubtful about a request for these scopes.
func ScopeWarnings(scopes []string) []string {
	var warnings []string
	for _, scope := range scopes {
		warnings = append(warnings, UnknownScopeWarning(scope))
	}
	return slices.DeleteFunc(append(warnings, ScopeLengthWarning(scopes)), func(w string) bool { return w == "" })
}

// LikelyScope guesses the scope that a call needs from its method and path.
// It is empty when the path gives no clue.
func LikelyScope(method, path string) string {
	resources := map[string]string{
		"hr/employees": "employee", "hr/departments": "department", "hr/employeegroups": "employeegroup",
		"hr/employeetypes": "employeetype", "hr/skills": "skill",
		"scheduling/shifts": "shift", "scheduling/positions": "shiftposition", "scheduling/shifttypes": "shifttype",
		"scheduling/timeandcost": "timeandcost", "punchclock": "punchclockshift",
		"absence": "absence", "absence/accounttypes": "absencesettings",
		"pay/payrates": "payrates", "pay/salaries": "salaries", "payroll": "payroll", "revenue": "revenue",
		"contractrules": "contractrules", "securitygroups": "securitygroups", "datacenter": "datacenter",
	}
	path, _, _ = strings.Cut(strings.ToLower(path), "?")
	parts := append(strings.Split(strings.Trim(path, "/"), "/"), "", "") // API, version, collection.
	resource, ok := resources[parts[0]+"/"+parts[2]]
	if !ok {
		resource = resources[parts[0]]
	}
	actions := map[string][]string{
		"GET": {"read"}, "HEAD": {"read"}, "POST": {"create", "set", "update"},
		"PUT": {"update", "create"}, "PATCH": {"update"}, "DELETE": {"delete", "deactivate", "update"},
	}
	// An action named in the path, as in employees/deactivate/7, is the best clue.
	for _, action := range slices.Concat(parts[3:], actions[method]) {
		if _, ok := FindScope(resource + ":" + action); ok {
			return resource + ":" + action
		}
	}
	return ""
}
