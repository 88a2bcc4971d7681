package portaldata

import (
	"slices"
	"strings"
)

// condition is one test that a record must pass.
type condition struct {
	field    string   // A path, as follow takes it. For "~", several names with commas between.
	operator string   // "=" any of the texts, "~" contains the text, or ">=" or "<=" a date or time.
	texts    []string // The text of null is empty.
	param    string   // The query parameter that asked for it, if one did.
}

func equals(f field) condition {
	test := condition{field: f.name, operator: "="}
	for _, item := range f.value.items() {
		test.texts = append(test.texts, item.text())
	}
	return test
}

func containsFold(texts []string, text string) bool {
	return slices.ContainsFunc(texts, func(other string) bool { return strings.EqualFold(other, text) })
}

func (s *Store) passes(row record, test condition) bool {
	switch test.operator {
	case "=":
		return slices.ContainsFunc(s.follow(row, test.field).items(), func(item value) bool {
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
