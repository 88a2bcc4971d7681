package portaldata

import (
	"cmp"
	"slices"
	"strings"
	"time"
)

// daysAroundToday is how far a list of daily records reaches to either side, if the call gives no dates.
const daysAroundToday = 14

// condition is one test that a record must pass.
type condition struct {
	field    string   // For "~", several with commas between.
	operator string   // "=" any of the texts, "~" contains the text, or ">=" or "<=" a date or time.
	texts    []string // The text of null is empty.
}

func equals(f field) condition {
	test := condition{field: f.name, operator: "="}
	for _, item := range f.value.items() {
		test.texts = append(test.texts, item.text())
	}
	return test
}

// readFilters turns the operation's known parameters into conditions. One that names no field is not applied.
func (c *call) readFilters() *problem {
	op := c.Operation
	names := slices.Concat(op.Required, op.Advised, op.Filters)
	spansDays := c.collection.Day != "" && c.route.Action == "list" && !c.route.Where.has(c.collection.Day)
	if spansDays && !slices.Contains(names, "from") {
		names = append(names, "from", "to") // Without them no other days could be reached.
	}

	for _, name := range names {
		rule := cmp.Or(c.collection.Filters[name], name+" =")
		fieldName, operator, _ := strings.Cut(rule, " ")
		isField := operator != "=" || c.collection.Blank.has(fieldName)
		if !isField || slices.Contains(c.route.Params, name) {
			continue
		}
		given := c.param(name)
		if given == "" {
			continue
		}

		texts, wanted := c.filterTexts(fieldName, operator, given)
		if wanted != "" {
			return invalid(name, "must be "+wanted)
		}
		test := condition{field: fieldName, operator: operator, texts: texts}
		c.noteUnknownValues(name, test)
		c.filters = append(c.filters, test)
	}
	return nil
}

// noteUnknownValues explains a filter that asks for what no record can have. It does not refuse the call, since
// Planday may know more values, and may answer an unknown ID with an empty list.
func (c *call) noteUnknownValues(param string, test condition) {
	target := c.collection.kindOf(test.field).target()
	choices := c.collection.Choices[test.field]
	for _, text := range test.texts {
		if target != nil && c.lookup(target, value(text)) == nil {
			c.note(param + " has an ID that none of the portal's " + target.label() + " has")
		}
		if choices != nil && !containsFold(choices, text) {
			c.note(param + " has a value that no record can have; use " + strings.Join(choices, ", "))
		}
	}
}

func containsFold(texts []string, text string) bool {
	return slices.ContainsFunc(texts, func(other string) bool { return strings.EqualFold(other, text) })
}

// filterTexts reads a filter's value, or else says what it must be.
func (c *call) filterTexts(fieldName, operator, given string) (texts []string, wanted string) {
	switch operator {
	case "~":
		return []string{strings.ToLower(given)}, ""
	case ">=", "<=":
		t, ok := parseMoment(given)
		if strings.HasPrefix(fieldName, "dateTime") {
			t = t.UTC() // Only these stamps are in UTC. The other times are as on the portal's wall.
		}
		moment := t.Format("2006-01-02T15:04:05")
		moment = moment[:min(len(moment), len(given))]
		return []string{moment}, unless(ok, "a date, as YYYY-MM-DD or YYYY-MM-DDTHH:MM")
	}

	k := c.collection.kindOf(fieldName)
	for item := range strings.SplitSeq(given, ",") {
		item = strings.TrimSpace(item)
		v, wanted := parseID(item), "" // An ID that nothing has is no mistake here: it matches nothing.
		if k.target() == nil {
			v, wanted = c.check(k, encode(item))
		}
		if v == null || wanted != "" {
			return nil, cmp.Or(wanted, "IDs with commas between them")
		}
		texts = append(texts, v.text())
	}
	return texts, ""
}

func (s *Store) passes(row record, test condition) bool {
	switch test.operator {
	case "=":
		return slices.ContainsFunc(row.get(test.field).items(), func(item value) bool {
			return containsFold(test.texts, item.text())
		})
	case "~":
		var texts []string
		for name := range strings.SplitSeq(test.field, ",") {
			texts = append(texts, row.text(name))
		}
		return strings.Contains(strings.ToLower(strings.Join(texts, " ")), test.texts[0])
	}

	// Comparing only as much as both have makes a date stand for its whole day.
	moment := s.follow(row, test.field).text()
	length := min(len(moment), len(test.texts[0]))
	order := strings.Compare(moment[:length], test.texts[0][:length])
	return moment != "" && (order == 0 || (order > 0) == (test.operator == ">="))
}

// find returns the records that pass every test.
func (s *Store) find(c *collection, tests ...condition) []record {
	var rows []record
	isByKey := len(tests) > 0 && tests[0].field == c.Key && len(tests[0].texts) == 1
	if isByKey {
		rows = []record{s.lookup(c, value(tests[0].texts[0]))}
	} else {
		rows = s.rows(c, s.daysFor(c, tests))
	}

	return slices.DeleteFunc(rows, func(row record) bool {
		return row == nil || slices.ContainsFunc(tests, func(test condition) bool { return !s.passes(row, test) })
	})
}

// daysFor returns the days whose samples could pass the tests.
func (s *Store) daysFor(c *collection, tests []condition) []time.Time {
	if c.Day == "" {
		return nil
	}
	for _, test := range tests {
		if target := c.kindOf(test.field).target(); target != nil && target.Day != "" && len(test.texts) == 1 {
			return daysOfID(value(test.texts[0]))
		}
	}

	var days []time.Time
	first, last := s.period(c, tests)
	for day := first; !day.After(last); day = day.AddDate(0, 0, 1) {
		days = append(days, day)
	}
	return days
}

// period returns the first and last day that the tests allow. An end that they leave open is near the other.
func (s *Store) period(c *collection, tests []condition) (first, last time.Time) {
	var from, to string
	for _, test := range tests {
		if test.field == c.Day && test.operator != "<=" {
			from = test.texts[0][:len(time.DateOnly)]
		}
		if test.field == c.Day && test.operator != ">=" {
			to = test.texts[0][:len(time.DateOnly)]
		}
	}

	first, _ = parseMoment(from)
	last, _ = parseMoment(to)
	switch {
	case from == "" && to == "":
		return s.today().AddDate(0, 0, -daysAroundToday), s.today().AddDate(0, 0, daysAroundToday)
	case from == "":
		return last.AddDate(0, 0, -2*daysAroundToday), last
	case to == "":
		return first, first.AddDate(0, 0, 2*daysAroundToday)
	default:
		return first, last
	}
}
