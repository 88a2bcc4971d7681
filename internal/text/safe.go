// Package text reads what people type and save, and makes foreign text safe to show.
package text

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// active reports whether a terminal would act on r instead of drawing it.
func active(r rune) bool {
	return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == '\u2028' || r == '\u2029'
}

// Safe returns s as one line, with control characters and invalid bytes spelled out.
func Safe(s string) string {
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		switch {
		case r == utf8.RuneError && size == 1, r < utf8.RuneSelf && active(r):
			fmt.Fprintf(&out, `\x%02x`, s[0])
		case active(r):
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
	return escape(s, func(r rune) bool { return r > unicode.MaxASCII })
}

// SafeJSON escapes the characters that JSON allows raw but a terminal acts on.
// They can only occur inside strings, so the document's value does not change.
func SafeJSON(doc string) string {
	return escape(doc, func(r rune) bool { return r >= 0x7f && active(r) })
}

// JSON returns v as an indented document that is safe to print.
func JSON[T any](v T) (string, error) {
	var buf bytes.Buffer
	enc := json.NewEncoder(&buf)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", "  ")
	if err := enc.Encode(v); err != nil {
		return "", err
	}
	return SafeJSON(buf.String()), nil
}

func escape(s string, needs func(rune) bool) string {
	var out strings.Builder
	for _, r := range s {
		if !needs(r) {
			out.WriteRune(r)
			continue
		}
		for _, unit := range utf16.Encode([]rune{r}) {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	return out.String()
}

// Truncate shortens s to at most limit characters and marks the cut.
func Truncate(s string, limit int) string {
	if utf8.RuneCountInString(s) <= limit {
		return s
	}
	return string([]rune(s)[:max(limit-3, 0)]) + "..."
}

// Quote returns a short, safe, quoted form of s for a message.
func Quote(s string) string {
	return `"` + Safe(Truncate(s, 120)) + `"`
}

// ShellQuote quotes s as one word for a POSIX shell.
func ShellQuote(s string) string {
	if s != "" && IsAlphanumericOr(s, "-_./:@%+=,") {
		return s
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}

// IsAlphanumericOr reports whether s holds nothing but ASCII letters, digits and the extra characters.
func IsAlphanumericOr(s, extra string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool {
		alphanumeric := r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))
		return !alphanumeric && !strings.ContainsRune(extra, r)
	})
}

// IsVisibleASCII reports whether s is made of printable ASCII with no spaces,
// which is what may go into a header or a URL unchanged.
func IsVisibleASCII(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r <= ' ' || r > '~' })
}
