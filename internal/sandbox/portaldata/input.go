package portaldata

import (
	"bytes"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"unicode/utf8"

	"planday-connect/internal/planday"
)

// readInputs adds the body's fields and the route's parameters to the inputs, each checked by its kind.
func (c *call) readInputs() *problem {
	given, p := c.readBody()
	if p != nil {
		return p
	}
	for _, name := range c.route.Params {
		if text := c.param(name); text != "" {
			given = append(given, field{name, encode(text)})
		}
	}
	given = c.keepKnown(given)

	p = c.checkRequired(given)
	for _, f := range given {
		stored, wanted := c.check(c.collection.kindOf(f.name), f.value)
		if wanted != "" && slices.Contains(c.Operation.Required, f.name) {
			return unknownID(c.collection) // The query names the record, as a path would.
		}
		if wanted != "" {
			p = p.and(f.name, "must be "+wanted)
		}
		c.inputs = append(c.inputs, field{f.name, stored})
		if !c.isStored(f.name) && !slices.Contains(c.route.inputs(), f.name) {
			c.reply.Unapplied = append(c.reply.Unapplied, f.name)
		}
	}
	return p
}

// keepKnown returns the fields that the call takes, spelled as the portal spells them. The rest are not applied.
func (c *call) keepKnown(given record) record {
	known := slices.Concat(c.Operation.RequiredBody, c.route.inputs())
	for _, f := range c.collection.Blank {
		if c.isStored(f.name) {
			known = append(known, f.name)
		}
	}

	var kept record
	for _, f := range given {
		for input, name := range c.collection.Inputs {
			if strings.EqualFold(input, f.name) {
				f.name = name
			}
		}
		index := slices.IndexFunc(known, func(name string) bool { return strings.EqualFold(name, f.name) })
		if index < 0 || c.inputs.has(known[index]) {
			c.reply.Unapplied = append(c.reply.Unapplied, f.name)
			continue
		}
		kept = kept.with(field{known[index], f.value})
	}
	return kept
}

// checkRequired asks for what the route needs to find its record, and for the fields that Planday's reference
// requires. Where no copy of that is known, the table lists only what clients send, so a missing one gets a remark.
func (c *call) checkRequired(given record) *problem {
	needed := inputsOf(c.route.Where)
	expected := c.Operation.RequiredBody

	var p *problem
	for _, name := range slices.Concat(expected, planday.Difference(needed, expected)) {
		isEmpty := strings.TrimSpace(given.text(name)) == "" || given.get(name) == "[]"
		switch {
		case !isEmpty || c.inputs.has(name):
		case c.Operation.Basis == planday.Stated || slices.Contains(needed, name):
			p = p.and(name, "is required")
		default:
			c.note("the body lacks " + name + ", which Planday may require")
		}
	}

	// Many JSON writers leave a null out, but the cause may as well be a misspelled name.
	set := planday.Difference(inputsOf(c.route.Set), c.route.Params)
	if len(set) == 1 && !c.inputs.has(set[0]) && !given.has(set[0]) {
		c.note("the body lacks " + set[0] + ", so it is set to null")
	}
	return p
}

// readBody takes an empty body for an empty object.
func (c *call) readBody() (record, *problem) {
	body := bytes.TrimSpace(bytes.TrimPrefix(c.Body, []byte("\uFEFF")))
	if len(body) == 0 {
		return nil, nil
	}
	var fields record
	if !utf8.Valid(body) || !json.Valid(body) || fields.UnmarshalJSON(body) != nil {
		return nil, refuse(http.StatusBadRequest, "The body must be one JSON object, in UTF-8.")
	}
	return fields, nil
}

// isStored reports whether an input goes into the record as it is. A route with a Set stores only that.
func (c *call) isStored(name string) bool {
	takesFields := slices.Contains([]string{"create", "update", "put"}, c.route.Action) && c.route.Set == nil
	isReadOnly := name == c.collection.Key || slices.Contains(c.collection.ReadOnly, name)
	return takesFields && c.collection.Blank.has(name) && !isReadOnly
}

// inputs returns the names that the route itself reads.
func (r route) inputs() []string {
	return slices.Concat(r.Params, inputsOf(r.Where), inputsOf(r.Set))
}

func inputsOf(template record) []string {
	var names []string
	fill(template, func(name string) value {
		if name != "today" && name != "now" && !strings.Contains(name, ".") {
			names = append(names, name)
		}
		return null
	})
	return names
}
