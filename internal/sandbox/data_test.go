package sandbox_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

const (
	shiftsPath      = "/scheduling/v1.0/shifts"
	departmentsPath = "/hr/v1.0/departments"
	punchesPath     = "/punchclock/v1.0/punchclockshifts"
)

// integration calls a sandbox on 23 December 2026, with the scopes that each call needs.
type integration struct {
	*partner
	now         time.Time
	portal      string
	extraScopes string
	tokens      map[string]string // By portal and scopes.
}

func newIntegration(t testing.TB) *integration {
	in := &integration{now: time.Date(2026, time.December, 23, 10, 0, 0, 0, time.UTC), tokens: map[string]string{}}
	in.partner = newPartner(t, sandbox.Options{Now: func() time.Time { return in.now }})
	return in
}

func (in *integration) do(method, target, body string) (status int, reply string) {
	in.now = in.now.Add(100 * time.Millisecond) // That keeps the calls within the rate limit.
	operation, _ := planday.NewCall(method, target).Operation()
	scope := strings.TrimSpace("openid " + strings.Join(operation.Scopes, " ") + " " + in.extraScopes)
	if in.tokens[in.portal+scope] == "" {
		in.tokens[in.portal+scope] = in.exchange(in.authorize(params{"scope": scope, "portal": in.portal}), nil).Access
	}

	recorded := in.send(method, target, body, params{
		"Authorization": "Bearer " + in.tokens[in.portal+scope],
		"X-ClientId":    sandbox.AppID,
		"Content-Type":  "application/json",
	})
	return recorded.Code, recorded.Body.String()
}

func (in *integration) must(method, target, body string) string {
	status, reply := in.do(method, target, body)
	require.Less(in.t, status, http.StatusMultipleChoices, "%s %s: %s", method, target, reply)
	return reply
}

func (in *integration) read(target string) string { return in.must(http.MethodGet, target, "") }

// row has the fields that the tests compare, from records of several kinds.
type row struct {
	ID, ShiftID, EmployeeID, DepartmentID int64
	Date, Status, ShiftStartDateTime      string
	StartDateTime, ShiftDuration          string
	Salary, Cost                          float64
	Wage                                  json.RawMessage
	Registrations                         []struct{ Date string }
}

func decode[T any](t testing.TB, reply string) T {
	var decoded T
	require.NoError(t, json.Unmarshal([]byte(reply), &decoded))
	return decoded
}

func (in *integration) rows(target string) []row {
	return decode[struct{ Data []row }](in.t, in.read(target)).Data
}

// The calls are those that seven public integrations make. The bodies are made up.
func TestTheCallsOfPublicIntegrations(t *testing.T) {
	table, err := os.ReadFile("testdata/integration_calls.tsv")
	require.NoError(t, err)
	in := newIntegration(t)
	in.extraScopes = "ssn:read bankaccount:read birthdate:read"

	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		method, target, body, readBack, want := cells[0], cells[1], strings.Trim(cells[2], "-"), cells[4], cells[5]
		if !strings.HasSuffix(target, "/punchout") { // It needs the punch in before it.
			in.stage("restore-data")
		}

		status, reply := in.do(method, target, body)
		assert.Equal(t, cells[3], strconv.Itoa(status), "%s %s: %s", method, target, reply)
		if readBack != "-" {
			reply = in.read(readBack)
		}
		assert.Contains(t, reply, want, "%s %s", method, target)
	}
}

