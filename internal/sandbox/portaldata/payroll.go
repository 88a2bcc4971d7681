package portaldata

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
)

// Every shift that lasts long enough has one unpaid break.
const (
	breakAfter  = 4 * time.Hour
	breakLength = 30 * time.Minute
)

var currency = record{{"currencySymbol", `"kr."`}, {"currencyFormatString", `"{0} kr."`}}

// pricedShift is a shift that someone works, and what they earn by it.
type pricedShift struct {
	record
	paidTime   time.Duration
	wage       record
	salary     float64
	supplement float64 // For each hour, from the shift's type.
}

// pricedShifts leaves out open shifts and drafts. An employee with a salary earns nothing more by a shift.
func (c *call) pricedShifts() []pricedShift {
	allRates := c.find(c.collections["payRates"])
	rates := make(map[[2]value]record, len(allRates))
	for _, rate := range allRates {
		rates[[2]value{rate.get("employeeId"), rate.get("employeeGroupId")}] = rate
	}

	var priced []pricedShift
	for _, shift := range c.selected() {
		employee, group := shift.get("employeeId"), shift.get("employeeGroupId")
		if employee == null || shift.get("isDraft") == "true" {
			continue
		}
		p := pricedShift{record: shift, paidTime: paidTime(shift), wage: rates[[2]value{employee, group}]}
		if p.wage == nil {
			p.wage = c.lookup(c.collections["groupRates"], group)
		}
		if p.wage == nil || c.lookup(c.collections["salaries"], employee) != nil {
			p.wage = c.collections["groupRates"].Blank
		} else {
			p.supplement = c.follow(shift, "shiftTypeId.payMonetary").number()
		}

		p.salary = p.wage.get("rate").number()
		if p.wage.text("wageType") != "ShiftRate" {
			p.salary *= p.paidTime.Hours()
		}
		priced = append(priced, p)
	}
	return priced
}

func paidTime(shift record) time.Duration {
	start, _ := parseMoment(shift.text("startDateTime"))
	end, _ := parseMoment(shift.text("endDateTime"))
	if end.Sub(start) > breakAfter+breakLength {
		return end.Sub(start) - breakLength
	}
	return end.Sub(start)
}

func (p pricedShift) duration() value {
	return encode(fmt.Sprintf("%02d:%02d:00", int(p.paidTime.Hours()), int(p.paidTime.Minutes())%60))
}

// pick returns these fields of a record.
func (r record) pick(names ...string) record {
	picked := make(record, len(names))
	for i, name := range names {
		picked[i] = field{name, r.get(name)}
	}
	return picked
}

func rounded(n float64) value { return encode(math.Round(n*100) / 100) }

func (c *call) costs() *problem {
	var costs []record
	for _, shift := range c.pricedShifts() {
		costs = append(costs, shift.pick("employeeId", "date", "shiftTypeId", "positionId").with(
			field{"shiftId", shift.get("id")},
			field{"duration", shift.duration()},
			field{"cost", rounded(shift.salary + shift.supplement*shift.paidTime.Hours())}))
	}
	c.answer(record{{"costs", listOf(costs)}}.with(currency...).value())
	return nil
}

func (c *call) payroll() *problem {
	status := strings.ToLower(c.inputs.text("shiftStatus"))
	if !slices.Contains([]string{"", "approved", "nonapproved"}, status) {
		return invalid("shiftStatus", "must be Approved or Nonapproved")
	}

	var shifts, supplements []record
	for _, shift := range c.pricedShifts() {
		if status != "" && (status == "approved") != (shift.text("status") == "Approved") {
			continue
		}
		shifts = append(shifts, shift.payrollLine())
		if shift.supplement > 0 {
			supplements = append(supplements, c.supplementLine(shift))
		}
	}

	c.answer(record{
		{"shiftsPayroll", listOf(shifts)},
		{"supplementsPayroll", listOf(supplements)},
		{"salariedPayroll", listOf(c.salariedPayroll())},
	}.with(currency...).value())
	return nil
}

func (p pricedShift) payrollLine() record {
	return append(p.pick("id", "employeeId", "departmentId", "employeeGroupId", "positionId", "shiftTypeId", "date"),
		field{"start", p.get("startDateTime")},
		field{"end", p.get("endDateTime")},
		field{"shiftDuration", p.duration()},
		field{"wage", record{{"rate", p.wage.get("rate")}, {"type", p.wage.get("wageType")}}.value()},
		field{"salaryCode", p.wage.get("salaryCode")},
		field{"salary", rounded(p.salary)},
		field{"supplements", "[]"},
		field{"breaks", "[]"})
}

func (c *call) supplementLine(p pricedShift) record {
	return append(p.pick("employeeId", "date"),
		field{"start", p.get("startDateTime")},
		field{"end", p.get("endDateTime")},
		field{"name", c.follow(p.record, "shiftTypeId.name")},
		field{"salaryCode", c.follow(p.record, "shiftTypeId.salaryCode")},
		field{"wage", rounded(p.supplement)},
		field{"units", rounded(p.paidTime.Hours())},
		field{"salary", rounded(p.supplement * p.paidTime.Hours())})
}

// salariedPayroll has a line for each salary in the chosen departments, for the share of it that the period covers.
func (c *call) salariedPayroll() []record {
	first, last := c.period(c.collection, c.filters)
	departments := c.filters[slices.IndexFunc(c.filters, func(f condition) bool { return f.field == "departmentId" })]
	departments.field = "departments"

	var lines []record
	for _, salary := range c.find(c.collections["salaries"]) {
		employee := c.lookup(c.collections["employees"], salary.get("employeeId"))
		if last.Before(first) || !c.passes(employee, departments) {
			continue
		}
		periodsPerYear := c.follow(salary, "salaryTypeId.periodsPerYear").number()
		units := (last.Sub(first).Hours()/24 + 1) / 365 * periodsPerYear
		if periodsPerYear == 12 {
			units = calendarMonths(first, last)
		}
		if periodsPerYear == 12 && c.inputs.get("returnFullSalaryForMonthlyPaid") == "true" {
			units = max(math.Round(units), 1)
		}
		units = math.Round(units*1e4) / 1e4 // So that a line's own figures multiply out.
		lines = append(lines, salary.pick("employeeId", "salaryCode").with(
			field{"date", encodeTime(last, time.DateOnly)},
			field{"start", encodeTime(first, time.DateOnly)},
			field{"end", encodeTime(last, time.DateOnly)},
			field{"wage", salary.get("salary")},
			field{"units", encode(units)},
			field{"salary", rounded(salary.get("salary").number() * units)}))
	}
	return lines
}

// calendarMonths counts each day as its share of its own month, so that any whole month is one.
func calendarMonths(first, last time.Time) float64 {
	var months float64
	for day := first; !day.After(last); day = day.AddDate(0, 0, 1) {
		lastOfMonth := time.Date(day.Year(), day.Month()+1, 0, 0, 0, 0, 0, time.UTC)
		months += 1 / float64(lastOfMonth.Day())
	}
	return months
}
