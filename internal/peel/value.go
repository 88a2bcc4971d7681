package peel

import (
	"encoding/json"
	"slices"
	"strings"

	"planday-connect/internal/token"
)

// shape is how a value was written.
type shape int

const (
	bare shape = iota
	quoted
	group // In brackets: an object, a list or a tuple.
)

// value is a part of a printed object, in any language.
type value struct {
	name    string // Empty in a list.
	shape   shape
	text    string  // Unless it is a group.
	members []value // Of a group.
	raw     string  // As it was written.
}

var nothings = []string{"", "null", "NULL", "None", "nil", "<nil>", "<null>", "undefined", "(null)", "~"}

// member returns the value as JSON. What was JSON already stays as it was written.
func (v value) member() token.Member {
	switch {
	case v.shape != bare && json.Valid([]byte(v.raw)):
		return token.Member{Name: v.name, Value: json.RawMessage(v.raw)}
	case v.shape == group:
		return token.Member{Name: v.name, Value: v.groupJSON()}
	case v.shape == quoted:
		return token.StringMember(v.name, v.text)
	case slices.Contains(nothings, v.text):
		return token.Member{Name: v.name, Value: json.RawMessage("null")}
	case isJSONLiteral(v.text):
		return token.Member{Name: v.name, Value: json.RawMessage(strings.ToLower(v.text))}
	default:
		return token.StringMember(v.name, v.text)
	}
}

func isJSONLiteral(s string) bool {
	if strings.EqualFold(s, "true") || strings.EqualFold(s, "false") {
		return true
	}
	startsNumber := isDigit(byteAt(s, 0)) || byteAt(s, 0) == '-'
	return startsNumber && json.Valid([]byte(s))
}

func (v value) groupJSON() json.RawMessage {
	if named := v.named(); len(named) > 0 {
		object, _ := toObject(named).MarshalJSON() // An Object always marshals.
		return object
	}
	items := make([]string, len(v.members))
	for i, member := range v.members {
		items[i] = string(member.member().Value)
	}
	return json.RawMessage("[" + strings.Join(items, ",") + "]")
}

func toObject(members []value) token.Object {
	object := make(token.Object, len(members))
	for i, member := range members {
		object[i] = member.member()
	}
	return object
}

// named returns the members that have a name. That includes those of a list of ("name", "value") or {name, value}.
func (v value) named() []value {
	if !slices.ContainsFunc(v.members, func(member value) bool { return member.name == "" }) {
		return v.members
	}
	var named []value
	for _, member := range v.members {
		if pair, ok := member.asPair(); ok {
			named = append(named, pair)
		}
	}
	return named
}

func (v value) asPair() (value, bool) {
	if v.name != "" {
		return v, true
	}
	if len(v.members) < 2 {
		return value{}, false
	}
	key, pair := v.members[0], v.members[1]
	isTuple := len(v.members) == 2 && key.name == "" && pair.name == ""
	pair.name = key.text
	return pair, (isTuple || strings.EqualFold(v.members[1].name, "value")) && key.text != ""
}

// get returns the first member with one of the names, in any letter case.
func (v value) get(names ...string) value {
	for _, member := range v.members {
		if slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, member.name) }) {
			return member
		}
	}
	return value{}
}

// asParameter returns the value under OAuth's name, without what the printing did to it.
func (v value) asParameter(name string) value {
	if v.shape == group && len(v.named()) == 0 { // A parsed query has a list for each name.
		words := make([]string, len(v.members))
		for i, member := range v.members {
			words[i] = member.text
		}
		v = value{text: strings.Join(words, " ")}
	}

	if name == "expires_in" && v.shape == bare { // A whole number in R and in Python 2.
		v = value{text: strings.TrimSuffix(v.text, "L")}
	}

	if v.text == name+" is null" { // ASP.NET's way of saying that there is none.
		v = value{}
	}

	// A browser's tools show a request's parameters as they were sent.
	isEncoded := hasPercentEscape(v.text) || strings.Contains(v.text, "+")
	if (name == "redirect_uri" || name == "scope") && isEncoded && !containsAny(v.text, " ", "://") {
		v = value{text: unescapePercent(strings.ReplaceAll(v.text, "+", " "))}
	}

	isText := name != "expires_in" && v.shape == bare && !slices.Contains(nothings, v.text)
	if isText { // A state of digits is no number.
		v = value{shape: quoted, text: v.text}
	}
	v.name = name
	return v
}
