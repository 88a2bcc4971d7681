package ordered

import (
	"net/url"
	"strings"
)

// ParseForm reads a query string, decoding it once and keeping order and repeats.
// A value that is not validly encoded is kept as it stands.
func ParseForm(query string) Object {
	var form Object
	for pair := range strings.SplitSeq(query, "&") {
		name, value, ok := strings.Cut(pair, "=")
		if ok {
			form = append(form, StringMember(unescapeIfValid(name), unescapeIfValid(value)))
		}
	}
	return form
}

func unescapeIfValid(s string) string {
	unescaped, err := url.QueryUnescape(s)
	if err != nil {
		return s
	}
	return unescaped
}

// Query returns the parameters of a pasted URL or bare query string.
func Query(s string) Object {
	// An address copied from HTML source has its ampersands escaped.
	s = strings.ReplaceAll(s, "&amp;", "&")
	s, fragment, _ := strings.Cut(s, "#")

	// A question mark after an ampersand is part of a value in a bare query string.
	address, query, hasQuery := strings.Cut(s, "?")
	if hasQuery && !strings.Contains(address, "&") {
		return ParseForm(query)
	}

	isURLWithoutQuery := strings.Contains(s, "://") && !strings.Contains(s, "=")
	if isURLWithoutQuery {
		return ParseForm(fragment)
	}
	return ParseForm(s)
}
