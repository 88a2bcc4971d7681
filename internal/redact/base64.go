package redact

import (
	"strings"

	"planday-connect/internal/text"
)

const (
	minBase64Length = 16
	maxBase64Depth  = 8
	minWrapWidth    = 40
)

// encodedWord is Base64 that holds text.
type encodedWord struct {
	span    span // In the raw text.
	decoded string
}

// encodedWords returns the Base64 in a text's layers, once each. The parts of a JWT are left to readJWT.
func encodedWords(all []layer, depth int) []encodedWord {
	if depth >= maxBase64Depth {
		return nil
	}
	var words []encodedWord
	seen := map[span]bool{}
	for _, l := range all {
		for i := 0; i < len(l.text); i++ {
			word := span{i, skipWhile(l.text, i, isBase64Byte)}
			i = word.end
			if word.end-word.start < minBase64Length || isPartOfJWT(l.text, word) {
				continue
			}
			decoded, end, ok := decodeWord(l.text, word)
			if !ok {
				continue
			}
			i = end
			if raw := l.raw(span{word.start, end}); !seen[raw] {
				seen[raw] = true
				words = append(words, encodedWord{span: raw, decoded: decoded})
			}
		}
	}
	return words
}

// decodeWord decodes word, and the lines that it is wrapped over. It tries the start first, since most are not text.
func decodeWord(s string, word span) (decoded string, end int, ok bool) {
	if _, ok := text.DecodeBase64(window(s, word.start, minBase64Length)); !ok {
		return "", 0, false
	}

	lines := &scanner{text: s}
	var joined strings.Builder
	piece := word
	for {
		joined.WriteString(lines.slice(piece))
		start, hasNext := lines.nextLine(piece.end)
		isFull := piece.end-piece.start >= max(word.end-word.start, minWrapWidth)
		if !hasNext || !isFull {
			break
		}
		next := span{start, skipWhile(s, start, isBase64Byte)}
		if _, isText := text.DecodeBase64(lines.slice(piece) + lines.slice(next)); !isText {
			break
		}
		piece = next
	}
	decoded, ok = text.DecodeBase64(joined.String())
	return decoded, piece.end, ok
}

func isPartOfJWT(s string, word span) bool {
	hasDot := byteAt(s, word.start-1) == '.' || byteAt(s, word.end) == '.'
	return hasDot && window(s, word.start, len(jwtOpening)) == jwtOpening
}

func isBase64Byte(b byte) bool {
	return isAlphanumeric(b) || b == '+' || b == '/' || b == '-' || b == '_'
}
