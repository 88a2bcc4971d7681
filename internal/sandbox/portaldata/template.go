package portaldata

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

var placeholder = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\{[\w.+-]+\}`) })

// quotedText matches a string in a template, none of which has an escape.
var quotedText = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"`) })

// fill replaces the placeholders in a template. The string "{name}" becomes that name's value, of whatever type,
// and a placeholder among other text becomes its text. What is filled in is never read as a template itself.
func fill(template record, resolve func(name string) value) record {
	fillString := func(quoted string) string {
		if name, ok := wholePlaceholder(value(quoted)); ok {
			return string(resolve(name))
		}
		return string(encode(placeholder().ReplaceAllStringFunc(value(quoted).text(), func(match string) string {
			return resolve(strings.Trim(match, "{}")).text()
		})))
	}

	filled := slices.Clone(template)
	for i, f := range filled {
		if name, ok := wholePlaceholder(f.value); ok {
			filled[i].value = resolve(name)
		} else if strings.Contains(string(f.value[1:]), "{") {
			filled[i].value = value(quotedText().ReplaceAllStringFunc(string(f.value), fillString))
		}
	}
	return filled
}

func wholePlaceholder(v value) (name string, ok bool) {
	name, opens := strings.CutPrefix(string(v), `"{`)
	name, closes := strings.CutSuffix(name, `}"`)
	return name, opens && closes && !strings.Contains(name, "}")
}

// follow returns a field of a record. A dot leads into an object, or to the record that an ID refers to.
func (s *Store) follow(r record, path string) value {
	name, rest, isNested := strings.Cut(path, ".")
	if !isNested {
		return r.get(name)
	}
	if target := s.kinds[name].target(); target != nil {
		return s.follow(s.lookup(target, r.get(name)), rest)
	}
	return s.follow(r.get(name).object(), rest)
}
