package portaldata

import (
	"fmt"
	"math"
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
	salary     float64 // With the supplement.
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
		p.salary += p.supplement * p.paidTime.Hours()
		priced = append(priced, p)
	}
	return priced
}

func paidTime(shift record) time.Duration {
	start := storedMoment(shift.text("startDateTime"))
	end := storedMoment(shift.text("endDateTime"))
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
			field{"cost", rounded(shift.salary)}))
	}
	c.answer(record{{"costs", listOf(costs)}}.with(currency...).value())
	return nil
}
