package peel

import (
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"

	"planday-connect/internal/text"
	"planday-connect/internal/token"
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

// readForm reads several parameters that follow no address.
func readForm(s *scanner, i int) int {
	nameEnd := i + len(s.word)
	if s.at(nameEnd) != '=' || i < s.formEnd {
		return i
	}
	valueEnd := skip(s.text, nameEnd+1, func(b byte) bool { return isAddressByte(b) && !isAnyOf(b, "&?=") })
	isLabel := s.at(valueEnd) == '=' && canonicalName(s.text[nameEnd+1:valueEnd]) != "" // As in body=code=...
	valueEnd = skip(s.text, valueEnd, func(b byte) bool { return b == '=' })

	isOAuthName := canonicalName(s.word) != ""
	mayGoOn := isOAuthName && (isAnyOf(s.at(valueEnd), "\n<") || s.word == "scope")
	if isLabel || (s.at(valueEnd) != '&' && !mayGoOn) {
		return i
	}
	query, end := s.queryAt(i)
	if !strings.Contains(query, "&") {
		s.spend(end - i)
		return i
	}
	return s.readParameters(i, "", false)
}

// readLoneParameter reads a form of one parameter.
func readLoneParameter(s *scanner, i int) int {
	isTelling := slices.Contains([]string{"code", "state", "error", "errorId", "access_token", "client_id"}, s.word)
	if !isTelling || s.at(i+len(s.word)) != '=' || i < s.formEnd || isQuote(s.at(i+len(s.word)+1)) {
		return i
	}
	query, _ := s.queryAt(i)
	s.spend(len(query))
	item := recogniseQuery(token.ParseForm(query), "", false)
	item.Weak = item.Weak || item.Kind != ErrorReply
	s.learn(item.Fields)
	s.add(item, "")
	return i // Its value may be a token or hold an error.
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
	item := recogniseQuery(params, address, isQuery)
	if item.Kind == Unknown {
		s.formEnd = max(s.formEnd, end-len(fragment))
		return start
	}
	if s.openReturnAddress(item) {
		return end
	}

	if isLegacy {
		item.Peeled = []string{Windows1252}
	}
	s.learn(params)
	s.add(item, s.wrapping(start, end))
	if item.Weak { // Something better may be inside it.
		s.formEnd = max(s.formEnd, end)
		return start
	}
	return end
}

func (s *scanner) wrapping(start, end int) string {
	if strings.Contains(s.text[start:end], "\n") {
		return "line wrapping"
	}
	return ""
}

// openReturnAddress prefers the request in a sign-in page's ReturnUrl to the bits of it that the page repeats.
func (s *scanner) openReturnAddress(outer Item) bool {
	if outer.Kind != AuthorizeRequest || outer.Fields.Has("response_type") {
		return false
	}
	for _, param := range outer.Fields {
		if strings.Contains(param.Text(), "response_type=") && s.open(param.Text(), PercentEncoding) {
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

// parseForm is token.ParseForm for a form whose escapes may stand for the bytes of a legacy code page.
func parseForm(query string) (params token.Object, isLegacy bool) {
	if utf8.ValidString(unescapePercent(query)) {
		return token.ParseForm(query), false
	}
	for param := range strings.SplitSeq(query, "&") {
		name, value, _ := strings.Cut(param, "=")
		decoded := text.FromWindows1252(unescapePercent(strings.ReplaceAll(value, "+", " ")))
		params = append(params, token.ParseForm(name+"="+url.QueryEscape(decoded))...)
	}
	return params, true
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
