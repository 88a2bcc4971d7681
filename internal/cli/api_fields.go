package cli

import (
	"context"
	"encoding/json"
	"regexp"
	"strconv"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

const fieldHint = "write it as name=value, name[inner]=value or list[]=value"

// field is one -f or -F.
type field struct {
	name     string
	value    string
	hasValue bool // It has an equals sign.
	isTyped  bool // It came with -F.
}

// fieldFlag adds to a list that -f and -F share, since their order matters in an array.
type fieldFlag struct {
	given   *[]field
	isTyped bool
}

// Set refuses nothing, because pflag's error would repeat the value, which may be a secret.
func (f fieldFlag) Set(given string) error {
	name, value, hasValue := strings.Cut(given, "=")
	*f.given = append(*f.given, field{name: name, value: value, hasValue: hasValue, isTyped: f.isTyped})
	return nil
}

func (fieldFlag) String() string { return "" }

func (fieldFlag) Type() string { return "field" }

// readFields checks the fields, and reads the files that -F names with an @.
func (c *apiCommand) readFields(ctx context.Context) ([]field, error) {
	var fields []field
	for _, f := range c.fields {
		isEmptyArray := !f.hasValue && strings.HasSuffix(f.name, "[]")
		if isEmptyArray {
			f = field{name: strings.TrimSuffix(f.name, "[]"), value: "[]", isTyped: true}
		} else if !f.hasValue || f.name == "" {
			return nil, diagnose.Usagef("a field needs a name and a value").WithHint(fieldHint)
		}

		if path, isFile := strings.CutPrefix(f.value, "@"); isFile && f.isTyped {
			content, err := c.readInput(ctx, path)
			if err != nil {
				return nil, err
			}
			f = field{name: f.name, value: content}
		}
		fields = append(fields, f)
	}
	return fields, nil
}

// json returns the value as a string, unless -F gave a literal or a whole number.
func (f field) json() json.RawMessage {
	if f.isTyped {
		switch f.value {
		case "true", "false", "null", "[]":
			return json.RawMessage(f.value)
		}
		// A postcode or a phone number must keep its leading 0 or +.
		if number, err := strconv.ParseInt(f.value, 10, 64); err == nil && strconv.FormatInt(number, 10) == f.value {
			return json.RawMessage(f.value)
		}
	}
	quoted, _ := json.Marshal(f.value) // Every string can be encoded.
	return quoted
}

// withQuery adds the fields to a path's query.
func withQuery(path string, fields []field) string {
	for _, f := range fields {
		separator := "?"
		if strings.Contains(path, "?") {
			separator = "&"
		}
		path += separator + planday.Escape(f.name) + "=" + planday.Escape(f.value)
	}
	return path
}

// fieldsBody returns the JSON object that the fields describe.
func fieldsBody(fields []field) ([]byte, error) {
	wellFormed := regexp.MustCompile(`^[^\[\]]+(\[[^\[\]]*\])*$`)
	var root jsonNode
	for _, f := range fields {
		if !wellFormed.MatchString(f.name) {
			return nil, diagnose.Usagef("%s is not a field's name", text.Quote(f.name)).WithHint(fieldHint)
		}
		keys := strings.Split(strings.ReplaceAll(f.name, "]", ""), "[")
		if !root.set(keys, f.json()) {
			return nil, diagnose.Usagef("the field %s would replace an earlier one", text.Quote(f.name)).
				WithHint("give each field once; for a list, repeat name[]=value")
		}
	}
	return json.Marshal(&root)
}

// jsonNode is a value, an object or an array that is being built.
type jsonNode struct {
	value   json.RawMessage
	members map[string]*jsonNode
	items   []*jsonNode
}

// set puts a value at the end of a path of keys, in which an empty key stands for an array.
// It reports false if something else is in the way.
func (n *jsonNode) set(keys []string, value json.RawMessage) bool {
	switch {
	case n.value != nil:
		return false
	case len(keys) == 0:
		if n.members != nil || n.items != nil {
			return false
		}
		n.value = value
		return true
	case keys[0] == "":
		return n.members == nil && n.addItem(keys[1:], value)
	case n.items != nil:
		return false
	}

	if n.members == nil {
		n.members = map[string]*jsonNode{}
	}
	if n.members[keys[0]] == nil {
		n.members[keys[0]] = &jsonNode{}
	}
	return n.members[keys[0]].set(keys[1:], value)
}

// addItem fills the array's last object until one of its names is repeated, and then starts the next.
func (n *jsonNode) addItem(keys []string, value json.RawMessage) bool {
	if len(keys) > 0 && len(n.items) > 0 && n.items[len(n.items)-1].set(keys, value) {
		return true
	}
	item := &jsonNode{}
	n.items = append(n.items, item)
	return item.set(keys, value)
}

// MarshalJSON implements json.Marshaler.
func (n *jsonNode) MarshalJSON() ([]byte, error) {
	switch {
	case n.value != nil:
		return n.value, nil
	case n.items != nil:
		return json.Marshal(n.items)
	default:
		return json.Marshal(n.members)
	}
}
