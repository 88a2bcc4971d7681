package redact

import "strings"

func isLower(b byte) bool        { return b >= 'a' && b <= 'z' }
func isUpper(b byte) bool        { return b >= 'A' && b <= 'Z' }
func isDigit(b byte) bool        { return b >= '0' && b <= '9' }
func isLetter(b byte) bool       { return isLower(b) || isUpper(b) }
func isAlphanumeric(b byte) bool { return isLetter(b) || isDigit(b) }
func isBlank(b byte) bool        { return b == ' ' || b == '\t' }
func isSpace(b byte) bool        { return isBlank(b) || b == '\n' || b == '\r' }
func isQuote(b byte) bool        { return isAnyOf(b, "\"'`") }
func isWordByte(b byte) bool     { return isAlphanumeric(b) || isAnyOf(b, "_-.~+/") }
func isTokenByte(b byte) bool    { return isWordByte(b) || isAnyOf(b, "=%") }

func isAnyOf(b byte, set string) bool { return strings.IndexByte(set, b) >= 0 }

// byteAt returns s[i], or zero outside s.
func byteAt(s string, i int) byte {
	if i < 0 || i >= len(s) {
		return 0
	}
	return s[i]
}

// skipWhile returns the first index from i on whose byte does not match.
func skipWhile(s string, i int, matches func(byte) bool) int {
	for i < len(s) && matches(s[i]) {
		i++
	}
	return i
}

// skipUntil returns the first index from i on whose byte is a space or one of stops.
func skipUntil(s string, i int, stops string) int {
	return skipWhile(s, i, func(b byte) bool { return !isSpace(b) && !isAnyOf(b, stops) })
}

// window returns at most size bytes of s, from i on. Looking ahead only so far keeps the scan linear.
func window(s string, i, size int) string {
	return s[min(i, len(s)):min(i+size, len(s))]
}
