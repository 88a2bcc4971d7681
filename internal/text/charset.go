package text

import (
	"strings"
	"unicode"
)

// IsAlphanumericOr reports whether s holds nothing but ASCII letters, digits and the extra characters.
func IsAlphanumericOr(s, extra string) bool {
	for _, r := range s {
		if !isAlphanumeric(r) && !strings.ContainsRune(extra, r) {
			return false
		}
	}
	return true
}

func isAlphanumeric(r rune) bool {
	if r > unicode.MaxASCII {
		return false
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r)
}

// IsVisibleASCII reports whether s is made of printable ASCII with no spaces,
// which is what may go into a header or a URL unchanged.
func IsVisibleASCII(s string) bool {
	for _, r := range s {
		if r <= ' ' || r > '~' {
			return false
		}
	}
	return s != ""
}
