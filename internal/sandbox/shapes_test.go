package sandbox_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const payrollPath = "/payroll/v1.0/payroll"

type payrollReply struct {
	ShiftsPayroll []struct {
		Salary              float64
		Supplements, Breaks json.RawMessage
	}
	SupplementsPayroll []row
	SalariedPayroll    []struct{ EmployeeID, Wage, Units, Salary float64 }
}

func TestASalariedWageIsHourly(t *testing.T) {
	in := newIntegration(t)
	in.must("PUT", "/pay/v1.0/salaries/employees/7", `{"hours":160.5,"salary":3500}`)
	read := func(query string) string { return in.read(payrollPath + "?departmentIds=1&employeeId=7&" + query) }

	assert.Len(t, decode[payrollReply](t, read("from=2026-02-01&to=2026-02-28")).SalariedPayroll, 1)
	assert.Contains(t, read("from=2026-02-01&to=2026-02-28"), `"wage":21.81,"units":160.5,"salary":3500}`)
	assert.Contains(t, read("from=2026-02-01&to=2026-02-14"), `"wage":21.81,"units":80.25,"salary":1750}`)

	in.must("PUT", "/pay/v1.0/salaries/employees/7", `{"hours":0}`)
	assert.Contains(t, read("from=2026-02-01&to=2026-02-28"), `"wage":0,"units":0,"salary":3500}`)
}

func TestAShiftsRowHoldsItsSupplementAndItsBreak(t *testing.T) {
	const day = payrollPath + "?departmentIds=1&from=2026-12-23&to=2026-12-23"
	in := newIntegration(t)
	in.must("PUT", "/pay/v1.0/payrates/employeeGroups/1", `{"wageType":"HourlyRate","rate":200,"employeeIds":[52]}`)
	in.must("PUT", shiftsPath+"/20261071",
		`{"employeeGroupId":1,"date":"2026-12-23","allowConflicts":true,"useBreaks":true,"endTime":"12:00"}`)

	pay := decode[payrollReply](t, in.read(day))
	require.Len(t, pay.ShiftsPayroll, 2)
	short, evening := pay.ShiftsPayroll[0], pay.ShiftsPayroll[1]
	assert.JSONEq(t, `[]`, string(short.Supplements))
	assert.JSONEq(t, `[]`, string(short.Breaks))
	assert.JSONEq(t, `[{"name":"Evening","salaryCode":"110","start":"2026-12-23T15:30","end":"2026-12-23T22:00",
		"duration":6,"modification":25}]`, string(evening.Supplements))
	assert.JSONEq(t, `[{"start":"2026-12-23T19:30","end":"2026-12-23T20:00","duration":0.5,"isPaid":false}]`,
		string(evening.Breaks))
	assert.InDelta(t, 6*(200+25), evening.Salary, 0.001)
	assert.Empty(t, pay.SupplementsPayroll)
}

func TestPayrollTakesAnyShiftStatus(t *testing.T) {
	const week = payrollPath + "?departmentIds=3&from=2026-12-20&to=2026-12-26&shiftStatus="
	in := newIntegration(t)
	counts := map[string]int{
		"": 7, "approved": 1, "NonApproved": 6, "Assigned": 4, "Approved,Assigned": 5, "Nonapproved,%20Approved": 7,
	}
	for status, want := range counts {
		pay := decode[payrollReply](t, in.read(week+status))

		assert.Len(t, pay.ShiftsPayroll, want, status)
		assert.Len(t, pay.SalariedPayroll, 3, status)
		assert.NotContains(t, in.lastLine(), "no record can have")
	}

	in.read(week + "Published")
	assert.Regexp(t, "no record can have; use Open, .*, Nonapproved", in.lastLine())
}

// salaries adds up what a payroll call pays in salaries.
func (in *integration) salaries(query string) (total float64) {
	for _, line := range decode[payrollReply](in.t, in.read(payrollPath+"?"+query)).SalariedPayroll {
		total += line.Salary
	}
	return total
}

