//go:build e2e && unix

package compat

import (
	"encoding/json"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// varyingFields depend on time or chance, so only their type is compared.
var varyingFields = []string{
	"iat", "nbf", "exp", "auth_time", "nonce", "at_hash", "s_hash", "sid", "jti", "kid", "n", "state",
}

// proseFields are written for people and may be reworded, so only their type is compared.
var proseFields = []string{"message", "description", "detail", "meaning", "causes", "next", "problem", "reason"}

// listKeys gives the field by which a script finds an item of these lists, which may grow and change their order.
var listKeys = map[string]string{"checks": "id", "explained": "name"}

// varyingText is replaced by its name wherever it occurs.
var varyingText = []struct {
	name    string
	pattern *regexp.Regexp
}{
	{"JWT", regexp.MustCompile(`eyJ[\w-]+\.[\w-]+\.[\w-]+`)},
	{"RANDOM", regexp.MustCompile(`\b([0-9A-Fa-f]{32}){1,2}\b`)},
	{"LOOPBACK", regexp.MustCompile(`(127\.0\.0\.1|localhost)(:|%3A)\d+`)},
	{"TIME", regexp.MustCompile(`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z`)},
}

// compareStep says how today's result would surprise a script that knows the old one.
func compareStep(old, today step) []string {
	if old.code != today.code {
		return []string{fmt.Sprintf("exit code %s is now %s", old.code, today.code)}
	}
	before := maskVarying(old.stdout)
	after := maskVarying(today.stdout)
	if old.isText {
		if before != after {
			return []string{fmt.Sprintf("stdout %q is now %q", before, after)}
		}
		return nil
	}

	oldValues, isJSON := splitJSON(before)
	if !isJSON || len(oldValues) == 0 {
		return nil // Other output is for people.
	}
	newValues, isJSON := splitJSON(after)
	if !isJSON {
		return []string{"stdout is no longer JSON"}
	}
	if len(oldValues) != len(newValues) {
		return []string{fmt.Sprintf("%d JSON values are now %d", len(oldValues), len(newValues))}
	}
	var differences []string
	for i := range oldValues {
		differences = append(differences, compareJSON("", oldValues[i], newValues[i])...)
	}
	return differences
}

func maskVarying(text string) string {
	for _, varying := range varyingText {
		text = varying.pattern.ReplaceAllString(text, varying.name)
	}
	return text
}

// splitJSON reads a run of JSON values, as `api --paginate` prints.
func splitJSON(text string) (values []json.RawMessage, isJSON bool) {
	decoder := json.NewDecoder(strings.NewReader(text))
	for decoder.More() {
		var value json.RawMessage
		if decoder.Decode(&value) != nil {
			return nil, false
		}
		values = append(values, value)
	}
	return values, true
}

// compareJSON names each place by its path, as jq would.
func compareJSON(path string, old, today json.RawMessage) []string {
	if today == nil {
		return []string{path + " is gone"}
	}
	kind := kindOf(old)
	field := fieldName(path)
	switch {
	case kind != kindOf(today):
		return []string{fmt.Sprintf("%s was %s and is now %s", path, kind, kindOf(today))}
	case kind == "an object":
		return compareFields(path, decode[object](old), decode[object](today))
	case slices.Contains(varyingFields, field), slices.Contains(proseFields, field):
		return nil
	case kind == "a list" && listKeys[field] != "":
		return compareFields(path, itemsBy(listKeys[field], old), itemsBy(listKeys[field], today))
	case kind == "a list":
		return compareLists(path, decode[list](old), decode[list](today))
	case kind == "a string" && decode[string](old) == decode[string](today): // Escapes may differ.
		return nil
	case string(old) != string(today):
		return []string{fmt.Sprintf("%s was %s and is now %s", path, old, today)}
	}
	return nil
}

type (
	object = map[string]json.RawMessage
	list   = []json.RawMessage
)

// compareFields looks only at the old fields, because a new one breaks no script.
func compareFields(path string, old, today object) []string {
	var differences []string
	for _, name := range slices.Sorted(maps.Keys(old)) {
		differences = append(differences, compareJSON(path+"."+name, old[name], today[name])...)
	}
	return differences
}

func compareLists(path string, old, today list) []string {
	if len(old) != len(today) {
		return []string{fmt.Sprintf("%s[] had %d items and now has %d", path, len(old), len(today))}
	}
	var differences []string
	for i := range old {
		differences = append(differences, compareJSON(fmt.Sprintf("%s[%d]", path, i), old[i], today[i])...)
	}
	return differences
}

func itemsBy(key string, items json.RawMessage) object {
	found := object{}
	for _, item := range decode[list](items) {
		name := decode[string](decode[object](item)[key])
		for found[name] != nil {
			name += "+" // A name may repeat.
		}
		found[name] = item
	}
	return found
}

// fieldName returns the end of a path. An explained claim's value goes by the name of the claim.
func fieldName(path string) string {
	path = strings.TrimSuffix(path, ".value")
	return path[strings.LastIndex(path, ".")+1:]
}

func kindOf(value json.RawMessage) string {
	switch value[0] {
	case '{':
		return "an object"
	case '[':
		return "a list"
	case '"':
		return "a string"
	case 't', 'f':
		return "a boolean"
	case 'n':
		return "null"
	}
	return "a number"
}

// decode returns nothing for a value of another kind, which the comparison then reports as gone.
func decode[T object | list | string](value json.RawMessage) T {
	var decoded T
	_ = json.Unmarshal(value, &decoded)
	return decoded
}
