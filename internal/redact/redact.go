// Package redact hides secrets in what is shown. A value is shown if its name is known to be safe, or if
// it plainly is no secret. A secret that a Set knows is hidden wherever it recurs, even encoded or in pieces.
// The work is linear in the text.
package redact

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Hidden stands where a secret was.
const Hidden = "[hidden]"

// Placeholder describes a secret without giving any of it away.
func Placeholder(secret string) string {
	return fmt.Sprintf("[hidden, %d characters]", len(secret))
}

// Text is Set.Text with no secret known beforehand.
func Text(text string) string {
	return new(Set).Text(text)
}

// RandomWords hides every long word that is not written like an identifier, whatever stands before it.
// It is stricter than Text, for places where a token may have been pasted by mistake.
func RandomWords(text string) string {
	return hide(text, randomWords(text))
}

// span is the bytes of a text from start up to end.
type span struct {
	start int
	end   int
}

func (s span) of(text string) string { return text[s.start:s.end] }

func randomWords(text string) []span {
	var spans []span
	for i := 0; i < len(text); i++ {
		end := skipWhile(text, i, isTokenByte)
		if end-i >= minTokenLength && !isIdentifierLike(text[i:end]) {
			spans = append(spans, span{i, end})
		}
		i = end
	}
	return spans
}

// hide puts one Hidden in place of each run of spans that touch or overlap.
func hide(text string, spans []span) string {
	if len(spans) == 0 {
		return text
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.start, b.start) })

	var out strings.Builder
	done := 0
	for i, s := range spans {
		if i == 0 || s.start > done {
			out.WriteString(text[done:s.start])
			out.WriteString(Hidden)
		}
		done = max(done, s.end)
	}
	out.WriteString(text[done:])
	return out.String()
}
