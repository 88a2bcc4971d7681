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
		tests := c.collection.filterFor(name)
		isTaken := containsFold(c.route.Params, name) || containsFold(c.applied, name)
		if len(tests) == 0 || isTaken || !c.route.describes(tests[0].field) {
			continue
		}
		given := strings.Trim(c.peekParam(name), ", ")
		param := name
		index := slices.IndexFunc(known, func(other string) bool { return strings.EqualFold(other, name) })
		if index >= 0 {
			param = known[index]
		}

		texts, wanted := c.filterTexts(tests[0], given)
		switch {
		case given == "": // It asks for nothing.
		case wanted != "" && index >= 0:
			return invalid(param, "must be "+wanted)
		case wanted != "":
			continue // Planday may well ignore it, so it is only logged as not applied.
		default:
			for _, test := range tests {
				test.param, test.texts = param, texts
				c.addFilter(test)
			}
			if index < 0 {
				c.reply.Unconfirmed = append(c.reply.Unconfirmed, name)
			}
		}
		c.applied = append(c.applied, strings.ToLower(name))
	}
	return nil
}

// describes reports whether a field of the stored record says something about the reply. A Show without an id makes
// another thing of it, which has only the fields that it takes: a shift's employee is not who asks for the shift.
func (r route) describes(path string) bool {
	name, _, _ := strings.Cut(path, ".")
	return r.Show == nil || r.Show.has("id") || slices.Contains(inputsOf(r.Show), name)
}

// filterFor returns the tests that a parameter stands for, without their texts. It has none if the records cannot
// answer it.
func (c *collection) filterFor(param string) []condition {
	if tests := c.ruleFor(param); tests != nil {
		return tests
	}

	path := cmp.Or(c.fieldFor(param), c.parentFieldFor(param))
	switch k := c.kindOf(path); {
	case containsFold(fromNames, param):
		return c.ruleFor("from")
	case containsFold(toNames, param):
		return c.ruleFor("to")
	case k == "date and time" || k == "stamp": // With a range, a date stands for its whole day.
		return []condition{{field: path, operator: ">="}, {field: path, operator: "<="}}
	case path != "":
		return []condition{{field: path, operator: "="}}
	case strings.EqualFold(param, "date"):
		return slices.Concat(c.ruleFor("from"), c.ruleFor("to"))
	default:
		return c.stampRuleFor(param)
	}
}

func (c *collection) ruleFor(param string) []condition {
	for name, rule := range c.Filters {
		if stem(name) == stem(param) {
			path, operator, _ := strings.Cut(rule, " ")
			return []condition{{field: path, operator: operator}}
		}
	}
	return nil
}

// stampRuleFor gives a record with a dateTimeCreated the filters createdFrom and createdTo, and so on for each stamp.
func (c *collection) stampRuleFor(param string) []condition {
	for _, f := range c.Blank {
		switch event, isStamp := strings.CutPrefix(f.name, "dateTime"); {
		case isStamp && strings.EqualFold(param, event+"From"):
			return []condition{{field: f.name, operator: ">="}}
		case isStamp && strings.EqualFold(param, event+"To"):
			return []condition{{field: f.name, operator: "<="}}
		}
	}
	return nil
}

// fieldFor returns the field that a parameter names, if there is one. A special field is never searched, since
// that would reveal it without its scope.
func (c *collection) fieldFor(param string) string {
	wanted := stem(param)
	if stem(c.name) == wanted {
		return c.Key
	}
	for _, f := range c.Blank {
		holdsIDs := namesIDs(f.name) || c.kindOf(f.name).target() != nil
		if stem(f.name) == wanted && (holdsIDs || !namesIDs(param)) && !isSpecial(f.name) {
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

func namesIDs(name string) bool {
	return strings.HasSuffix(strings.TrimSuffix(strings.ToLower(name), "s"), "id")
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
	for _, text := range test.texts {
		if target != nil && c.lookup(target, value(text)) == nil {
			c.note(test.param + " has an ID that none of the portal's " + target.label() + " has")
		}
	}
	c.noteChoices(test.param, test.texts, c.collection.Choices[test.field])
}

func (c *call) noteChoices(param string, texts, choices []string) {
	for _, text := range texts {
		if choices != nil && !containsFold(choices, text) {
			c.note(param + " has a value that no record can have; use " + strings.Join(choices, ", "))
		}
	}
}
