package portaldata

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/planday"
)

// Request is a call that has its operation's scopes and required parameters.
type Request struct {
	Operation planday.Operation
	Path      string
	Query     url.Values
	Body      []byte
	Scopes    []string
	Now       time.Time
}

// Reply is the answer to a Request, and what the sandbox may say about it.
type Reply struct {
	Status      int
	Body        []byte   // JSON, or nothing.
	Notes       []string // They hold no text from the request, but for the name of a field.
	Unapplied   []string // The names of parameters and body fields that had no effect, as the client wrote them.
	Unconfirmed []string // The names of filters that were applied, although Planday is not known to have them.
	UsedScopes  []string // Those of the special fields that were read or written.
	Page        Page     // Zero unless the reply is a page of a list.
}

// Page says which part of a list a reply holds.
type Page struct {
	Offset int `json:"offset"`
	Limit  int `json:"limit"`
	Total  int `json:"total"`
}

// call is a request on its way to a reply.
type call struct {
	*Store
	Request
	route      route
	collection *collection
	inputs     record // From the body, the route's parameters and the path.
	filters    []condition
	applied    []string // The query parameters that were read, in lower case.
	reply      Reply
}

var actions = map[string]func(*call) *problem{
	"list":    (*call).list,
	"get":     (*call).get,
	"create":  (*call).write,
	"update":  (*call).write,
	"put":     (*call).write, // It updates a record, or else creates it.
	"delete":  (*call).write,
	"costs":   (*call).costs,
	"payroll": (*call).payroll,
	"balance": (*call).balance,
}

// Serve answers a request.
func (s *Store) Serve(req Request) Reply {
	s.now = req.Now.In(s.zone)
	c := &call{Store: s, Request: req, route: s.routes[req.Operation.String()], reply: Reply{Status: http.StatusOK}}
	c.collection = s.collections[c.route.In]
	c.Query = url.Values{}
	maps.Copy(c.Query, req.Query)

	steps := []func(*call) *problem{
		(*call).readQuery,
		(*call).readPath,
		(*call).readInputs,
		(*call).checkSpecialScopes,
		(*call).readFilters,
		(*call).notePeriod,
		actions[c.route.Action],
	}
	for _, step := range steps {
		if p := step(c); p != nil {
			return Reply{Status: p.Status, Body: []byte(encode(p)), Notes: []string{p.Detail}}
		}
	}

	for _, name := range slices.Sorted(maps.Keys(c.Query)) {
		if !slices.Contains(c.applied, strings.ToLower(name)) {
			c.reply.Unapplied = append(c.reply.Unapplied, name)
		}
	}
	return c.reply
}

// readQuery takes the body of a report as its query, since that is where a POST has its filters.
func (c *call) readQuery() *problem {
	if !c.route.readsMany() {
		return nil
	}
	fields, p := c.readBody()
	c.Body = nil
	for _, f := range fields {
		for _, item := range f.value.items() {
			c.Query.Add(f.name, item.text())
		}
	}
	return p
}

// param returns a query parameter, whatever the case of its name, and counts it as applied.
// Repeats are joined with commas.
func (c *call) param(name string) string {
	c.applied = append(c.applied, strings.ToLower(name))
	return c.peekParam(name)
}

func (c *call) peekParam(name string) string {
	return strings.Join(planday.QueryValues(c.Query, name), ",")
}

func (c *call) note(note string) {
	if !slices.Contains(c.reply.Notes, note) {
		c.reply.Notes = append(c.reply.Notes, note)
	}
}

// readPath takes the placeholders' values, and refuses an ID that nothing has.
func (c *call) readPath() *problem {
	isSlash := func(r rune) bool { return r == '/' }
	segments := strings.FieldsFunc(c.Path, isSlash)
	for i, template := range strings.FieldsFunc(c.Operation.Path, isSlash) {
		name := strings.Trim(template, "{}")
		if name == template {
			continue
		}
		if strings.HasSuffix(name, "Name") {
			c.inputs = append(c.inputs, field{name, encode(segments[i])})
			continue
		}

		id := parseID(segments[i])
		if owner := c.ownerOf(name); c.lookup(owner, id) == nil {
			return unknownID(owner)
		}
		c.inputs = append(c.inputs, field{name, id})
	}
	return nil
}

// ownerOf returns the collection that an ID in the path belongs to.
func (c *call) ownerOf(name string) *collection {
	for _, f := range c.route.Where {
		if bound, _ := wholePlaceholder(f.value); bound == name && f.name != "id" {
			name = f.name
		}
	}
	if target := c.kinds[name].target(); target != nil {
		return target
	}
	return c.collection
}

// resolve gives the value of a placeholder in the route's Where or Set.
func (c *call) resolve(name string) value {
	switch name {
	case "today":
		return encodeTime(c.now, time.DateOnly)
	case "now":
		return encodeTime(c.now, minuteLayout)
	default:
		return c.follow(c.inputs, name)
	}
}

// tests asks for these values, and for what the filters do.
func (c *call) tests(where record) []condition {
	var tests []condition
	for _, f := range where {
		tests = append(tests, equals(f))
	}
	return append(tests, c.filters...)
}

func (c *call) matches(where record) []record { return c.find(c.collection, c.tests(where)...) }

// selected returns the records that the route and the filters pick.
func (c *call) selected() []record { return c.matches(fill(c.route.Where, c.resolve)) }
