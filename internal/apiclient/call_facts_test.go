package apiclient

import (
	"encoding/base64"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
)

func TestAFailedCallIsExplainedFromTheTable(t *testing.T) {
	tests := []struct {
		status int
		call   string
		want   string
	}{
		{403, "GET hr/v1/Departments/7/employees", `^this call needs employee:read \(according to.*, which`},
		{403, "POST reports/v1.0/schedulingHistory", `^this call needs shift:update \(according to.*, which`},
		{403, "HEAD revenue/v1.0/revenue", `^this call needs revenue:read \(.*is a guess\), which`},
		{403, "PUT hr/v1.0/employees/deactivate/7", `employee:update and .*for employee:deactivate is a guess`},
		{403, "GET hr/v1.0/employees/7?Special=ssn", `employee:read and ssn:read for special=Ssn`},
		{403, "GET punchclock/v1.0/employeeshifts/today", `^shift:read is granted`},
		{403, "GET hr/v1.0/terminationtypes", `no source names the one`},
		{403, "GET datacenter/v1.0/things", `its scope is not known; look[^:]*$`},
		{404, "GET hr/v1.0/employes/7", `nearest known call is GET /hr/v1.0/employees/\{employeeId\}$`},
		{404, "GET hr/v1.0/employees/7", `^there is no such record.*check the employeeId in the path$`},
		{404, "GET hr/v1.0/employees", `^GET /hr/v1.0/employees is a known call`},
		{404, "GET hr/v1.0/employees/deactivate/7", `^the method is wrong; this path is known to take PUT;`},
		{405, "PATCH hr/v1.0/departments/7", `known to take GET, PUT or DELETE;`},
		{404, "GET nothing/like/it", "`planday-connect operations`"},
		{400, "GET payroll/v1.0/payroll?From=2026-01-01&to=", `lacks departmentIds and to,.*departmentIds=...&to=...`},
		{409, "GET scheduling/v1.0/shifts", `^the query lacks from and to, which this call may require`},
		{400, "GET hr/v1.0/employees?limit=51", `^the limit is above 50`},
		{409, "GET hr/v1.0/employees?limit=50", `^a parameter or field failed validation; correct`},
	}
	for _, test := range tests {
		t.Run(test.call, func(t *testing.T) {
			api := newRecordingAPI(t, func(w http.ResponseWriter, _ *http.Request, _ int) {
				w.WriteHeader(test.status)
			})
			method, path, _ := strings.Cut(test.call, " ")

			_, err := api.Call(t.Context(), method, path, nil)
			diagnosis := diagnose.Explain(err)
			assert.Regexp(t, test.want, diagnosis.Causes[0]+"; "+diagnosis.Next)
			assert.Len(t, api.calls, 1)
		})
	}
}

func TestA401IsNotBlamedOnWhatTheClientGotRight(t *testing.T) {
	api := newRecordingAPI(t, func(w http.ResponseWriter, _ *http.Request, _ int) {
		w.WriteHeader(http.StatusUnauthorized)
	})
	_, err := api.Call(t.Context(), http.MethodGet, "hr/v1.0/departments", nil)
	d := diagnose.Explain(err)
	assert.Regexp(t, "^the API's address does not belong[^;]*;[^;]*has just worked$", strings.Join(d.Causes, ";"))
	assert.Contains(t, d.Next, "--api-url")

	api.Header = http.Header{"X-Clientid": {"other"}}
	_, err = api.Call(t.Context(), http.MethodGet, "hr/v1.0/departments", nil)
	assert.Contains(t, diagnose.Explain(err).Causes[0], "X-ClientId names another app")
}

func TestPlandaysOwnAddressesBelongTogether(t *testing.T) {
	encode := func(s string) string { return base64.RawURLEncoding.EncodeToString([]byte(s)) }
	jwt := encode(`{"alg":"RS256"}`) + "." + encode(`{"iss":"`+planday.Issuer+`"}`) + ".c2ln"
	assert.NotContains(t, refreshFacts(planday.APIURL, jwt), diagnose.CustomAddress)
	assert.Contains(t, refreshFacts("http://127.0.0.1:9000", jwt), diagnose.CustomAddress)
}
