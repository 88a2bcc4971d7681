package planday_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
)

func TestACallIsShownWithoutSecrets(t *testing.T) {
	for _, target := range []string{
		"/nothing/VxLtcy_OWkWoPKqs4uFhTg",
		"/nothing?searchQuery=VxLtcy",
		"/nothing&searchQuery=VxLtcy",
		"/nothing/VxLtcy@example.com",
		"/nothing#VxLtcy",
	} {
		assert.NotContains(t, planday.NewCall("", target).String(), "VxLtcy")
	}
}

func TestAGuessedScopeSaysSo(t *testing.T) {
	plan := planday.PlanScopes(
		planday.NewCall("PUT", "/hr/v1.0/employees/deactivate/7"),
		planday.NewCall("PUT", "/hr/v1.0/employees/deactivate/8"),
	)

	require.Len(t, plan.Needs, 2)
	require.Len(t, plan.Needs[0].Reasons, 1)
	assert.Equal(t, "reported", plan.Needs[0].Reasons[0].Basis.Label())
	assert.Equal(t, "a guess", plan.Needs[1].Reasons[0].Basis.Label())
}

func TestUnlocks(t *testing.T) {
	assert.Equal(t, []string{"GET /payroll/v1.0/payroll"}, names(planday.Unlocks("payroll:read")))
	assert.Contains(t, names(planday.Unlocks("ssn:read")), "GET /hr/v1.0/employees/{employeeId}?special=Ssn")
	assert.Len(t, planday.Unlocks("employee:deactivate"), 1)
	assert.Empty(t, planday.Unlocks("datacenter:read"))
}

func TestAccess(t *testing.T) {
	granted := []string{"payroll:read", "skill:read"}
	access := planday.AccessWith(granted)

	assert.Equal(t, []string{"GET /payroll/v1.0/payroll"}, names(access.Unlocked))
	assert.Len(t, access.Locked, 101)
	assert.Len(t, access.Unknown, 6)
	assert.Equal(t, []string{"employee:read"}, operationFor(t, "/hr/v1.0/skills").MissingScopes(granted))
}

func TestStartingPoints(t *testing.T) {
	scopes := map[string]string{}
	for _, point := range planday.StartingPoints {
		plan := point.Plan()
		assert.Empty(t, plan.UnknownCalls, point.Name)
		scopes[point.Name] = strings.Join(plan.Scopes(), " ")
	}
	assert.Equal(t, map[string]string{
		"Read schedules": "employee:read department:read shift:read shiftposition:read shifttype:read",
		"Sync employees": "employee:read employee:create employee:update employee:deactivate " +
			"department:read employeegroup:read",
		"Export payroll": "employee:read department:read payroll:read",
		"Send revenue":   "department:read revenue:read revenue:set",
	}, scopes)
}
