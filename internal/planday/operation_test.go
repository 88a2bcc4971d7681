package planday_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
)

func names[T fmt.Stringer](list []T) []string {
	var all []string
	for _, item := range list {
		all = append(all, item.String())
	}
	return all
}

func operationFor(t *testing.T, target string) planday.Operation {
	t.Helper()
	operation, ok := planday.NewCall("", target).Operation()
	require.True(t, ok, "%s is unknown", target)
	return operation
}

func TestTheTableIsConsistent(t *testing.T) {
	bases := map[planday.Basis]int{}
	for _, operation := range planday.Operations() {
		bases[operation.Basis]++
		alwaysGiven := []string{
			operation.API, operation.Method, operation.Path, operation.Description,
			string(operation.Basis), string(operation.Paging), string(operation.Envelope),
		}
		assert.NotContains(t, alwaysGiven, "", operation)
		assert.Equal(t, operation.Basis == planday.Unknown, len(operation.Scopes) == 0, operation)
		assert.Empty(t, planday.Difference(operation.PlannedScopes(), planday.ScopeNames()), operation)
		if operation.MaxLimit > 0 {
			assert.Equal(t, planday.OffsetPaging, operation.Paging, operation)
		}
		namesAnEmployee := strings.Contains(operation.Path, "{employeeId}")
		if operation.Method == http.MethodGet && namesAnEmployee {
			assert.True(t, operation.Personal, operation)
		}
	}
	assert.Equal(t, map[planday.Basis]int{planday.Stated: 66, planday.Inferred: 36, planday.Unknown: 6}, bases)
}

func TestALiteralSegmentBeatsAPlaceholder(t *testing.T) {
	assert.Equal(t, "/punchclock/v1.0/punchclockshifts/byShift/{shiftId}",
		operationFor(t, "punchclock/v1/punchclockshifts/byshift/7").Path)
	assert.Equal(t, "/hr/v1.0/employees/deactivated", operationFor(t, "hr/v1/employees/deactivated").Path)
}

func TestASlipIsUnknownAndHasANearestOperation(t *testing.T) {
	nearest := map[string]string{
		"GET /hr/v1.0/employes":             "GET /hr/v1.0/employees",
		"POST /hr/v1.0/employee":            "POST /hr/v1.0/employees",
		"GET /hr/v1.0/employees/deactivatd": "GET /hr/v1.0/employees/deactivated",
		"GET /hr/v1.0/employes/884213":      "GET /hr/v1.0/employees/{employeeId}",
		"GET /hr/v1.0/employees/me":         "GET /hr/v1.0/employees/{employeeId}",
		"GET /hr/v2/employees":              "GET /hr/v1.0/employees",
		"GET /hr/employees":                 "GET /hr/v1.0/employees",
		"GET /api/hr/v1.0/employees":        "GET /hr/v1.0/employees",
		"GET /hr/v1.0/shifts":               "GET /scheduling/v1.0/shifts",
		"GET /departments":                  "GET /hr/v1.0/departments",
		"GET /reports/v1/schedulinghistory": "POST /reports/v1.0/schedulingHistory",
		"GET /datacenter/v1.0/things":       "",
		"GET /":                             "",
	}
	for written, want := range nearest {
		method, path, _ := strings.Cut(written, " ")
		call := planday.NewCall(method, path)
		_, isKnown := call.Operation()
		assert.False(t, isKnown, written)

		operation, ok := call.Nearest()
		assert.Equal(t, want != "", ok, written)
		assert.Equal(t, want, strings.TrimSpace(operation.String()), written)
	}
}

func TestMissingParams(t *testing.T) {
	payroll := operationFor(t, "/payroll/v1.0/payroll")
	assert.Equal(t, []string{"from", "to"}, payroll.MissingParams(url.Values{"DEPARTMENTIDS": {"1"}, "to": {""}}))
}

func TestSearch(t *testing.T) {
	scopes := map[string]string{
		"punch in":                "punchclockshift:read punchclockshift:create",
		"Reports":                 "shift:update",
		"delete departments":      "department:delete",
		"hr/v1/departments/7/emp": "employee:read",
		"shift:read today":        "shift:read",
		"payroll/":                "payroll:read",
		"gremlins":                "",
		"PUT " + planday.APIURL + "/hr/v1.0/employees/deactivate/7?a=b": "employee:update employee:deactivate",
	}
	for query, want := range scopes {
		assert.Equal(t, want, strings.Join(planday.SearchScopes(query), " "), query)
	}
	assert.Len(t, planday.SearchOperations(" "), 108)
	assert.Len(t, planday.SearchOperations("ssn"), 3)
}
