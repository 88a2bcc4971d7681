// Package redact is the gate for what is shown. It finds secrets in raw text by their names and
// shapes, and hides them by value wherever they then turn up: encoded, wrapped, cut or glued to
// something else. Its work is linear in the text, and it compiles nothing.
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

// Text hides anything in text that is named or shaped like a secret, and every repeat of it.
func Text(text string) string {
	return new(Set).Text(text)
}

// RandomWords hides every word that could be a token. It is for text in which a token has no name.
func RandomWords(text string) string {
	return hide(text, randomWords(text))
}

// span is the bytes of a text from start up to end.
type span struct {
	start int
	end   int
}

func randomWords(text string) []span {
	var spans []span
	for i := 0; i < len(text); i++ {
		end := skipWhile(text, i, isTokenByte)
		if isRandom(text[i:end]) {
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
