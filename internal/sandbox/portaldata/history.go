package portaldata

// hiringChange is the entry with which an employee's history starts. It has the employee's ID.
func (s *Store) hiringChange(employee record) record {
	return s.collections["employeeChanges"].Blank.with(
		field{"id", employee.get("id")},
		field{"employeeId", employee.get("id")},
		field{"op", `"add"`},
		field{"path", `"userName"`},
		field{"value", employee.get("userName")},
		field{"dateTimeModified", employee.get("dateTimeCreated")})
}

// recordHistory adds an entry for each field in which an employee differs from the stored one. A special field
// gets none, because it would be readable there without its scope.
func (c *call) recordHistory(employee record) {
	changes := c.collections["employeeChanges"]
	before := c.lookup(c.collection, employee.get("id"))
	if before == nil {
		c.keep(changes, employee.get("id"), c.hiringChange(employee))
		return
	}

	for _, f := range employee {
		if f.value == before.get(f.name) || f.name == "dateTimeModified" || isSpecial(f.name) {
			continue
		}
		c.lastChangeID-- // Counting down keeps clear of the employees' IDs.
		id := encode(c.lastChangeID)
		c.keep(changes, id, changes.Blank.with(
			field{"id", id},
			field{"employeeId", employee.get("id")},
			field{"path", encode(f.name)},
			field{"value", encode(f.value.text())},
			field{"dateTimeModified", employee.get("dateTimeModified")}))
	}
}
