package sandbox_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/sandbox"
)

func TestWhatPlandayMayAcceptGetsARemark(t *testing.T) {
	tests := []struct{ method, target, body, want string }{
		{"GET", "/scheduling/v1.0/sections?limit=100", "", "limit is lowered to 50"},
		{"GET", revenuePath + "?limit=1000", "", "the largest limit of this list is not known"},
		{"GET", punchesPath, "", "the query lacks from, to, which Planday is reported to require"},
		{"GET", punchesPath + "?from=2026-01-01&to=2026-02-01", "", "reported to refuse a period of over 31 days"},
		{"PUT", "/pay/v1.0/salaries/employees/7", `{"salary":1}`, "the body lacks hours, which Planday may require"},
		{"POST", revenuePath, `{"revenueUnitId":1,"date":"2026-12-01","value":5}`, "the body lacks turnover"},
		{"POST", shiftsPath + "/20261086/employee", `{}`, "the body lacks employeeId, so it is set to null"},
		{"POST", shiftsPath + "/20263087/approve", "", "has no employee, which Planday may refuse"},
		{"POST", punchesPath + "/employee/7/punchin", "", "punchin"},
		{"POST", punchesPath + "/employee/7/punchin", "", "was punched in already"},
		{"PUT", employeesPath + "/7", `{"ssn":null,"hiredFrom":"","supervisorId":""}`, `not applied: "ssn"`},
	}
	in := newIntegration(t)
	for _, test := range tests {
		in.must(test.method, test.target, test.body)
		assert.Contains(t, in.lastLine(), test.want)
	}

	in.extraScopes = "ssn:read"
	assert.Contains(t, in.read(employeesPath+"/7?special=Ssn"), `"ssn":"000000-0007"`)
}

func TestTheSandboxEndsAPeriodItself(t *testing.T) {
	tests := []struct {
		query, first, last string
		days               int
	}{
		{"", "2026-12-09", "2027-01-06", 29},
		{"from=2026-10-01", "2026-10-01", "2027-01-06", 98},
		{"from=2030-01-01", "2030-01-01", "2030-01-29", 29},
		{"to=2027-03-01", "2026-12-09", "2027-03-01", 83},
		{"from=2000-01-01", "2025-01-06", "2027-01-06", 731},
		{"from=2010-01-01&to=2020-12-31", "2019-01-01", "2020-12-31", 731},
		{"from=0001-01-01&to=9999-12-31", "2025-12-23", "2027-12-23", 731},
	}
	in := newIntegration(t)
	for _, test := range tests {
		for path, perDay := range map[string]int{shiftsPath: 5, revenuePath: 2, budgetsPath: 2} {
			reply := in.read(path + "?limit=1&" + test.query)

			assert.Contains(t, reply, `ate":"`+test.first+`"`, test.query)
			assert.Contains(t, reply, fmt.Sprintf(`"total":%d}`, test.days*perDay), test.query)
			assert.Regexp(t, "samples run from "+test.first+" to "+test.last+".*sandbox's own limit", in.lastLine())
		}
	}
}

func TestWhatAClientWroteIsListedWhateverItsDay(t *testing.T) {
	in := newIntegration(t)
	in.must("POST", revenuePath, `{"revenueUnitId":1,"date":"2001-02-03","turnover":5}`)

	assert.Len(t, in.rows(revenuePath+"?from=2000-01-01&turnover=5"), 1)
}

func TestALongRecordIsCutAndNotRefused(t *testing.T) {
	in := newIntegration(t)
	fits := strings.Repeat("a", 5000)
	assert.Contains(t, in.must("POST", departmentsPath, `{"name":"`+fits+`"}`), fits)

	reply := in.must("POST", departmentsPath, `{"number":"7","name":"`+strings.Repeat("ø", 400_000)+`"}`)
	assert.Regexp(t, `"name":"ø+","number":"7"`, reply)
	assert.Less(t, len(reply), 9000)
	assert.Contains(t, in.lastLine(), "name is not stored whole, since the sandbox's own limit is")

	body := `{"employeeId":7,"registrations":["` + fits + fits + `"]}`
	assert.Contains(t, in.must("POST", "/absence/v1.0/absencerequests", body), `"registrations":[]`)
}

func TestHeadersMayHaveAnyLetterCase(t *testing.T) {
	p := newPartner(t, sandbox.Options{})
	header := params{"Authorization": "bearer " + p.connect().Access, "X-ClientId": strings.ToUpper(sandbox.AppID)}

	assert.Equal(t, http.StatusOK, p.send(http.MethodGet, employeesPath, "", header).Code)
}
