package sandbox_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

const (
	revenuePath = "/revenue/v1.0/revenue"
	budgetsPath = "/revenue/v1.0/budgets"
)

func TestFilters(t *testing.T) {
	const week = shiftsPath + "?FROM=2026-12-20&To=2026-12-26"
	const yesterday = "?from=2026-12-22&to=2026-12-22"
	counts := map[string]int{
		week:                                    35,
		week + "&DepartmentId=3":                7,
		week + "&departmentid=1,3":              21,
		week + "&departmentId=1&departmentId=3": 21,
		week + "&departmentIds[]=1&departmentIds[]=3": 21,
		week + "&departmentId=9":                      0,
		week + "&departmentId=":                       35,
		week + "&shiftStatus=open":                    4,
		week + "&status=Approved":                     5,
		week + "&shiftTypeId=2&positionId=4":          7,
		week + "&modifiedFrom=2026-12-01":             0,
		week + "&skillId=1":                           7,
		week + "&sectionId=3":                         7,

		week + "&startDateTime=2026-12-26T18:00": 1,
		week + "&endDateTime=2026-12-20T12:00":   3,
		week + "&dateTimeCreated=2026-11-22":     5,

		shiftsPath + "?startDateTime=2020-01-01T12:00&endDateTime=2020-01-02": 7,
		shiftsPath + "/deleted?startDateTime=2026-12-25T12:00":                1,
		shiftsPath + "/requests?departmentId=2&date=2026-12-24":               1,
		shiftsPath + "?date=2026-12-24":                                       5,
		shiftsPath + "?ids=20200003,20260003":                                 2,
		shiftsPath + "?from=2026-1-5&to=2026-01-05%2023:59:59":                5,
		shiftsPath + "/deleted?departmentIds=2":                               1,

		employeesPath + "?searchQuery=søren%20kjær":               1,
		employeesPath + "?createdTo=2020-01-15T09:00:00%2B01:00":  2,
		employeesPath + "?createdTo=2020-01-15T08:59%2B01:00":     1,
		employeesPath + "?departmentId=1":                         40,
		employeesPath + "?employeeIds=1,7":                        2,
		employeesPath + "/deactivated?deactivatedFrom=2025-01-01": 1,
		employeesPath + "/supervisors?departmentId=1":             1,
		employeesPath + "/1/history?modifiedFrom=2021-01-01":      0,
		departmentsPath + "?number=200":                           1,

		punchesPath + "?from=2026-12-22T12:00&to=2026-12-22T23:59": 2,
		punchesPath + "?date=2026-03-05":                           5,
		punchesPath + "?shiftStartDateTime=2026-12-22":             5,
		punchesPath + "?shiftId=20260003,20250003":                 2,
		punchesPath + yesterday + "&departmentId=3":                1,
		punchesPath + yesterday + "&positionId=4":                  1,

		revenuePath + yesterday:                                        2,
		revenuePath + yesterday + "&departmentId=1":                    1,
		revenuePath + yesterday + "&revenueUnitId=2":                   1,
		revenuePath + "?startDate=2026-01-01&endDate=2026-01-03":       6,
		budgetsPath + "?from=2026-01-01&to=2026-03-31&departmentIds=2": 90,

		budgetsPath + "?date=2026-01-01": 2,

		"/revenue/v1.0/revenueunits?departmentId=2":                      1,
		"/scheduling/v1.0/positions?IsActive=False":                      1,
		"/scheduling/v1.0/positions?departmentId=1":                      2,
		"/punchclock/v1.0/employeeshifts/today?employeeId=112":           1,
		"/absence/v1.0/absencerecords?startDate=2026-12-24":              3,
		"/absence/v1.0/absencerecords?date=2026-12-08":                   1,
		"/absence/v1.0/absencerecords?to=2026-12-07":                     1,
		"/absence/v1.0/absencerequests?status=Submitted&status=Declined": 2,
		"/absence/v1.0/accounts?departmentId=1&accountTypeId=2":          3,
	}
	in := newIntegration(t)
	for target, want := range counts {
		assert.Len(t, in.rows(target), want, target)
		assert.NotContains(t, in.lastLine(), "not applied", target)
	}
}

func TestAFilterThatWouldTestAnotherThingIsNotApplied(t *testing.T) {
	filters := map[string]string{
		"/absence/v1.0/absencerecords":     "absenceTypeId=1",
		"/absence/v1.0/absencerequests":    "absenceTypeIds=1",
		"/absence/v1.0/accounttypes":       "absenceTypeId=1",
		"/absence/v1.0/accounts":           "validityPeriod=2026-12-23",
		"/absence/v1.0/accounts/1/balance": "date=2026-12-23",
		shiftsPath + "/requests":           "employeeId=5",
		shiftsPath + "/20261086/history":   "to=2026-12-23",
	}
	in := newIntegration(t)
	for path, filter := range filters {
		assert.Equal(t, in.read(path), in.read(path+"?"+filter))
		name, _, _ := strings.Cut(filter, "=")
		assert.Contains(t, in.lastLine(), `not applied: "`+name+`"`)
	}
}

func TestABalanceCountsUpToItsDate(t *testing.T) {
	const account = "/absence/v1.0/accounts/1"
	in := newIntegration(t)
	in.must("POST", account+"/adjustments", `{"effectiveDate":"2026-12-23","value":1}`)

	assert.Contains(t, in.read(account+"/balance?BalanceDate=2026-12-22"), `"value":23,`)
	assert.Contains(t, in.read(account+"/balance?balanceDate=2026-12-23"), `"value":24,`)
}