func TestTheOtherWrites(t *testing.T) {
	const draft = `{"departmentId":1,"employeeGroupId":1,"date":"2026-12-24","allowConflicts":false,` +
		`"useBreaks":true,"isDraft":true,"employeeId":10}`
	const newID = "/100000001"
	tests := []struct{ method, target, body, readBack, want string }{
		{"POST", shiftsPath, draft, shiftsPath + newID, `"status":"Draft"`},
		{"POST", shiftsPath + "/drafts/publish", `{"shiftIds":[100000001]}`, shiftsPath + newID, `"status":"Assigned"`},
		{"POST", shiftsPath + newID + "/employee", `{"employeeId":null}`, shiftsPath + newID, `"status":"Open"`},
		{"POST", shiftsPath + newID + "/requests/5/approve", "", shiftsPath + newID, `"employeeId":5,`},
		{"PUT", employeesPath + "/deactivate/7", "", employeesPath + "/deactivated", `"id":7,`},
		{"PUT", employeesPath + "/reactivate/201", "", employeesPath + "?offset=100", `"id":201,`},
		{"PUT", employeesPath + "/8", `{"IsSupervisor":"true"}`, employeesPath + "/supervisors", `"employeeId":8`},
		{"PUT", employeesPath + "/8", `{"hiredFrom":"2026-01-02"}`, employeesPath + "/8", `"hiredDate":"2026-01-02"`},
		{"POST", employeesPath + "/8/customfields/x/value", `{"value":9007199254740993}`,
			employeesPath + "/8/customfields/x/value", `"value":9007199254740993`},
		{"POST", departmentsPath, `{"name":"{name} \"<b>"}`, departmentsPath, `"name":"{name} \"\u003cb\u003e"`},
		{"PUT", "/hr/v1.0/skills?SkillId=2", `{"name":"Latte art"}`, "/scheduling/v1.0/skills?departmentId=1", "Latte"},
		{"PUT", "/absence/v1.0/absencerequests/6/approve", "", "/absence/v1.0/absencerecords/6", "Approved"},
		{"POST", "/absence/v1.0/absencerequests", `{"employeeId":7}`, "/absence/v1.0/absencerequests?status=Submitted",
			`"employeeId":7,`},
		{"POST", "/revenue/v1.0/revenue", `{"revenueUnitId":1,"date":"2020-02-02","turnover":5}`,
			"/revenue/v1.0/revenue?from=2020-02-02&to=2020-02-02", `"turnover":5,`},
		{"PUT", "/contractrules/v1/employees/7?contractRuleId=", "", "/contractrules/v1/employees/7", `"id":null`},
		{"POST", punchesPath + "/employee/112/punchin", "", shiftsPath + "/20261071", "PunchclockStarted"},
		{"PUT", punchesPath + "/employee/112/punchout", "", shiftsPath + "/20261071", "PunchclockFinished"},
		{"PUT", punchesPath, `{"punchClockShiftId":20261068,"endDateTime":"2026-12-22T18:00:00"}`,
			punchesPath + "/byShift/20261068", `"endDateTime":"2026-12-22T18:00"`},
		{"POST", punchesPath + "/20261068/breaks", "", punchesPath + "/20261068/breaks", `T11:00"}]`},
		{"PUT", punchesPath + "/20261068/breaks", "", punchesPath + "/20261068/breaks", `"endDateTime":"2026-12-23`},
	}
	in := newIntegration(t)
	for _, test := range tests {
		in.must(test.method, test.target, test.body)
		assert.Contains(t, in.read(test.readBack), test.want, test.target)
	}
}

func TestRefusals(t *testing.T) {
	tests := []struct {
		method, target, body string
		status               int
		want                 string
	}{
		{"POST", departmentsPath, `{"name":" "}`, 409, `"errors":{"name":["name is required."]}`},
		{"POST", departmentsPath, `{"name":["a"]}`, 409, "name must be text"},
		{"POST", departmentsPath, `{"name":"` + strings.Repeat("a", 1<<20) + `"}`, 413, "sandbox's own limit"},
		{"POST", departmentsPath, `{"name":`, 400, "one JSON object"},
		{"POST", departmentsPath, `[{"name":"a"}]`, 400, "one JSON object"},
		{"POST", departmentsPath, "{\"name\":\"\xf8l\"}", 400, "UTF-8"},
		{"PUT", employeesPath + "/7", `{"departments":[1,9]}`, 409, "departments must be a list of IDs"},
		{"PUT", employeesPath + "/7", `{"hiredFrom":"1/2/2026"}`, 409, "hiredFrom must be a date"},
		{"PUT", employeesPath + "/7", `{"lastName":null}`, 409, "lastName is required"},
		{"PUT", employeesPath + "/7", `{"userName":"Employee8@example.com"}`, 409, "userName belongs to another"},
		{"PUT", employeesPath + "/7", `{"SSN":"000000-0000"}`, 403, "ssn:update"},
		{"PUT", employeesPath + "/121", `{}`, 404, "employees has this ID"},
		{"PUT", employeesPath + "/99999999999999999999", `{}`, 404, "employees has this ID"},
		{"DELETE", "/hr/v1.0/skills?skillId=9", "", 404, "skills has this ID"},
		{"PUT", "/pay/v1.0/payrates/employeeGroups/1", `{"wageType":"a","rate":"NaN","employeeIds":[7]}`,
			409, "rate must be a number"},
		{"PUT", punchesPath + "/employee/7/punchout", "", 404, "not punched in"},
		{"GET", "/hr/v1.0/employeegroups/9", "", 404, "None of the portal's employee groups has this ID."},
		{"GET", "/pay/v1.0/payrates/employees/121", "", 404, "employees has this ID"},
		{"GET", "/scheduling/v1.0/timeandcost/4?from=2026-01-01&to=2026-01-02", "", 404, "departments has this ID"},
		{"GET", shiftsPath + "?from=2026-01-01&to=2026-01-02&employeeId=me", "", 409, "employeeId must be IDs"},
		{"GET", shiftsPath + "?from=today&to=2026-01-02", "", 409, "from must be a date"},
	}
	in := newIntegration(t)
	before := in.read(employeesPath + "/7")
	for _, test := range tests {
		status, reply := in.do(test.method, test.target, test.body)
		assert.Equal(t, test.status, status, test.target)
		assert.Contains(t, reply, test.want, test.target)
	}
	assert.Equal(t, before, in.read(employeesPath+"/7"))
}

