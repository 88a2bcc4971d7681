package planday_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
)

func planFor(input string) planday.Plan {
	calls, _ := planday.ReadCalls(input)
	return planday.PlanScopes(calls...)
}

func TestTheLeastScopes(t *testing.T) {
	const (
		employees = "/hr/v1.0/employees"
		address   = planday.APIURL + employees
		read      = "employee:read"
		create    = "employee:create"
	)
	tests := []struct{ input, want string }{
		{employees, read},
		{"openapi.planday.com" + employees, read},
		{"POST /reports/v1.0/schedulingHistory", "shift:update"},
		{"GET /hr/v1.0/departments/3/employees", read},
		{"PUT " + employees + "/deactivate/7", "employee:update employee:deactivate"},
		{employees + "?SPECIAL=ssn%2Cbirthdate", read + " birthdate:read ssn:read"},
		{employees + "?ids=1,2&special=Ssn&special=BankAccount", read + " bankaccount:read ssn:read"},
		{employees + "/7?special=Ssn, BirthDate,BankAccount&a=b", read + " bankaccount:read birthdate:read ssn:read"},
		{employees + "?special=Other,Ssn", read + " ssn:read"},
		{employees + "?searchQuery=special%3DSsn", read},
		{employees + " # not POST " + employees, read},
		{employees + " to delete later", read},
		{"// POST " + employees, ""},
		{"- **POST** `" + employees + "`", create},
		{"POST;" + employees, create},
		{"GET " + employees + ", POST " + employees, read + " " + create},
		{"curl -H 'Content-Type: application/json' -d '{\"a\":\"put #1\"}' " + address, create},
		{"curl -sXPOST \\\n  -H 'Accept: */*' \\\n  " + address, create},
		{"curl -sSd @new.json " + address, create},
		{"curl --request GET --json @query.json " + address, read},
		{"curl -G " + address + " --data-urlencode special=Ssn", read + " ssn:read"},
		{`127.0.0.1 - - [21/Dec/2026:09:50:22 +0000] "POST ` + employees + ` HTTP/1.1" 200 "-" "app/v2"`, create},
		{`{"url":"` + address + `","method":"post"}`, create},
		{"GET/POST " + employees, read + " " + create},
		{"GET, PUT and DELETE /hr/v1/departments/3", "department:read department:update department:delete"},
		{"GET|POST " + employees + "; GET /hr/v1/departments", read + " " + create + " department:read"},
		{`reply = requests.post("` + address + `", json=row)`, create},
		{`await _http.PutAsJsonAsync($"hr/v1/employees/{id}", row);`, "employee:update"},
		{`Http::post('` + address + `')`, create},
		{`fetch("` + address + `", {method: "POST"})`, create},
		{`fetch("` + address + `")`, read},
		{"planday-connect api " + employees + " --input new.json", create},
		{"GET /hr/v{version}/employees", read},
		{"GET {{base}}/hr/{{apiVersion}}/employees/{id}", read},
		{employees + "?special[]=Ssn", read + " ssn:read"},
		{"level=info method=POST path=" + employees, create},
		{"Invoke-RestMethod -Uri " + address + " `\n  -Method Post", create},
	}
	for _, test := range tests {
		plan := planFor(test.input)
		assert.Equal(t, test.want, strings.Join(plan.Scopes(), " "), test.input)
		assert.Empty(t, plan.UnknownCalls, test.input)
	}
}

func TestAPlanNamesWhatItLeavesOut(t *testing.T) {
	calls, unreadLines := planday.ReadCalls(`GET /hr/v1.0/departments?special=Ssn

PSOT /hr/v1.0/employees
Authorization: Bearer secret
GET employees
GET https://user:password@example.com/nothing?key=value
GET /nothing
GET /hr/v1.0/terminationtypes
GET /hr/v1.0/employees?special=Snn`)
	plan := planday.PlanScopes(calls...)

	assert.Equal(t, []int{4}, unreadLines)
	assert.Equal(t, []string{"employee:read", "department:read"}, plan.Scopes())
	assert.Equal(t, []string{"PSOT /hr/v1.0/employees", "GET /employees", "GET /nothing"}, names(plan.UnknownCalls))
	assert.Equal(t, []string{"GET /hr/v1.0/terminationtypes"}, names(plan.UnknownScopes))
	assert.Equal(t, []string{"GET /hr/v1.0/departments", "GET /hr/v1.0/employees"}, names(plan.IgnoredSpecial))
}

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
	plan := planFor("PUT /hr/v1.0/employees/deactivate/7\nPUT /hr/v1.0/employees/deactivate/8")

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
		"Send revenue":   "revenue:read revenue:set",
	}, scopes)
}