func TestASalaryIsPaidInOneDepartment(t *testing.T) {
	const march = "from=2027-03-01&to=2027-03-31&departmentIds="
	in := newIntegration(t)
	total, kitchen := in.salaries(march+"1,2,3"), in.salaries(march+"1")

	in.must("PUT", employeesPath+"/1", `{"departments":[2,1]}`)
	assert.InDelta(t, kitchen, in.salaries(march+"1"), 0.01)
	assert.InDelta(t, total, in.salaries(march+"1")+in.salaries(march+"2")+in.salaries(march+"3"), 0.01)

	in.must("PUT", employeesPath+"/1", `{"departments":[2,3]}`)
	assert.Contains(t, in.lastLine(), "primaryDepartmentId is set to the first of departments")
	assert.InDelta(t, kitchen-38100, in.salaries(march+"1"), 0.01)

	in.must("PUT", employeesPath+"/1", `{"departments":[1],"primaryDepartmentId":2}`) // A whole record, sent back.
	assert.InDelta(t, kitchen, in.salaries(march+"1"), 0.01)
	in.must("PUT", employeesPath+"/1", `{"primaryDepartmentId":null}`)
	assert.InDelta(t, kitchen, in.salaries(march+"1"), 0.01)

	in.must("POST", employeesPath, `{"firstName":"A","lastName":"B","userName":"c","departments":[3,2]}`)
	in.must("PUT", "/pay/v1.0/salaries/employees/100000001", `{"salary":500}`)
	assert.InDelta(t, total+500, in.salaries(march+"1")+in.salaries(march+"2")+in.salaries(march+"3"), 0.01)
}

func TestAFilterThatLeavesTheSalariesIsLogged(t *testing.T) {
	const march = "from=2027-03-01&to=2027-03-31&departmentIds=1"
	in := newIntegration(t)
	all := in.salaries(march)
	assert.NotContains(t, in.lastLine(), "salariedPayroll")

	assert.InDelta(t, all, in.salaries(march+"&positionId=4"), 0.01)
	assert.Contains(t, in.lastLine(), "positionId is not applied to salariedPayroll")
}

func TestASalaryEndsOnTheDayOfDeactivation(t *testing.T) {
	const employee = "departmentIds=1&employeeId=4&"
	in := newIntegration(t)
	monthly := in.salaries(employee + "from=2026-10-01&to=2026-10-31")

	in.must("PUT", employeesPath+"/deactivate/4", `{"date":"2026-10-31","terminationTypeId":0}`)
	assert.Contains(t, in.lastLine(), "keeps their shifts")
	assert.Contains(t, in.read(employeesPath+"/4"), `"deactivationDate":"2026-10-31",`)
	assert.InDelta(t, monthly, in.salaries(employee+"from=2026-10-01&to=2026-11-30"), 0.01)
	assert.Contains(t, in.read(payrollPath+"?"+employee+"from=2027-03-01&to=2027-03-31"), `"salariedPayroll":[]`)

	in.must("PUT", employeesPath+"/reactivate/4", "")
	assert.InDelta(t, monthly, in.salaries(employee+"from=2027-03-01&to=2027-03-31"), 0.01)

	in.must("PUT", employeesPath+"/deactivate/4", "")
	assert.Contains(t, in.read(employeesPath+"/4"), `"deactivationDate":"2026-12-23","terminationTypeId":null,`)
}

func TestApprovingAnAbsenceSaysThatTheBalanceStays(t *testing.T) {
	in := newIntegration(t)
	in.must("PUT", "/absence/v1.0/absencerequests/6/approve", "")
	assert.Contains(t, in.lastLine(), "the account's balance stays as it is")
}

