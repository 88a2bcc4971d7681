// Package token decodes JWTs and token responses without losing or judging anything.
package token

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
	"time"
)

// MaxDepth is the deepest nesting of JSON that is read.
const MaxDepth = 64

// The ways in which ParseObject fails.
var (
	ErrTooDeep = errors.New("it is nested more than 64 levels deep")
	ErrCut     = errors.New("it is cut short")
	ErrNotJSON = errors.New("it is not a JSON object")
)

// Member is one name and value of an Object.
type Member struct {
	Name  string
	Value json.RawMessage
}

// Object is a JSON object as it was written. A map would lose the order and
// repeated names, a struct would merge names that differ in case, and a float64
// would round the last digits of Planday's 64-bit identifiers.
type Object []Member

// ParseObject reads the object at the start of data and returns what follows it.
// On failure it still returns the members that were whole.
func ParseObject(data string) (object Object, rest string, err error) {
	if depth(data) > MaxDepth {
		return nil, "", ErrTooDeep
	}
	dec := json.NewDecoder(strings.NewReader(data))
	if open, err := dec.Token(); err != nil || open != json.Delim('{') {
		return nil, "", ErrNotJSON
	}
	for dec.More() {
		key, err := dec.Token()
		name, isName := key.(string)
		if err != nil || !isName {
			return object, "", classify(err)
		}
		var value json.RawMessage
		if err := dec.Decode(&value); err != nil {
			return object, "", classify(err)
		}
		if int(dec.InputOffset()) == len(data) && !strings.HasSuffix(data, `"`) {
			return object, "", ErrCut // A number that ends the input may have lost digits.
		}
		object = append(object, Member{name, value})
	}
	if _, err := dec.Token(); err != nil {
		return object, "", classify(err)
	}
	return object, data[dec.InputOffset():], nil
}

func classify(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return ErrCut
	}
	return ErrNotJSON
}

func depth(data string) int {
	var deepest, level int
	var quoted bool
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '{' || c == '[':
			level++
			deepest = max(deepest, level)
		case c == '}' || c == ']':
			level--
		}
	}
	return deepest
}

// StringMember returns a member whose value is the string s.
func StringMember(name, s string) Member {
	return Member{name, quote(s)}
}

func quote(s string) []byte {
	var buf bytes.Buffer
	enc := json.NewEncoder(&buf)
	enc.SetEscapeHTML(false)
	_ = enc.Encode(s) // A string always encodes.
	return bytes.TrimSpace(buf.Bytes())
}

// MarshalJSON writes the members in their order, repeats included.
func (o Object) MarshalJSON() ([]byte, error) {
	out := []byte{'{'}
	for i, m := range o {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(append(append(out, quote(m.Name)...), ':'), m.Value...)
	}
	return append(out, '}'), nil
}

// Get returns the member with exactly this name, or an empty one. Of repeated
// names the last counts (RFC 7519, section 4).
func (o Object) Get(name string) Member {
	for i := len(o) - 1; i >= 0; i-- {
		if o[i].Name == name {
			return o[i]
		}
	}
	return Member{}
}

// Present reports whether the member exists and is not null.
func (m Member) Present() bool {
	return len(m.Value) > 0 && string(m.Value) != "null"
}

// Text returns a string's content, "" for null, and any other value as compact JSON.
func (m Member) Text() string {
	var s string
	if len(m.Value) == 0 || json.Unmarshal(m.Value, &s) == nil {
		return s
	}
	var buf bytes.Buffer
	_ = json.Compact(&buf, m.Value) // The value was parsed once already.
	return buf.String()
}

// List reads a value that may be one string or an array, as aud and scope may.
func (m Member) List() []string {
	if !m.Present() {
		return nil
	}
	var items []json.RawMessage
	if json.Unmarshal(m.Value, &items) != nil {
		return []string{m.Text()}
	}
	list := make([]string, len(items))
	for i, item := range items {
		list[i] = Member{Value: item}.Text()
	}
	return list
}

// Words is List with each item split at spaces.
func (m Member) Words() []string {
	return strings.Fields(strings.Join(m.List(), " "))
}

// Seconds reads a count of seconds, written as a number or as a string.
func (m Member) Seconds() (int64, bool) {
	const year9999 = 253402300799
	n, err := strconv.ParseFloat(strings.TrimSpace(m.Text()), 64)
	if err != nil || math.IsNaN(n) || math.Abs(n) > year9999 {
		return 0, false
	}
	return int64(n), true
}

// Time reads a count of seconds since 1970.
func (m Member) Time() (time.Time, bool) {
	seconds, ok := m.Seconds()
	return time.Unix(seconds, 0).UTC(), ok
}
