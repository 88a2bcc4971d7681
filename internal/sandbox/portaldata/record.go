package portaldata

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"planday-connect/internal/ordered"
)

// value is compact JSON. It stays text, so that a 64-bit ID keeps every digit.
type value string

const null value = "null"

// encode is for strings, numbers and this package's own structs, which always encode.
func encode[T any](v T) value {
	data, _ := json.Marshal(v)
	return value(data)
}

func (v value) MarshalJSON() ([]byte, error) { return []byte(v), nil }

// text returns a string's content, "" for null, and anything else as it is.
func (v value) text() string {
	switch {
	case v == null:
		return ""
	case !v.startsWith('"'):
		return string(v)
	case !strings.Contains(string(v), `\`):
		return string(v[1 : len(v)-1])
	default:
		return ordered.Member{Value: []byte(v)}.Text()
	}
}

func (v value) startsWith(first byte) bool { return v != "" && v[0] == first }

// number is 0 for anything that is no number.
func (v value) number() float64 {
	n, _ := strconv.ParseFloat(string(v), 64)
	return n
}

// items returns the items of a list, or else the value alone.
func (v value) items() []value {
	if !v.startsWith('[') {
		return []value{v}
	}
	var raw []json.RawMessage
	_ = json.Unmarshal([]byte(v), &raw) // It was parsed once already.
	items := make([]value, len(raw))
	for i, item := range raw {
		items[i] = value(item)
	}
	return items
}

// object returns no fields for anything that is no object.
func (v value) object() record {
	var r record
	_ = r.UnmarshalJSON([]byte(v))
	return r
}

type field struct {
	name  string
	value value
}

// record is a JSON object that keeps its order. Records are shared, so none is ever changed in place.
type record []field

func (r *record) UnmarshalJSON(data []byte) error {
	object, _, err := ordered.ParseObject(string(data))
	for _, member := range object {
		var compact bytes.Buffer
		_ = json.Compact(&compact, member.Value) // It was parsed just now.
		*r = append(*r, field{member.Name, value(compact.String())})
	}
	return err
}

func (r record) index(name string) int {
	return slices.IndexFunc(r, func(f field) bool { return f.name == name })
}

func (r record) has(name string) bool { return r.index(name) >= 0 }

// get returns null for a field that is missing.
func (r record) get(name string) value {
	if i := r.index(name); i >= 0 {
		return r[i].value
	}
	return null
}

func (r record) text(name string) string { return r.get(name).text() }

// with returns a copy in which these fields are replaced or added.
func (r record) with(changes ...field) record {
	changed := append(make(record, 0, len(r)+len(changes)), r...)
	for _, change := range changes {
		if i := changed.index(change.name); i >= 0 {
			changed[i].value = change.value
		} else {
			changed = append(changed, change)
		}
	}
	return changed
}

// appendJSON does not escape the names, which all come from the data files.
func (r record) appendJSON(out []byte) []byte {
	out = append(out, '{')
	for i, f := range r {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(out, '"')
		out = append(out, f.name...)
		out = append(out, '"', ':')
		out = append(out, f.value...)
	}
	return append(out, '}')
}

func (r record) value() value { return value(r.appendJSON(nil)) }

func listOf(rows []record) value {
	out := []byte{'['}
	if len(rows) > 0 {
		out = slices.Grow(out, len(rows)*len(rows[0].value())*5/4) // The rows are of much the same size.
	}
	for i, row := range rows {
		if i > 0 {
			out = append(out, ',')
		}
		out = row.appendJSON(out)
	}
	return value(append(out, ']'))
}