func TestAWrittenSpecialFieldIsReadBackOnlyWithItsScope(t *testing.T) {
	in := newIntegration(t)
	in.extraScopes = "ssn:create"
	body := `{"firstName":"A","lastName":"B","userName":"c","departments":[1],"ssn":"000000-9999"}`
	assert.NotContains(t, in.must("POST", employeesPath, body), "9999")
	assert.Contains(t, in.server.Report().Scopes.Used, "ssn:create")
	assert.NotContains(t, in.read(employeesPath+"/100000001?special=Ssn"), "9999")

	in.extraScopes = "ssn:read"
	assert.Contains(t, in.read(employeesPath+"/100000001?special=Ssn"), "9999")
}

func TestWhatIsNotAppliedIsLogged(t *testing.T) {
	const secret = "Zk9xT3v8Qm2LpW7yRb4NcD1sHg6JuE0a"
	in := newIntegration(t)

	in.read(employeesPath + "?departmentId=all&limit=many&offset=2&key=" + secret + "&" + secret)
	assert.Regexp(t, `not applied: .*"departmentId", "key", "limit"$`, in.lastLine())
	assert.NotContains(t, in.lastLine(), secret)

	in.read(departmentsPath + "/1?returnFullSalaryForMonthlyPaid=true")
	assert.Contains(t, in.lastLine(), `not applied: "returnFullSalaryForMonthlyPaid"`)

	in.must("PUT", employeesPath+"/7?useValidation=true", `{"id":8,"nickname":"hunter2","city":"Køge"}`)
	assert.Contains(t, in.lastLine(), `not applied: "id", "nickname", "useValidation"`)
	assert.NotContains(t, in.lastLine(), "hunter2")

	const required = `"allowConflicts":true,"useBreaks":true,"date":"2026-12-29","employeeGroupId":1`
	in.must("PUT", shiftsPath+"/20261086", `{`+required+`,"startDateTime":"2026-12-29T06:00"}`)
	assert.Regexp(t, `not applied: .*"startDateTime"`, in.lastLine())
}

func TestABodyThatIsSentAsAFormIsStoredWithARemark(t *testing.T) {
	p := newPartner(t, sandbox.Options{})
	got := p.exchange(p.authorize(params{"scope": "department:create"}), nil)
	reply := p.send(http.MethodPost, departmentsPath, `{"name":"Bar"}`, params{
		"Authorization": "Bearer " + got.Access,
		"X-ClientId":    sandbox.AppID,
		"Content-Type":  "application/x-www-form-urlencoded",
	})
	assert.Equal(t, http.StatusCreated, reply.Code)
	assert.Contains(t, p.lastLine(), "the Content-Type is not application/json")
}

