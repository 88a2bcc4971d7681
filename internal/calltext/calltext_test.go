package calltext_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/calltext"
	"planday-connect/internal/planday"
)

func planFor(input string) planday.Plan {
	calls, _ := calltext.Read(input)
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
	calls, unreadLines := calltext.Read(`GET /hr/v1.0/departments?special=Ssn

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
	assert.Equal(t, "[PSOT /hr/v1.0/employees GET /employees GET /nothing]", fmt.Sprint(plan.UnknownCalls))
	assert.Equal(t, "[GET /hr/v1.0/terminationtypes]", fmt.Sprint(plan.UnknownScopes))
	assert.Equal(t, "[GET /hr/v1.0/departments GET /hr/v1.0/employees]", fmt.Sprint(plan.IgnoredSpecial))
}

func TestEveryOperationIsFoundHoweverItIsWritten(t *testing.T) {
	ids := []string{
		"7", "5a4db0c5-0000-4000", "{id}", ":id", "<id>", "%s", "EMPLOYEE_ID", "xxx",
		"{{ id }}", "${row.id}", "$(cat id)", `"$ID"`, `" + id + "`,
	}
	for _, operation := range planday.Operations() {
		for _, id := range ids {
			path := operation.Path
			for _, name := range operation.Placeholders() {
				path = strings.Replace(path, "{"+name+"}", id, 1)
			}
			lines := []string{
				operation.Method + " " + path,
				strings.ToLower(operation.Method + "\t" + path[1:] + "/"),
				strings.ToUpper(operation.Method + " " + planday.APIURL + path + "?from=2026-01-01"),
				operation.Method + " {{base}}" + strings.Replace(path, "v1.0", "v1", 1),
				"curl '" + planday.APIURL + path + "' -X " + operation.Method,
			}
			for _, line := range lines {
				calls, _ := calltext.Read(line)
				require.Len(t, calls, 1, line)
				found, _ := calls[0].Operation()
				assert.Equal(t, operation.String(), found.String(), line)
			}
		}
	}
}
