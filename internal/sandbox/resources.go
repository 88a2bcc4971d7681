package sandbox

import (
	"net/http"
	"slices"
	"strconv"
	"time"

	"planday-connect/internal/planday"
)

// writeResource answers a read with its sample rows, or with none.
func writeResource(w *response, req apiRequest) {
	id := req.id()
	isDepartment := func(d department) bool { return d.ID == id }
	isGroup := func(g employeeGroup) bool { return g.ID == id }

	switch req.route.Path {
	case planday.PortalPath:
		writeData(w, portalOrDefault(strconv.FormatInt(req.caller.PortalID, 10)))
	case "/hr/v1.0/departments":
		writeList(w, req, departments)
	case "/hr/v1.0/departments/{id}":
		writeOne(w, departments, isDepartment)
	case "/hr/v1.0/departments/{id}/employees":
		writeMembers(w, req, func(e employee) bool { return slices.Contains(e.Departments, id) })
	case "/hr/v1.0/employeegroups":
		writeList(w, req, employeeGroups)
	case "/hr/v1.0/employeegroups/{id}":
		writeOne(w, employeeGroups, isGroup)
	case "/hr/v1.0/employeegroups/{id}/employees":
		writeMembers(w, req, func(e employee) bool { return slices.Contains(e.EmployeeGroups, id) })
	case "/hr/v1.0/employees":
		writeList(w, req, employees(req.specialFields()))
	case "/hr/v1.0/employees/{employeeId}":
		writeOne(w, employees(req.specialFields()), func(e employee) bool { return e.ID == id })
	case "/scheduling/v1.0/shifts":
		writeShifts(w, req)
	case "/scheduling/v1.0/shifts/{shiftId}":
		writeOne(w, shiftsOnDayOf(id), func(s shift) bool { return s.ID == id })
	default:
		writeEmpty(w, req)
	}
}

// specialFields returns those that were both asked for and granted.
func (r apiRequest) specialFields() []planday.SpecialField {
	asked, _ := planday.AskedSpecialFields(r.Query)
	return slices.DeleteFunc(asked, func(field planday.SpecialField) bool {
		return !slices.Contains(r.caller.Scopes, field.Scope)
	})
}

// writeMembers lists the employees of a department or a group. Each that exists has some.
func writeMembers(w *response, req apiRequest, isMember func(employee) bool) {
	members := slices.DeleteFunc(employees(nil), func(e employee) bool { return !isMember(e) })
	if len(members) == 0 {
		writeProblem(w, http.StatusNotFound, unknownIDDetail)
		return
	}
	writeList(w, req, members)
}

func writeShifts(w *response, req apiRequest) {
	from, fromErr := time.Parse(time.DateOnly, req.Query.Get("from"))
	to, toErr := time.Parse(time.DateOnly, req.Query.Get("to"))
	if fromErr != nil || toErr != nil || to.After(from.AddDate(1, 0, 0)) {
		writeProblem(w, http.StatusConflict, "from and to must be dates (YYYY-MM-DD) at most a year apart.")
		return
	}
	writeList(w, req, shifts(from, to))
}
