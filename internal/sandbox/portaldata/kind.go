package portaldata

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// kind is what a field holds: a case of check, the name of a collection for one of its IDs, or that name after
// "[]" for a list of them.
type kind string

// maxNumber keeps every sum and product of stored numbers finite.
const maxNumber = 1e15

// kindOf takes a field's name, or a path that ends in one.
func (c *collection) kindOf(path string) kind {
	name := path[strings.LastIndex(path, ".")+1:]
	return cmp.Or(c.Kinds[name], loadSchema().kinds[name], "text")
}

// target returns the collection that the kind refers to, or nil.
func (k kind) target() *collection {
	return loadSchema().collections[strings.TrimPrefix(string(k), "[]")]
}

func (k kind) isList() bool { return strings.HasPrefix(string(k), "[]") }

// check returns a value as it is stored, or else what it must be. A number or an ID may come as a string.
func (c *call) check(k kind, v value) (stored value, wanted string) {
	isBlank := v == `""` && k != "text" && k != "any" // Forms and spreadsheets send that for no value.
	if v == null || isBlank {
		return null, ""
	}
	if k.target() != nil {
		return c.checkIDs(k, v)
	}

	text := v.text()
	switch k {
	case "number":
		n, err := strconv.ParseFloat(text, 64)
		return encode(n), unless(err == nil && math.Abs(n) < maxNumber, "a number")
	case "boolean":
		text = strings.ToLower(text)
		return value(text), unless(text == "true" || text == "false", "true or false")
	case "date", "time", "date and time", "stamp":
		return c.checkMoment(k, text)
	case "object":
		return v, unless(v.startsWith('{'), "an object")
	case "list":
		return v, unless(v.startsWith('['), "a list")
	case "amounts":
		_, ok := parseAmounts(v)
		return v, unless(ok, `a list such as [{"value":1,"unit":{"type":"Days"}}]`)
	case "any":
		return v, ""
	default:
		return encode(text), unless(!v.startsWith('{') && !v.startsWith('['), "text")
	}
}

func unless(ok bool, wanted string) string {
	if ok {
		return ""
	}
	return wanted
}

func (s *Store) checkIDs(k kind, v value) (stored value, wanted string) {
	isList := k.isList()
	isValid := isList == v.startsWith('[')
	ids := v.items()
	for i, item := range ids {
		ids[i] = parseID(item.text())
		isValid = isValid && s.lookup(k.target(), ids[i]) != nil
	}

	switch {
	case isValid && isList:
		return encode(ids), ""
	case isValid:
		return ids[0], ""
	case isList:
		return null, "a list of IDs of the portal's " + k.target().label()
	default:
		return null, "the ID of one of the portal's " + k.target().label()
	}
}

// parseID returns null for what is no 64-bit integer.
func parseID(text string) value {
	id, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		return null
	}
	return value(strconv.FormatInt(id, 10))
}
