package portaldata

import (
	"cmp"
	"net/http"
	"slices"
	"time"
)

// applyRules fills in the fields that follow from others, and refuses a record that contradicts the portal.
func (c *call) applyRules(before, row record) (record, *problem) {
	switch c.collection.name {
	case "employees":
		return c.completeEmployee(before, row)
	case "shifts":
		return c.completeShift(row), nil
	case "punches":
		return c.completePunch(row)
	case "revenue":
		return c.completeRevenue(row)
	default:
		return row, nil
	}
}

func (c *call) completeEmployee(before, employee record) (record, *problem) {
	for _, name := range []string{"firstName", "lastName", "userName"} {
		if employee.text(name) == "" {
			return nil, invalid(name, "is required")
		}
	}
	for _, other := range c.find(c.collection, equals(field{"userName", employee.get("userName")})) {
		if other.get("id") != employee.get("id") {
			return nil, invalid("userName", "belongs to another employee. Choose a different one")
		}
	}

	if employee.get("isDeactivated") == "true" && employee.get("deactivationDate") == null {
		employee = employee.with(field{"deactivationDate", c.resolve("today")})
	}

	// A salary is paid in the primary department, so that must not be left behind when an employee moves.
	departments := employee.get("departments").items()
	primary := employee.get("primaryDepartmentId")
	isJustChosen := primary != null && primary != before.get("primaryDepartmentId")
	if len(departments) > 0 && !slices.Contains(departments, primary) && !isJustChosen {
		employee = employee.with(field{"primaryDepartmentId", departments[0]})
		c.note("primaryDepartmentId is set to the first of departments, which Planday may not do")
	}

	// Planday's list calls the date hiredDate, and its other calls hiredFrom. A client that sends back a whole
	// record changes only one of them, so the other follows it.
	isDateChanged := employee.get("hiredDate") != before.get("hiredDate")
	isFromChanged := employee.get("hiredFrom") != before.get("hiredFrom")
	switch {
	case isDateChanged == isFromChanged:
		return employee, nil
	case isDateChanged:
		return employee.with(field{"hiredFrom", employee.get("hiredDate")}), nil
	default:
		return employee.with(field{"hiredDate", employee.get("hiredFrom")}), nil
	}
}

func (c *call) completeShift(shift record) record {
	status := shift.text("status")
	isOpen := shift.get("employeeId") == null
	switch {
	case status == "Approved" && isOpen:
		c.note("the shift is approved and has no employee, which Planday may refuse")
	case shift.get("isDraft") == "true":
		status = "Draft"
	case isOpen:
		status = "Open"
	case status == "Open" || status == "Draft":
		status = "Assigned"
	}
	return withShiftTimes(shift).with(field{"status", encode(status)})
}

// withShiftTimes joins a shift's date and times. One that ends no later than it starts ends on the next day.
func withShiftTimes(shift record) record {
	start := storedMoment(shift.text("date") + "T" + shift.text("startTime"))
	end := storedMoment(shift.text("date") + "T" + shift.text("endTime"))
	if !end.After(start) {
		end = end.AddDate(0, 0, 1)
	}
	return shift.with(
		field{"startDateTime", encodeTime(start, minuteLayout)},
		field{"endDateTime", encodeTime(end, minuteLayout)})
}

func (c *call) completePunch(punch record) (record, *problem) {
	if punch.get("employeeId") == null {
		return nil, invalid("employeeId", "is required")
	}
	start := cmp.Or(punch.text("startDateTime"), c.now.Format(minuteLayout))
	if end := punch.text("endDateTime"); end != "" && end < start {
		return nil, invalid("endDateTime", "must not be before startDateTime")
	}
	punch = punch.with(field{"startDateTime", encode(start)})
	if c.route.Action != "create" {
		return punch, nil
	}

	employee := equals(field{"employeeId", punch.get("employeeId")})
	isOpen := equals(field{"endDateTime", null})
	if c.passes(punch, isOpen) && len(c.find(c.collection, employee, isOpen)) > 0 {
		c.note("the employee was punched in already, so Planday may refuse this")
	}

	choice := field{"date", encode(start[:len(time.DateOnly)])}
	if punch.get("shiftId") != null {
		choice = field{"id", punch.get("shiftId")}
	}
	switch shifts := c.find(c.collections["shifts"], equals(choice), employee); {
	case len(shifts) == 1:
		return linkPunch(punch, shifts[0]), nil
	case len(shifts) > 1:
		return nil, invalid("shiftId", "is required, since the employee has several shifts that day")
	case punch.get("shiftId") != null:
		return nil, invalid("shiftId", "must be one of the employee's shifts")
	case punch.get("departmentId") == null:
		return punch.with(field{"departmentId", c.follow(punch, "employeeId.primaryDepartmentId")}), nil
	default:
		return punch, nil
	}
}

// completeRevenue follows Planday's point-of-sale guide: a day is open in a department once it has a shift there.
func (c *call) completeRevenue(revenue record) (record, *problem) {
	department := field{"departmentId", c.follow(revenue, "revenueUnitId.departmentId")}
	date := field{"date", revenue.get("date")}
	if len(c.find(c.collections["shifts"], equals(department), equals(date))) == 0 {
		detail := "No opening day on date: " + date.value.text() + " in department: " + department.value.text()
		return nil, refuse(http.StatusConflict, detail)
	}
	return revenue.with(department), nil
}

// updateRelated keeps a shift and its punch in step, whichever of them was written.
func (c *call) updateRelated(row record) {
	switch c.collection.name {
	case "shifts":
		c.updatePunchOf(row)
	case "punches":
		c.updateShiftOf(row)
	}
}

func (c *call) updatePunchOf(shift record) {
	punches := c.collections["punches"]
	if punch := c.lookup(punches, shift.get("punchClockShiftId")); punch != nil {
		c.keep(punches, punch.get("id"), linkPunch(punch, shift))
	}
}

func (c *call) updateShiftOf(punch record) {
	shifts := c.collections["shifts"]
	shift := c.lookup(shifts, punch.get("shiftId"))
	if shift == nil || shift.text("status") == "Approved" {
		return
	}
	status := field{"status", `"PunchclockFinished"`}
	if punch.get("endDateTime") == null {
		status.value = `"PunchclockStarted"`
	}
	shift = shift.with(status, field{"punchClockShiftId", punch.get("id")})
	c.keep(shifts, shift.get("id"), c.stamp(shift, "dateTimeModified"))
}

// linkPunch gives a punch the fields that it takes from its shift.
func linkPunch(punch, shift record) record {
	if shift.text("status") == "Approved" {
		punch = punch.with(field{"isApproved", "true"})
	}
	return punch.with(
		field{"shiftId", shift.get("id")},
		field{"departmentId", shift.get("departmentId")},
		field{"shiftStartDateTime", shift.get("startDateTime")},
		field{"shiftEndDateTime", shift.get("endDateTime")})
}
