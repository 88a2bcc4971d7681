package portaldata

import (
	"math"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/planday"
)

// payroll follows Planday's payroll guide. Its supplementsPayroll is for supplements that belong to no shift, such as
// weekly ones, and the sample portal has none of those.
func (c *call) payroll() *problem {
	salaried := c.salariedPayroll() // It comes first, since a shift's status is no filter for salaries.
	c.filterByStatus()

	var shifts []record
	for _, shift := range c.pricedShifts() {
		shifts = append(shifts, c.shiftLine(shift))
	}

	c.answer(record{
		{"shiftsPayroll", listOf(shifts)},
		{"supplementsPayroll", listOf(nil)},
		{"salariedPayroll", listOf(salaried)},
	}.with(currency...).value())
	return nil
}

// filterByStatus takes the statuses that the list of shifts does, and one of payroll's own.
func (c *call) filterByStatus() {
	const nonapproved = "Nonapproved"
	asked := strings.Fields(strings.ReplaceAll(c.inputs.text("shiftStatus"), ",", " "))
	if len(asked) == 0 {
		return
	}

	statuses := c.collection.Choices["status"]
	c.noteChoices("shiftStatus", asked, slices.Concat(statuses, []string{nonapproved}))
	if containsFold(asked, nonapproved) {
		asked = append(asked, planday.Difference(statuses, []string{"Approved"})...)
	}
	c.filters = append(c.filters, condition{field: "status", operator: "=", texts: asked})
}

func (c *call) shiftLine(p pricedShift) record {
	return append(p.pick("id", "employeeId", "departmentId", "employeeGroupId", "positionId", "shiftTypeId", "date"),
		field{"start", p.get("startDateTime")},
		field{"end", p.get("endDateTime")},
		field{"shiftDuration", p.duration()},
		field{"wage", record{{"rate", p.wage.get("rate")}, {"type", p.wage.get("wageType")}}.value()},
		field{"salaryCode", p.wage.get("salaryCode")},
		field{"salary", rounded(p.salary)},
		field{"supplements", listOf(c.supplementsOf(p))},
		field{"breaks", listOf(breaksOf(p.record))})
}

func (c *call) supplementsOf(p pricedShift) []record {
	if p.supplement == 0 {
		return nil
	}
	return []record{{
		{"name", c.follow(p.record, "shiftTypeId.name")},
		{"salaryCode", c.follow(p.record, "shiftTypeId.salaryCode")},
		{"start", p.get("startDateTime")},
		{"end", p.get("endDateTime")},
		{"duration", rounded(p.paidTime.Hours())},
		{"modification", rounded(p.supplement)},
	}}
}

func breaksOf(shift record) []record {
	start := storedMoment(shift.text("startDateTime"))
	end := storedMoment(shift.text("endDateTime"))
	if paidTime(shift) == end.Sub(start) {
		return nil
	}
	return []record{{
		{"start", encodeTime(start.Add(breakAfter), minuteLayout)},
		{"end", encodeTime(start.Add(breakAfter+breakLength), minuteLayout)},
		{"duration", encode(breakLength.Hours())},
		{"isPaid", "false"},
	}}
}

// salariedPayroll has a line for each salary, for the share of it that the period covers before the employee leaves.
// Its units are hours.
func (c *call) salariedPayroll() []record {
	whole := c.sampledPeriod(c.collection, c.filters)

	var lines []record
	for _, salary := range c.find(c.collections["salaries"], c.salaryFilters()...) {
		p := whole
		if lastDay := c.follow(salary, "employeeId.deactivationDate").text(); lastDay != "" {
			p.last = earlier(p.last, storedMoment(lastDay))
		}
		if p.last.Before(p.first) {
			continue
		}

		amount, hours := salary.get("salary").number(), salary.get("hours").number()
		var wage float64
		if hours >= 1 {
			wage = amount / hours
		}
		share := c.shareOf(salary, p)
		lines = append(lines, salary.pick("employeeId", "salaryCode").with(
			field{"date", encodeTime(p.last, time.DateOnly)},
			field{"start", encodeTime(p.first, time.DateOnly)},
			field{"end", encodeTime(p.last, time.DateOnly)},
			field{"wage", rounded(wage)},
			field{"units", rounded(hours * share)},
			field{"salary", rounded(amount * share)}))
	}
	return lines
}

// salaryFilters returns the filters by ID that a salary can answer, itself or through its employee.
func (c *call) salaryFilters() []condition {
	var tests []condition
	for _, filter := range c.filters {
		found := c.collections["salaries"].filterFor(filter.param)
		switch {
		case len(found) == 1 && c.collection.kindOf(filter.field).target() != nil:
			found[0].texts = filter.texts
			tests = append(tests, found[0])
		case !c.collection.isDatedBy(filter.field):
			c.note(filter.param + " is not applied to salariedPayroll")
		}
	}
	return tests
}

// shareOf returns how many times a salary is earned in a period, to four decimals.
func (c *call) shareOf(salary record, p period) float64 {
	periodsPerYear := c.follow(salary, "salaryTypeId.periodsPerYear").number()
	share := float64(p.length()) / 365 * periodsPerYear
	if periodsPerYear == 12 {
		share = calendarMonths(p)
	}
	if periodsPerYear == 12 && c.inputs.get("returnFullSalaryForMonthlyPaid") == "true" {
		share = max(math.Round(share), 1)
	}
	return math.Round(share*1e4) / 1e4
}

// calendarMonths counts each day as its share of its own month, so that any whole month is one.
func calendarMonths(p period) float64 {
	var months float64
	for _, day := range p.days() {
		lastOfMonth := time.Date(day.Year(), day.Month()+1, 0, 0, 0, 0, 0, time.UTC)
		months += 1 / float64(lastOfMonth.Day())
	}
	return months
}
