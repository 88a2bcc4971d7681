package sandbox

import (
	"net/http"
	"slices"
	"strings"

	"planday-connect/internal/planday"
)

// resourceByPath gives the first half of a scope's name, by "API/collection" or by the API alone.
var resourceByPath = map[string]string{
	"hr/employees":           "employee",
	"hr/departments":         "department",
	"hr/employeegroups":      "employeegroup",
	"hr/employeetypes":       "employeetype",
	"hr/skills":              "skill",
	"scheduling/shifts":      "shift",
	"scheduling/positions":   "shiftposition",
	"scheduling/shifttypes":  "shifttype",
	"scheduling/timeandcost": "timeandcost",
	"punchclock":             "punchclockshift",
	"absence":                "absence",
	"absence/accounttypes":   "absencesettings",
	"pay/payrates":           "payrates",
	"pay/salaries":           "salaries",
	"payroll":                "payroll",
	"revenue":                "revenue",
	"contractrules":          "contractrules",
	"securitygroups":         "securitygroups",
	"datacenter":             "datacenter",
}

// actionsByMethod gives the candidates for the second half, the likeliest first.
var actionsByMethod = map[string][]string{
	http.MethodGet:    {"read"},
	http.MethodHead:   {"read"},
	http.MethodPost:   {"create", "set", "update"},
	http.MethodPut:    {"update", "create"},
	http.MethodPatch:  {"update"},
	http.MethodDelete: {"delete", "deactivate", "update"},
}

// likelyScope guesses the scope that a call needs from its method and path.
// It is empty when the path gives no clue. It is often wrong, and only for a call that the table lacks.
func likelyScope(method, path string) string {
	api, collection, rest := splitAPIPath(path)
	resource, ok := resourceByPath[api+"/"+collection]
	if !ok {
		resource = resourceByPath[api]
	}

	// An action named in the path, as in employees/deactivate/7, is the best clue.
	for _, action := range slices.Concat(rest, actionsByMethod[method]) {
		scope := resource + ":" + action
		if _, ok := planday.FindScope(scope); ok {
			return scope
		}
	}
	return ""
}

// splitAPIPath takes apart /API/VERSION/COLLECTION/REST, in lower case. Parts that are missing are empty.
func splitAPIPath(path string) (api, collection string, rest []string) {
	parts := strings.Split(strings.Trim(strings.ToLower(path), "/"), "/")
	if len(parts) < 3 {
		return parts[0], "", nil
	}
	return parts[0], parts[2], parts[3:]
}
