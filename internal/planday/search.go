package planday

import (
	"slices"
	"strings"
	"unicode"

	"planday-connect/internal/text"
)

// maxShortWordLength bounds the words, such as "in" and "out", that are part of too many others.
const maxShortWordLength = 3

// SearchOperations returns the operations that match every word of query. A word may be a method,
// a scope, all or part of a path or URL, or an ordinary word. An empty query matches them all.
func SearchOperations(query string) []Operation {
	words := strings.FieldsFunc(strings.ToLower(query), text.IsBlank)
	return slices.DeleteFunc(Operations(), func(operation Operation) bool {
		return slices.ContainsFunc(words, func(word string) bool { return !operation.matchesWord(word) })
	})
}

// SearchScopes returns the scopes of the operations that match query, in the order of the catalogue.
func SearchScopes(query string) []string {
	var found []string
	for _, operation := range SearchOperations(query) {
		found = append(found, operation.PlannedScopes()...)
	}
	return slices.DeleteFunc(ScopeNames(), func(name string) bool { return !slices.Contains(found, name) })
}

func (o Operation) matchesWord(word string) bool {
	switch {
	case IsMethod(word):
		return strings.EqualFold(word, o.Method)
	case strings.Contains(word, "/"):
		return o.matchesPartOfPath(word)
	case strings.Contains(word, ":"):
		return slices.ContainsFunc(o.relatedScopes(), func(scope string) bool { return strings.HasPrefix(scope, word) })
	default:
		return containsWord(o.searchText(), word)
	}
}

// matchesPartOfPath looks for a run of segments. The last may be unfinished, as it is while someone types.
func (o Operation) matchesPartOfPath(target string) bool {
	wanted := pathSegments(NewCall("", target).Path)
	if len(wanted) == 0 {
		return true
	}
	template := pathSegments(o.Path)
	last := len(wanted) - 1

	for start := range len(template) - last {
		run := template[start : start+len(wanted)]
		isLastID := isPlaceholder(run[last]) && isID(wanted[last])
		isLastBegun := strings.HasPrefix(strings.ToLower(run[last]), wanted[last])
		endsWell := isLastID || isLastBegun
		if endsWell && slices.EqualFunc(run[:last], wanted[:last], matchesSegment) {
			return true
		}
	}
	return false
}

// relatedScopes returns the planned scopes, and those of the special fields.
func (o Operation) relatedScopes() []string {
	scopes := o.PlannedScopes()
	if o.TakesSpecial {
		for _, field := range SpecialFields {
			scopes = append(scopes, field.Scope)
		}
	}
	return scopes
}

func (o Operation) searchText() string {
	parts := []string{o.Path, o.API, o.Description, synonyms(o.API)}
	if o.TakesSpecial {
		parts = append(parts, "special social security number")
	}
	return strings.ToLower(strings.Join(slices.Concat(parts, o.relatedScopes()), " "))
}

// synonyms are what people call an API's subject, where Planday calls it something else.
func synonyms(api string) string {
	switch api {
	case "Scheduling":
		return "rota roster"
	case "Punch clock":
		return "attendance timesheet"
	case "Absence":
		return "holiday vacation leave"
	default:
		return ""
	}
}

// containsWord finds a long word anywhere and in the singular, and a short one only at the start of a word.
func containsWord(s, word string) bool {
	if len(word) > maxShortWordLength {
		return strings.Contains(s, strings.TrimSuffix(word, "s"))
	}
	words := strings.FieldsFunc(s, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return slices.ContainsFunc(words, func(other string) bool { return strings.HasPrefix(other, word) })
}
