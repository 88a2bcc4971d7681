package ordered

import (
	"bytes"
	"encoding/json"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// maxSeconds is the end of the year 9999, the last that JSON's times can hold.
const maxSeconds = 253402300799

// Member is one name and value of an Object.
type Member struct {
	Name  string
	Value json.RawMessage
}

// StringMember returns a member whose value is the string s.
func StringMember(name, s string) Member {
	return Member{Name: name, Value: jsonString(s)}
}

// jsonString is json.Marshal without the escaping of <, > and &.
func jsonString(s string) []byte {
	var buf bytes.Buffer
	encoder := json.NewEncoder(&buf)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // A string always encodes.
	return bytes.TrimSpace(buf.Bytes())
}

// Present reports whether the member exists and is not null.
func (m Member) Present() bool {
	return len(m.Value) > 0 && string(m.Value) != "null"
}

// IsString reports whether the value is a JSON string.
func (m Member) IsString() bool {
	return len(m.Value) > 0 && m.Value[0] == '"'
}

// Text returns a string's content, "" for null, and any other value as compact JSON.
func (m Member) Text() string {
	if len(m.Value) == 0 {
		return ""
	}
	if m.IsString() && bytes.IndexByte(m.Value, '\\') < 0 && utf8.Valid(m.Value) { // It needs no decoding.
		return string(m.Value[1 : len(m.Value)-1])
	}
	var s string
	if err := json.Unmarshal(m.Value, &s); err == nil {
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
	if err := json.Unmarshal(m.Value, &items); err != nil {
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
	n, err := strconv.ParseFloat(strings.TrimSpace(m.Text()), 64)
	if err != nil || math.IsNaN(n) || math.Abs(n) > maxSeconds {
		return 0, false
	}
	return int64(n), true
}

// Time reads a count of seconds since 1970.
func (m Member) Time() (time.Time, bool) {
	seconds, ok := m.Seconds()
	return time.Unix(seconds, 0).UTC(), ok
}
