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

// ownFields are the portal's to set, so a client that sends back a whole record does not change them.
var ownFields = []string{
	"id", "skillId", "status", "isDeactivated", "timeZone", "punchClockShiftId", "dateTimeCreated", "dateTimeModified",
}

// derivedFields follow from others, by collection. A shift is moved by its date, startTime and endTime.
var derivedFields = map[string][]string{"shifts": {"startDateTime", "endDateTime"}}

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

	known := c.knownInputs()
	var checked record
	for _, f := range given {
		index := slices.IndexFunc(known, func(name string) bool { return strings.EqualFold(name, f.name) })
		if index < 0 || c.inputs.has(known[index]) {
			c.reply.Unapplied = append(c.reply.Unapplied, f.name)
			continue
		}
		checked = checked.with(field{known[index], f.value})
	}

	for _, name := range c.requiredInputs() {
		if v := checked.get(name); !c.inputs.has(name) && (strings.TrimSpace(v.text()) == "" || v == "[]") {
			p = p.and(name, "is required")
		}
	}
	// A body that sets one field may set it to null, but a misspelled name must not do that.
	set := planday.Difference(inputsOf(c.route.Set), c.route.Params)
	if p == nil && len(set) == 1 && !c.inputs.has(set[0]) && !checked.has(set[0]) {
		p = p.and(set[0], "is required")
	}
	for _, f := range checked {
		stored, wanted := c.check(c.collection.kindOf(f.name), f.value)
		if wanted != "" && slices.Contains(c.Operation.Required, f.name) {
			return unknownID(c.collection) // The query names the record, as a path would.
		}
		if wanted != "" {
			p = p.and(f.name, "must be "+wanted)
		}
		c.inputs = append(c.inputs, field{f.name, stored})
		if !c.isStored(f.name) && !slices.Contains(c.routeInputs(), f.name) {
			c.reply.Unapplied = append(c.reply.Unapplied, f.name)
		}
	}
	if p != nil {
		return p
	}
	return c.checkSpecialScopes()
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

func (c *call) knownInputs() []string {
	names := slices.Concat(c.Operation.RequiredBody, c.routeInputs())
	for _, f := range c.collection.Blank {
		if c.isStored(f.name) {
			names = append(names, f.name)
		}
	}
	return names
}

// isStored reports whether an input goes into the record as it is. A route with a Set stores only that.
func (c *call) isStored(name string) bool {
	takesFields := slices.Contains([]string{"create", "update", "put"}, c.route.Action) && c.route.Set == nil
	isPortals := slices.Contains(ownFields, name) || slices.Contains(derivedFields[c.collection.name], name)
	return takesFields && c.collection.Blank.has(name) && !isPortals
}

// routeInputs returns the names that the route itself reads.
func (c *call) routeInputs() []string {
	return slices.Concat(c.route.Params, inputsOf(c.route.Where), inputsOf(c.route.Set))
}

// requiredInputs adds to the operation's own what the route needs to find its record.
func (c *call) requiredInputs() []string {
	required := c.Operation.RequiredBody
	return slices.Concat(required, planday.Difference(inputsOf(c.route.Where), required))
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

// checkSpecialScopes refuses to write a special field without that field's own scope.
func (c *call) checkSpecialScopes() *problem {
	for _, special := range planday.SpecialFields {
		if !c.inputs.has(fieldOf(special)) {
			continue
		}
		scope := strings.TrimSuffix(special.Scope, "read") + c.route.Action
		if slices.Contains(c.Scopes, scope) {
			c.reply.UsedScopes = append(c.reply.UsedScopes, scope)
		} else if c.route.Action != "create" || c.inputs.get(fieldOf(special)) != null {
			detail := "Writing " + fieldOf(special) + " needs the scope " + scope + ", which the access token lacks."
			return refuse(http.StatusForbidden, detail)
		}
	}
	return nil
}
