package planday

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheTableGivesTheseProbes(t *testing.T) {
	const punchClock = "/punchclock/v1.0/punchclockshifts?from={day}T00:00&to={day}T23:59&limit=1"
	want := []Probe{
		{Scope: "department:read", Path: "/hr/v1.0/departments?limit=1"},
		{Scope: "employee:read", Path: "/hr/v1.0/employees/fielddefinitions"},
		{Scope: "employeegroup:read", Path: "/hr/v1.0/employeegroups?limit=1"},
		{Scope: "employeetype:read", Path: "/hr/v1.0/employeetypes"},
		{Scope: "shift:read", Path: "/scheduling/v1.0/shifts/shiftstatus/all"},
		{Scope: "shiftposition:read", Path: "/scheduling/v1.0/positions?limit=1"},
		{Scope: "shifttype:read", Path: "/scheduling/v1.0/shifttypes?limit=1"},
		{Scope: "punchclockshift:read", Path: punchClock},
		{Scope: "skill:read", Path: "/hr/v1.0/skills", Guessed: true},
		{Scope: "absence:read", Path: "/absence/v1.0/absencerecords?limit=1", Guessed: true},
		{Scope: "absencesettings:read", Path: "/absence/v1.0/accounttypes", Guessed: true},
		{Scope: "payrates:read", Path: "/pay/v1.0/payrates/employeeGroups/default", Guessed: true},
		{Scope: "salaries:read", Path: "/pay/v1.0/salaries/types", Guessed: true},
		{Scope: "revenue:read", Path: "/revenue/v1.0/revenueunits", Guessed: true},
		{Scope: "contractrules:read", Path: "/contractrules/v1/contractrules", Guessed: true},
	}

	assert.ElementsMatch(t, want, Probes())
	for _, probe := range Probes() {
		operation, _ := NewCall(http.MethodGet, probe.Path).Operation()
		assert.Equal(t, probe.Path, operation.Probe, "a probe is a GET of its own operation")
	}
	assert.Equal(t, []string{"department:read"}, UngrantedProbeScope(nil, nil))
}
