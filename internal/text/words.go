package text

import (
	"fmt"
	"strings"
)

// Count writes "1 scope" or "2 scopes".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Sentence turns an error-style message into a sentence for a screen or a page.
func Sentence(s string) string {
	if s == "" {
		return s
	}
	// A first word such as id_token or employee:read is a name and keeps its case.
	firstWord, _, _ := strings.Cut(s, " ")
	if IsAlphanumericOr(firstWord, "',") {
		s = strings.ToUpper(s[:1]) + s[1:]
	}
	unquoted := strings.TrimSuffix(s, `"`) // A quotation may bring its own full stop.
	if !strings.HasSuffix(unquoted, ".") && !strings.HasSuffix(unquoted, "?") {
		s += "."
	}
	return s
}
