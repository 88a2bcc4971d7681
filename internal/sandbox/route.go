package sandbox

import (
	"net/http"
	"slices"

	"planday-connect/internal/planday"
)

// route is an operation as the sandbox serves it.
type route struct {
	planday.Operation
	capsLimit bool // Too high a limit is lowered, and not refused.
}

// compatibleLists are the GETs that release 0.1.0 serves, and on which others' tests may rely. Whatever
// the table says, each is a paged list that needs just this scope, and caps its limit.
var compatibleLists = []struct{ path, scope string }{
	{"/hr/v1.0/departments", "department:read"},
	{"/hr/v1.0/employees", "employee:read"},
	{"/hr/v1.0/employees/fielddefinitions", "employee:read"},
	{"/hr/v1.0/employeegroups", "employeegroup:read"},
	{"/hr/v1.0/employeetypes", "employeetype:read"},
	{"/hr/v1.0/skills", "skill:read"},
	{"/scheduling/v1.0/shifts", "shift:read"},
	{"/scheduling/v1.0/shifts/shiftstatus/all", "shift:read"},
	{"/scheduling/v1.0/positions", "shiftposition:read"},
	{"/scheduling/v1.0/shifttypes", "shifttype:read"},
	{"/punchclock/v1.0/punchclockshifts", "punchclockshift:read"},
	{"/absence/v1.0/absencerecords", "absence:read"},
	{"/absence/v1.0/accounttypes", "absencesettings:read"},
	{"/pay/v1.0/payrates/employeeGroups/default", "payrates:read"},
	{"/pay/v1.0/salaries/types", "salaries:read"},
	{"/revenue/v1.0/revenueunits", "revenue:read"},
	{"/contractrules/v1.0/contractrules", "contractrules:read"},
}

func routeFor(operation planday.Operation) route {
	for _, list := range compatibleLists {
		if operation.Method == http.MethodGet && operation.Path == list.path {
			operation.Scopes = []string{list.scope}
			operation.Required = nil
			operation.Paging = planday.OffsetPaging
			operation.Envelope = planday.DataList
			return route{Operation: operation, capsLimit: true}
		}
	}
	return route{Operation: operation}
}

// allows reports whether these scopes are enough. Where it is unclear which scope Planday wants, either is.
func (r route) allows(granted []string) bool {
	hasAll := len(planday.Difference(r.Scopes, granted)) == 0
	isGranted := func(scope string) bool { return slices.Contains(granted, scope) }
	return hasAll || slices.ContainsFunc(r.PossibleScopes, isGranted)
}

// isWrite reports whether the route would change something. A report is read with a POST.
func (r route) isWrite() bool {
	return r.Method != http.MethodGet && r.API != "Reports"
}

func (r route) refusesLimit(limit int) bool {
	return !r.capsLimit && r.MaxLimit > 0 && limit > r.MaxLimit
}
