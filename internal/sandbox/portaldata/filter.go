package portaldata

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"
)

// Planday's APIs name the ends of a period in several ways.
var (
	fromNames = []string{"from", "fromDate", "dateFrom", "startDate", "startDateTime"}
	toNames   = []string{"to", "toDate", "dateTo", "endDate", "endDateTime"}
)

// readFilters applies every parameter that the records can answer. The table of operations lacks many of Planday's
// filters, and one that is ignored would give a wrong total under a 200.
func (c *call) readFilters() *problem {
	if !c.route.readsMany() {
		return nil
	}
	known := slices.Concat(c.Operation.Required, c.Operation.Advised, c.Operation.Filters)

	for _, name := range slices.Sorted(maps.Keys(c.Query)) {
		test, isAnswerable := c.collection.filterFor(name)
		if !isAnswerable || containsFold(c.route.Params, name) || containsFold(c.applied, name) {
			continue
		}
		given := strings.Trim(c.peekParam(name), ", ")
		index := slices.IndexFunc(known, func(other string) bool { return strings.EqualFold(other, name) })
		if index >= 0 {
			test.param = known[index]
		}

		texts, wanted := c.filterTexts(test, given)
		switch {
		case given == "": // It asks for nothing.
		case wanted != "" && index >= 0:
			return invalid(test.param, "must be "+wanted)
		case wanted != "":
			continue // Planday may well ignore it, so it is only logged as not applied.
		default:
			test.texts = texts
			c.addFilter(test)
			if index < 0 {
				c.reply.Unconfirmed = append(c.reply.Unconfirmed, name)
			}
		}
		c.applied = append(c.applied, strings.ToLower(name))
	}
	return nil
}

// filterFor returns the test that a parameter stands for, without its texts.
func (c *collection) filterFor(param string) (test condition, isAnswerable bool) {
	switch {
	case containsFold(fromNames, param):
		return c.ruleFor("from")
	case containsFold(toNames, param):
		return c.ruleFor("to")
	}
	if test, hasRule := c.ruleFor(param); hasRule {
		return test, true
	}

	path := cmp.Or(c.fieldFor(param), c.parentFieldFor(param))
	return condition{field: path, operator: "=", param: param}, path != ""
}

func (c *collection) ruleFor(param string) (test condition, hasRule bool) {
	for name, rule := range c.Filters {
		if strings.EqualFold(name, param) {
			path, operator, _ := strings.Cut(rule, " ")
			return condition{field: path, operator: operator, param: param}, true
		}
	}
	return condition{}, false
}

// fieldFor returns the field that a parameter names, if there is one. A special field is never searched, since
// that would reveal it without its scope.
func (c *collection) fieldFor(param string) string {
	wanted := stem(param)
	if stem(c.name) == wanted {
		return c.Key
	}
	for _, f := range c.Blank {
		if stem(f.name) == wanted && !isSpecial(f.name) {
			return f.name
		}
	}
	return ""
}

// parentFieldFor returns the path to an ID that a record has through another, such as a punch's position.
func (c *collection) parentFieldFor(param string) string {
	for _, f := range c.Blank {
		parent := c.kindOf(f.name).target()
		if parent == nil || c.kindOf(f.name).isList() {
			continue
		}
		if name := parent.fieldFor(param); parent.kindOf(name).target() != nil {
			return f.name + "." + name
		}
	}
	return ""
}

// stem is the same for departmentId, DepartmentIds and departments.
func stem(name string) string {
	return strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(name), "s"), "id")
}

// filterTexts reads a filter's value, or else says what it must be.
func (c *call) filterTexts(test condition, given string) (texts []string, wanted string) {
	k := c.collection.kindOf(test.field)
	switch test.operator {
	case "~":
		return []string{strings.ToLower(given)}, ""
	case ">=", "<=":
		v, complaint := c.checkMoment(k, given)
		moment := v.text()
		precision := min(len(moment), max(len(given), len(time.DateOnly)))
		wanted = "a date, as YYYY-MM-DD or YYYY-MM-DDTHH:MM"
		if strings.Contains(given, " ") { // A bare + in a query stands for a space.
			wanted += ", with %2B for the + of a time zone"
		}
		return []string{moment[:precision]}, unless(complaint == "", wanted)
	}

	for item := range strings.SplitSeq(given, ",") {
		item = strings.TrimSpace(item)
		v, wanted := parseID(item), "" // An ID that nothing has is no mistake here: it matches nothing.
		if k.target() == nil && test.field != c.collection.Key {
			v, wanted = c.check(k, encode(item))
		}
		if v == null || wanted != "" {
			return nil, cmp.Or(wanted, "IDs with commas between them")
		}
		texts = append(texts, v.text())
	}
	return texts, ""
}

// addFilter explains a filter that asks for what no record can have. It does not refuse the call, since Planday
// may know more values, and may answer an unknown ID with an empty list.
func (c *call) addFilter(test condition) {
	c.filters = append(c.filters, test)

	target := c.collection.kindOf(test.field).target()
	choices := c.collection.Choices[test.field]
	for _, text := range test.texts {
		if target != nil && c.lookup(target, value(text)) == nil {
			c.note(test.param + " has an ID that none of the portal's " + target.label() + " has")
		}
		if choices != nil && !containsFold(choices, text) {
			c.note(test.param + " has a value that no record can have; use " + strings.Join(choices, ", "))
		}
	}
}
