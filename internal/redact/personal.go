package redact

import (
	"net/url"
	"strings"
)

// Message hides what may be personal in a message that is to be sent to someone else: whatever
// it quotes, the values in a query, and e-mail addresses. Messages quote all their foreign text.
func Message(message string) string {
	words := strings.Split(hideQuoted(message), " ")
	for i, word := range words {
		trimmed := strings.TrimRight(word, ".,;:)`'")
		isEmail := strings.Index(word, "@") > 0 || strings.Contains(word, "%40")
		hasQuery := strings.ContainsAny(trimmed, "?#") && strings.ContainsAny(trimmed, "/=")
		switch {
		case hasQuery:
			words[i] = Address(trimmed) + word[len(trimmed):]
		case isEmail:
			words[i] = Hidden + word[len(trimmed):]
		}
	}
	return strings.Join(words, " ")
}

// hideQuoted hides from the first quote to the last, since quoted text may hold quotes of its own.
func hideQuoted(message string) string {
	first := strings.IndexByte(message, '"')
	if first < 0 {
		return message
	}
	last := strings.LastIndexByte(message, '"')
	var rest string
	if isClosed := last > first && message[last-1] != '\\'; isClosed {
		rest = message[last+1:]
	}
	return message[:first] + `"` + Hidden + `"` + rest
}

// Address hides the values in an address's query, all but an OAuth error code, and its fragment.
func Address(address string) string {
	address, _, hasFragment := strings.Cut(address, "#")
	address, query, hasQuery := strings.Cut(address, "?")
	if hasQuery {
		address += "?" + Form(query, func(name, value string) bool { return name == "error" && IsErrorCode(value) })
	}
	if hasFragment {
		address += "#" + Hidden
	}
	return address
}

// Form hides each value of a query or a form unless keep returns true for it.
func Form(form string, keep func(name, value string) bool) string {
	params := strings.Split(form, "&")
	for i, param := range params {
		name, value, hasValue := strings.Cut(param, "=")
		decodedName, _ := url.QueryUnescape(name) // Empty, and so no name, if it is malformed.
		switch {
		case !hasValue || !IsIdentifier(decodedName):
			params[i] = Hidden
		case !keep(name, value):
			params[i] = name + "=" + Hidden
		}
	}
	return strings.Join(params, "&")
}

// IsIdentifier reports whether s looks like the name of a parameter or a field, rather than like data.
func IsIdentifier(s string) bool {
	isIdentifierByte := func(b byte) bool { return isAlphanumeric(b) || isAnyOf(b, "_-") }
	return isLetter(byteAt(s, 0)) && skipWhile(s, 0, isIdentifierByte) == len(s) && isIdentifierLike(s)
}

// IsErrorCode reports whether s is written like an OAuth error code, and not like free text.
func IsErrorCode(s string) bool {
	return IsIdentifier(s) && skipWhile(s, 0, func(b byte) bool { return !isDigit(b) }) == len(s)
}
