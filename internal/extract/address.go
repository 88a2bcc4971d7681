package extract

import (
	"net/url"
	"strings"
	"unicode/utf8"

	"planday-connect/internal/ordered"
	"planday-connect/internal/text"
)

const maxAddressLength = 2048 // Without its query.

// readQuery reads an address, from the question mark or hash before its first parameter.
func readQuery(s *scanner, i int) int {
	if !isAnyOf(s.text[i], "?#") {
		return i
	}
	start := skip(s.text, i+1, func(b byte) bool { return b == '&' })
	nameEnd := skip(s.text, start, isNameByte)
	if !isAnyOf(s.at(nameEnd), "=&\n") {
		return i
	}
	if end := s.readParameters(start, s.addressBefore(i), s.text[i] == '?'); end > start {
		return end
	}
	return i
}

// readForm reads parameters that follow no address. One alone is left to readField.
func readForm(s *scanner, i int) int {
	nameEnd := i + len(s.word)
	if s.at(nameEnd) != '=' || i < s.queryEnd {
		return i
	}
	valueEnd := skip(s.text, nameEnd+1, func(b byte) bool { return isAddressByte(b) && !isAnyOf(b, "&?=") })
	isLabel := s.at(valueEnd) == '=' && canonicalName(s.text[nameEnd+1:valueEnd]) != "" // As in body=code=...
	if isLabel || (s.at(skip(s.text, valueEnd, isPadding)) != '&' && canonicalName(s.word) == "") {
		return i
	}
	query, end := s.queryAt(i)
	s.spend(end - i)
	if s.at(valueEnd) == '?' || !strings.Contains(query, "&") {
		return i
	}
	return s.readParameters(i, "", false)
}

// readParameters returns the end of the parameters at start if they are OAuth's, or else start.
func (s *scanner) readParameters(start int, address string, isQuery bool) int {
	query, end := s.queryAt(start)
	s.spend(end - start)
	if leadsToAddress(query) {
		return start
	}

	query, fragment, _ := strings.Cut(query, "#")
	params, isLegacy := parseForm(query)
	s.rememberSecrets(params)
	item := recogniseQuery(params, address, isQuery)
	if item.Kind == Unknown {
		s.queryEnd = max(s.queryEnd, end-len(fragment))
		return start
	}
	if s.openReturnAddress(item, start, end) {
		return end
	}

	if isLegacy {
		item.Layers = []string{Windows1252}
	}
	s.add(item, start, end, s.wrapping(start, end))
	if item.Uncertain { // Something better may be inside it.
		s.queryEnd = max(s.queryEnd, end)
		return start
	}
	return end
}

// openReturnAddress prefers the request in a sign-in page's ReturnUrl to the bits of it that the page repeats.
func (s *scanner) openReturnAddress(outer Item, start, end int) bool {
	if outer.Kind != AuthorizeRequest || outer.Fields.Has("response_type") {
		return false
	}
	for _, param := range outer.Fields {
		if strings.Contains(param.Text(), "response_type=") && s.open(param.Text(), start, end, PercentEncoding) {
			return true
		}
	}
	return false
}

// leadsToAddress reports whether query holds an address that was not encoded, to which OAuth's parameters belong.
func leadsToAddress(query string) bool {
	for param := range strings.SplitSeq(query, "&") {
		name, value, _ := strings.Cut(param, "=")
		if canonicalName(name) != "" {
			return false
		}
		if containsAny(value, "?", "%3F", "%3f") && strings.Contains(value, "=") {
			return true
		}
	}
	return false
}

// parseForm is ordered.ParseForm for a form whose escapes may stand for the bytes of a legacy code page.
func parseForm(query string) (params ordered.Object, isLegacy bool) {
	for param := range strings.SplitSeq(query, "&") {
		name, value, _ := strings.Cut(param, "=")
		if decoded, _ := url.QueryUnescape(value); !utf8.ValidString(decoded) {
			param = name + "=" + url.QueryEscape(text.FromWindows1252(decoded))
			isLegacy = true
		}
		params = append(params, ordered.ParseForm(param)...)
	}
	return params, isLegacy
}

// addressBefore returns the address whose query starts at i, without a label that is glued to it.
func (s *scanner) addressBefore(i int) string {
	start := skipBack(s.text, i, maxAddressLength, isPathByte)

	// A path may end in a parameter of its own, as in /cb;jsessionid=...
	if s.at(start-1) == '=' {
		name := skipBack(s.text, start-1, maxNameLength, isWordByte)
		if s.at(name-1) == ';' && !strings.Contains(s.text[start:i], "/") {
			i = name - 1
			start = skipBack(s.text, i, maxAddressLength, isPathByte)
		}
	}
	return s.text[start:i]
}

func isNameByte(b byte) bool { return isWordByte(b) || isAnyOf(b, ".%[]") }

func isPathByte(b byte) bool { return isAddressByte(b) && !isAnyOf(b, "=([,'?&|*") }

func isAddressByte(b byte) bool { return b > ' ' && !isAnyOf(b, "\"<>`\\") }

func isPadding(b byte) bool { return b == '=' }