func TestShiftsAreFoundByWhenTheyWereWritten(t *testing.T) {
	totals := map[string]string{
		"createdFrom=2026-10-01&createdTo=2026-10-31":   `"total":155}`,
		"modifiedFrom=2026-10-01&modifiedTo=2026-10-31": `"total":155}`,
		"createdFrom=2020-10-01&createdTo=2020-10-31":   `"total":155}`,
		"modifiedFrom=2026-10-01":                       `"total":350}`,
		"createdTo=2026-03-31&from=2026-04-28":          `"total":5}`,
		"createdTo=2026-03-31&from=2026-12-01":          `"total":0}`,
	}
	in := newIntegration(t)
	for query, want := range totals {
		assert.Contains(t, in.read(shiftsPath+"?limit=1&"+query), want, query)
		assert.NotContains(t, in.lastLine(), "to is before from")
	}

	in.must("POST", shiftsPath+"/20200003/approve", "")
	assert.Len(t, in.rows(shiftsPath+"?modifiedFrom=2026-12-23T10:00:00Z"), 1)
}

func TestAReportIsFilteredByItsBody(t *testing.T) {
	const body = `{"departmentIds":[1,3],"startDate":"2026-01-01","endDate":"2026-01-02"}`
	assert.Contains(t, newIntegration(t).must("POST", "/reports/v1.0/schedulingHistory", body), `"total":6}`)
}

func TestAFilterThatPlandayMayLackIsLogged(t *testing.T) {
	in := newIntegration(t)
	in.read(employeesPath + "?departmentId=1&searchQuery=a")
	assert.Regexp(t, `: applied, but not known to be a filter at Planday: "departmentId"$`, in.lastLine())
}

func TestATimeZonesPlusMustBeEscaped(t *testing.T) {
	in := newIntegration(t)
	assert.Len(t, in.rows(shiftsPath+"?from=2026-12-22T00:00:00%2B01:00&to=2026-12-22"), 5)

	in.do("GET", shiftsPath+"?from=2026-12-22T00:00:00+01:00&to=2026-12-22", "")
	assert.Regexp(t, ` 409 .*: from must be a date, .* with %2B for the \+ of a time zone`, in.lastLine())
}

func TestASpecialFieldIsNoFilter(t *testing.T) {
	in := newIntegration(t)
	assert.Len(t, in.rows(employeesPath+"?ssn=000000-0007&birthDate=1981-03-08"), 50)
	assert.Contains(t, in.lastLine(), `not applied: "birthDate", "ssn"`)
}

func TestAFilterThatCanMatchNothingIsLogged(t *testing.T) {
	const week = shiftsPath + "?from=2026-12-20&to=2026-12-26"
	notes := map[string]string{
		week + "&shiftStatus=Published":                  "shiftStatus has a value that no record can have; use Open, ",
		week + "&departmentId=1,9":                       "departmentId has an ID that none of the portal's",
		shiftsPath + "?from=2026-12-26&to=2026-12-20":    "to is before from",
		shiftsPath + "/deleted?shiftStatus=Deleted":      "shiftStatus has a value",
		"/absence/v1.0/absencerequests?status=Pending":   "use Submitted, Approved, Declined",
		"/absence/v1.0/absencerecords?statuses=Accepted": "statuses has a value",
		"/absence/v1.0/accounts?status=Open":             "use Active",
	}
	in := newIntegration(t)
	for target, want := range notes {
		in.read(target)
		assert.Contains(t, in.lastLine(), want)
	}

	assert.Empty(t, in.rows(week+"&shiftStatus=forsale&employeeId=201"))
	assert.NotContains(t, in.lastLine(), ": ")
}

func TestATimeIsConvertedToThePortalsZone(t *testing.T) {
	const converted = "a time is converted to Europe/Copenhagen, which Planday may not do"
	in := newIntegration(t)
	for _, from := range []string{"2026-12-22T08:30:00.000Z", "2026-12-22T09:30%2B01:00", "2026-12-22T03:30:00-0500"} {
		assert.Len(t, in.rows(punchesPath+"?to=9999-12-31T23:59:59Z&employeeId=49,50,109&from="+from), 2, from)
		assert.Contains(t, in.lastLine(), converted)
	}

	reply := in.must("POST", punchesPath,
		`{"employeeId":7,"startDateTime":"2026-07-01T08:00:00Z","endDateTime":"2026-07-01T17:00:00+01:00"}`)
	assert.Contains(t, reply, `"startDateTime":"2026-07-01T10:00","endDateTime":"2026-07-01T18:00"`)
	assert.Contains(t, in.lastLine(), converted)
}

func TestWhatADateOrATimeOfDayCannotHoldIsLogged(t *testing.T) {
	const dropped = "the time and zone of a date are ignored"
	in := newIntegration(t)
	for _, period := range []string{"from=2026-12-22T18:00&to=2026-12-22", "from=2026-12-22&to=2026-12-22T23:59:59Z"} {
		assert.Len(t, in.rows(shiftsPath+"?"+period), 5, period)
		assert.Contains(t, in.lastLine(), dropped)
	}
	in.must("POST", revenuePath, `{"revenueUnitId":1,"date":"2026-12-21T23:00:00.000Z","turnover":5}`)
	assert.Contains(t, in.lastLine(), dropped)

	reply := in.must("PUT", shiftsPath+"/20261086",
		`{"employeeGroupId":1,"date":"2026-12-28T00:00:00","allowConflicts":true,"useBreaks":true,"endTime":"12:00Z"}`)
	assert.Contains(t, reply, `"endDateTime":"2026-12-28T12:00"`)
	assert.Contains(t, in.lastLine(), "the zone of a time without a date is ignored")
	assert.NotContains(t, in.lastLine(), dropped)
}
