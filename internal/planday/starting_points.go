package planday

import "net/http"

// StartingPoint is a common kind of integration, defined by the calls that it makes.
type StartingPoint struct {
	Name  string
	Calls []Call
}

// Plan returns the least scopes for the starting point's calls.
func (s StartingPoint) Plan() Plan { return PlanScopes(s.Calls...) }

// StartingPoints lists them.
var StartingPoints = []StartingPoint{
	{
		Name: "Read schedules",
		Calls: []Call{
			{Method: http.MethodGet, Path: "/scheduling/v1.0/shifts"},
			{Method: http.MethodGet, Path: "/scheduling/v1.0/positions"},
			{Method: http.MethodGet, Path: "/scheduling/v1.0/shifttypes"},
			{Method: http.MethodGet, Path: "/hr/v1.0/departments"},
			{Method: http.MethodGet, Path: "/hr/v1.0/employees"},
		},
	},
	{
		Name: "Sync employees",
		Calls: []Call{
			{Method: http.MethodGet, Path: "/hr/v1.0/employees"},
			{Method: http.MethodPost, Path: "/hr/v1.0/employees"},
			{Method: http.MethodPut, Path: "/hr/v1.0/employees/{employeeId}"},
			{Method: http.MethodPut, Path: "/hr/v1.0/employees/deactivate/{employeeId}"},
			{Method: http.MethodGet, Path: "/hr/v1.0/departments"},
			{Method: http.MethodGet, Path: "/hr/v1.0/employeegroups"},
		},
	},
	{
		Name: "Export payroll",
		Calls: []Call{
			{Method: http.MethodGet, Path: "/payroll/v1.0/payroll"},
			{Method: http.MethodGet, Path: "/hr/v1.0/departments"},
			{Method: http.MethodGet, Path: "/hr/v1.0/employees"},
		},
	},
	{
		Name: "Send revenue",
		Calls: []Call{
			{Method: http.MethodGet, Path: "/hr/v1.0/departments"}, // A till is mapped to a department first.
			{Method: http.MethodGet, Path: "/revenue/v1.0/revenueunits"},
			{Method: http.MethodPost, Path: "/revenue/v1.0/revenue"},
		},
	},
}
