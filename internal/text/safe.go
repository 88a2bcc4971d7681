// Package text reads what people type and save, and makes foreign text safe to show.
package text

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// isControl reports whether a terminal would act on r instead of drawing it.
func isControl(r rune) bool {
	const (
		lineSeparator      = '\u2028'
		paragraphSeparator = '\u2029'
	)
	return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == lineSeparator || r == paragraphSeparator
}

// Safe returns s as one line, with control characters and invalid bytes spelled out.
func Safe(s string) string {
	if utf8.ValidString(s) && !strings.ContainsFunc(s, isControl) {
		return s
	}

	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		isInvalidByte := r == utf8.RuneError && size == 1
		isASCIIControl := r <= unicode.MaxASCII && isControl(r)
		switch {
		case isInvalidByte, isASCIIControl:
			fmt.Fprintf(&out, `\x%02x`, s[0])
		case isControl(r):
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteString(s[:size])
		}
		s = s[size:]
	}
	return out.String()
}

// SafeLines is Safe for text whose line breaks and indentation matter.
func SafeLines(s string) string {
	lines := strings.Split(strings.ReplaceAll(s, "\t", "    "), "\n")
	for i, line := range lines {
		lines[i] = Safe(strings.TrimSuffix(line, "\r"))
	}
	return strings.Join(lines, "\n")
}

// ASCII spells out everything beyond ASCII, for terminals that do not read UTF-8.
func ASCII(s string) string {
	return escapeRunes(s, func(r rune) bool { return r > unicode.MaxASCII })
}

// escapeRunes writes the chosen characters as JSON would: \uXXXX, in UTF-16.
func escapeRunes(s string, needsEscape func(rune) bool) string {
	var out strings.Builder
	for _, r := range s {
		if !needsEscape(r) {
			out.WriteRune(r)
			continue
		}
		for _, unit := range utf16.Encode([]rune{r}) {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	return out.String()
}
