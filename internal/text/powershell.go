package text

import "strings"

// PowerShellQuote quotes s as one string for PowerShell, which takes curly quotes for straight ones.
func PowerShellQuote(s string) string {
	for _, quote := range []string{"'", "\u2018", "\u2019", "\u201a", "\u201b"} {
		s = strings.ReplaceAll(s, quote, quote+quote)
	}
	return "'" + s + "'"
}