func TestAUnitHoldsOneRevenueADay(t *testing.T) {
	in := newIntegration(t)
	in.must("POST", revenuePath, `{"revenueUnitId":2,"date":"2026-12-22","turnover":5}`)
	in.must("POST", revenuePath, `{"revenueUnitId":2,"date":"2026-12-22T00:00:00","turnover":7}`)

	assert.JSONEq(t, `{
		"data":[{"id":20261069,"revenueUnitId":2,"date":"2026-12-22","turnover":7,"description":null,"departmentId":2}],
		"paging":{"offset":0,"limit":50,"total":1}
	}`, in.read(revenuePath+"?from=2026-12-22&to=2026-12-22&departmentId=2"))
}

func TestRevenueNeedsAShiftInItsDepartmentThatDay(t *testing.T) {
	in := newIntegration(t)
	for _, shift := range in.rows(shiftsPath + "?from=2026-12-25&to=2026-12-25&departmentId=1") {
		in.must("DELETE", fmt.Sprint(shiftsPath, "/", shift.ID), "")
	}

	status, reply := in.do("POST", revenuePath, `{"revenueUnitId":1,"date":"2026-12-25","turnover":5}`)
	assert.Equal(t, http.StatusConflict, status)
	assert.Contains(t, reply, `"No opening day on date: 2026-12-25 in department: 1"`)
	assert.NotContains(t, in.read(revenuePath+"?date=2026-12-25"), `"turnover":5,`)

	in.must("POST", revenuePath, `{"revenueUnitId":2,"date":"2026-12-25","turnover":5}`)
	in.must("POST", revenuePath, `{"revenueUnitId":1,"date":"2026-12-26","turnover":5}`)
}

func TestBudgetsAreDaily(t *testing.T) {
	assert.Contains(t, newIntegration(t).read(budgetsPath+"?from=2026-01-02&to=2026-01-02&departmentIds=1"),
		`[{"id":20260006,"departmentId":1,"startDate":"2026-01-02","revenue":11000}]`)
}

func TestAnOpenPunchHasNoEnd(t *testing.T) {
	in := newIntegration(t)
	replies := []string{
		in.must("POST", punchesPath+"/employee/112/punchin", ""),
		in.read(punchesPath + "/byShift/20261071"),
		in.read(punchesPath + "?from=2026-12-23&to=2026-12-23"),
		in.must("POST", punchesPath+"/100000001/breaks", ""),
		in.read(punchesPath + "/100000001/breaks"),
	}
	for _, reply := range replies {
		assert.Contains(t, reply, `"startDateTime":"2026-12-23T11:00"`)
		assert.NotContains(t, reply, `"endDateTime"`)
	}
}

func TestAnEmployeesHistoryHasEachChange(t *testing.T) {
	const history = employeesPath + "/7/history"
	in := newIntegration(t)
	in.extraScopes = "ssn:update"
	in.must("PUT", employeesPath+"/7", `{"jobTitle":"Sous-chef","lastName":"Bækgård","ssn":"000000-9999"}`)

	assert.JSONEq(t, `{"data":[
		{"op":"add","path":"userName","value":"employee7@example.com",
			"modificationDateTime":"2020-02-19T08:00:00Z","modifiedBy":3},
		{"op":"replace","path":"jobTitle","value":"Sous-chef",
			"modificationDateTime":"2026-12-23T10:00:00Z","modifiedBy":3}
	],"paging":{"offset":0,"limit":50,"total":2}}`, in.read(history))
	assert.Len(t, in.rows(history+"?startDateTime=2026-12-01"), 1)

	in.must("POST", employeesPath, `{"firstName":"A","lastName":"B","userName":"c","departments":[1]}`)
	assert.Contains(t, in.read(employeesPath+"/100000001/history"), `[{"op":"add","path":"userName","value":"c",`)
}

func TestAPositionsValidFromComesBackAsItsStartDate(t *testing.T) {
	reply := newIntegration(t).must("PUT", "/scheduling/v1.0/positions/1",
		`{"name":"Pastry","affectRevenue":true,"validFrom":"2026-06-07T00:00:00Z","ValidTo":"2027-06-07"}`)

	assert.Contains(t, reply, `"startDate":"2026-06-07","endDate":"2027-06-07"`)
	assert.NotContains(t, reply, "valid")
}
