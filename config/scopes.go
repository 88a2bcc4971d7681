package config

import (
	"net/url"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// ParseScopes reads lists of scopes as people copy them: separated by spaces,
// commas or lines, in a JSON array, or still encoded as in a URL.
func ParseScopes(lists ...string) ([]string, error) {
	var scopes []string
	for _, list := range lists {
		for _, scope := range splitScopes(list) {
			if !isValidScope(scope) {
				return nil, diagnose.Usagef("%s is not a valid scope name", text.Quote(scope)).
					WithHint("run `planday-connect scopes` to list the scopes")
			}
			if !slices.Contains(scopes, scope) {
				scopes = append(scopes, scope)
			}
		}
	}
	return scopes, nil
}

// splitScopes returns the words of one list, without its punctuation.
func splitScopes(list string) []string {
	list = strings.TrimPrefix(text.Trim(list), "scope=")
	if decoded, err := url.QueryUnescape(list); err == nil {
		list = decoded
	}

	const bullet = "-"
	var words []string
	for _, field := range strings.FieldsFunc(list, isScopeSeparator) {
		word := text.Trim(field)
		if word != "" && word != bullet {
			words = append(words, word)
		}
	}
	return words
}

func isScopeSeparator(r rune) bool {
	return text.IsBlank(r) || strings.ContainsRune(",;[]", r)
}

// isValidScope follows RFC 6749, section 3.3.
func isValidScope(scope string) bool {
	return text.IsVisibleASCII(scope) && !strings.ContainsAny(scope, `"\`)
}
