package extract

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

func isDigit(b byte) bool        { return b >= '0' && b <= '9' }
func isLower(b byte) bool        { return b >= 'a' && b <= 'z' }
func isUpper(b byte) bool        { return b >= 'A' && b <= 'Z' }
func isLetter(b byte) bool       { return isLower(b) || isUpper(b) }
func isAlphanumeric(b byte) bool { return isLetter(b) || isDigit(b) }
func isWordByte(b byte) bool     { return isAlphanumeric(b) || b == '_' || b == '-' }
func isTokenByte(b byte) bool    { return isWordByte(b) || isAnyOf(b, ".=+/~") }
func isBlank(b byte) bool        { return b == ' ' || b == '\t' }
func isSpace(b byte) bool        { return isBlank(b) || b == '\n' || b == '\r' }
func isQuote(b byte) bool        { return b == '"' || b == '\'' }

func isAnyOf(b byte, set string) bool { return strings.IndexByte(set, b) >= 0 }

// byteAt returns s[i], or zero outside s.
func byteAt(s string, i int) byte {
	if i < 0 || i >= len(s) {
		return 0
	}
	return s[i]
}

// skip returns the first index from i on whose byte does not match.
func skip(s string, i int, matches func(byte) bool) int {
	for i < len(s) && matches(s[i]) {
		i++
	}
	return i
}

// skipBack returns where the run of matching bytes that ends at i starts, looking no further than limit bytes.
func skipBack(s string, i, limit int, matches func(byte) bool) int {
	floor := max(i-limit, 0)
	for i > floor && matches(s[i-1]) {
		i--
	}
	return i
}

func all(s string, matches func(byte) bool) bool { return skip(s, 0, matches) == len(s) }

// window returns at most size bytes of s, from i on. Looking ahead only so far keeps the scan linear.
func window(s string, i, size int) string {
	return s[min(i, len(s)):min(i+size, len(s))]
}

func containsAny(s string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(s, part) })
}

// lazyRegexp compiles a pattern on its first use, so that commands that inspect nothing do not pay for it.
func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
