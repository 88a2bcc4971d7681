package text

import (
	"strings"
	"unicode/utf8"
)

const (
	ellipsis        = "..."
	maxQuotedLength = 120
)

// Truncate shortens s to at most limit characters and marks the cut.
func Truncate(s string, limit int) string {
	if utf8.RuneCountInString(s) <= limit {
		return s
	}
	kept := max(limit-len(ellipsis), 0)
	return string([]rune(s)[:kept]) + ellipsis
}

// Quote returns a short, safe, quoted form of s for a message.
func Quote(s string) string {
	return `"` + Safe(Truncate(s, maxQuotedLength)) + `"`
}

// ShellQuote quotes s as one word for a POSIX shell.
func ShellQuote(s string) string {
	if s != "" && IsAlphanumericOr(s, "-_./:@%+=,") {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}

// PowerShellQuote quotes s as one string for PowerShell, which takes curly quotes for straight ones.
func PowerShellQuote(s string) string {
	for _, quote := range []string{"'", "\u2018", "\u2019", "\u201a", "\u201b"} {
		s = strings.ReplaceAll(s, quote, quote+quote)
	}
	return "'" + s + "'"
}