func TestPunchesPayAndAbsenceAgreeWithTheShifts(t *testing.T) {
	const period = "?from=2026-12-14&to=2026-12-23"
	in := newIntegration(t)
	shifts := map[int64]row{}
	for _, shift := range in.rows(shiftsPath + period) {
		shifts[shift.ID] = shift
	}

	punches := in.rows(punchesPath + period)
	assert.Len(t, punches, 9*5)
	for _, punch := range punches {
		assert.Equal(t, shifts[punch.ShiftID].EmployeeID, punch.EmployeeID)
		assert.Equal(t, shifts[punch.ShiftID].StartDateTime, punch.ShiftStartDateTime)
	}

	type payroll struct{ ShiftsPayroll, SalariedPayroll []row }
	pay := decode[payroll](t, in.read("/payroll/v1.0/payroll"+period+"&departmentIds=1"))
	assert.Len(t, pay.ShiftsPayroll, 10*2)
	assert.Len(t, pay.SalariedPayroll, 3)
	var paid, costed float64
	for _, line := range pay.ShiftsPayroll {
		paid += line.Salary
	}
	type costs struct{ Data struct{ Costs []row } }
	for _, line := range decode[costs](t, in.read("/scheduling/v1.0/timeandcost/1"+period)).Data.Costs {
		costed += line.Cost
	}
	assert.InDelta(t, paid, costed, 0.01)

	const today = "/payroll/v1.0/payroll?from=2026-12-23&to=2026-12-23&departmentIds=1&shiftStatus=Approved"
	assert.Empty(t, decode[payroll](t, in.read(today)).ShiftsPayroll)
	in.must("POST", shiftsPath+"/20261071/approve", "")
	in.must("PUT", "/pay/v1.0/payrates/employeeGroups/1", `{"wageType":"HourlyRate","rate":200,"employeeIds":[112]}`)
	assert.Contains(t, in.read(today), `"shiftDuration":"07:30:00","wage":{"rate":200,"type":"HourlyRate"}`)
	assert.Contains(t, in.read(today), `"salary":1500,`)
}

func TestNobodyWorksWhileAbsent(t *testing.T) {
	in := newIntegration(t)
	for range 12 { // The turn of the year is among these days.
		in.now = in.now.AddDate(0, 0, 2)
		clear(in.tokens)
		in.stage("restore-data")
		for _, absence := range in.rows("/absence/v1.0/absencerecords") {
			for _, day := range absence.Registrations {
				query := fmt.Sprintf("?from=%s&to=%[1]s&employeeId=%d", day.Date, absence.EmployeeID)
				assert.Empty(t, in.rows(shiftsPath+query), query)
			}
		}
	}
}

func TestEachPortalKeepsItsWritesUntilItsDataIsRestored(t *testing.T) {
	in := newIntegration(t)
	departmentsOf := func(portal string) int {
		in.portal = portal
		return len(in.rows(departmentsPath))
	}
	in.must("DELETE", departmentsPath+"/3", "")
	in.portal = "1002"
	in.must("POST", departmentsPath, `{"name":"Spa"}`)

	in.stage("reset")
	assert.Equal(t, []int{2, 4}, []int{departmentsOf("1001"), departmentsOf("1002")})
	in.stageJSON(`{"event":"restore-data","portal":1002}`)
	assert.Equal(t, []int{2, 3}, []int{departmentsOf("1001"), departmentsOf("1002")})
	in.stage("restore-data")
	assert.Equal(t, 3, departmentsOf("1001"))
}

func TestTheHiringDateComesBackAsItWasWritten(t *testing.T) {
	const employee = employeesPath + "/7" // Hired on 2020-02-19.
	type dates struct{ HiredDate, HiredFrom string }
	writes := map[string]dates{
		`{"hiredDate":"2021-01-01"}`:                          {"2021-01-01", "2021-01-01"},
		`{"hiredDate":"2021-01-01","hiredFrom":"2020-02-19"}`: {"2021-01-01", "2021-01-01"},
		`{"hiredDate":"2020-02-19","hiredFrom":"2022-02-02"}`: {"2022-02-02", "2022-02-02"},
		`{"hiredDate":"2021-01-01","hiredFrom":"2022-02-02"}`: {"2021-01-01", "2022-02-02"},
	}
	in := newIntegration(t)
	for body, want := range writes {
		in.stage("restore-data")
		in.must("PUT", employee, body)
		in.must("PUT", employee, `{"city":"Ry"}`)
		assert.Equal(t, want, decode[struct{ Data dates }](t, in.read(employee)).Data, body)
	}
}

func TestAPunchFollowsItsShift(t *testing.T) {
	const shift, punch = shiftsPath + "/20261068", punchesPath + "/byShift/20261068"
	in := newIntegration(t)

	in.must("PUT", shift,
		`{"employeeGroupId":1,"date":"2026-12-22","allowConflicts":true,"useBreaks":true,"endTime":"18:00"}`)
	assert.Regexp(t, `"shiftEndDateTime":"2026-12-22T18:00".*"isApproved":false`, in.read(punch))

	in.must("POST", shift+"/approve", "")
	assert.Contains(t, in.read(punch), `"isApproved":true`)
}
