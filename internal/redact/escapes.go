package redact

import (
	"html"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	maxDecodings    = 4 // An address in an address in JSON in JSON.
	maxEscapeLength = len("&#x0002F;")
)

// layer is a text after some rounds of decoding.
type layer struct {
	text    string
	origins []int32 // Where each byte, and then the end, was in the raw text. Nil in the raw text itself.
}

// layers returns text, and the result of each round of decoding that changes it.
func layers(text string) []layer {
	l := layer{text: text}
	all := []layer{l}
	for len(all) <= maxDecodings && strings.ContainsAny(l.text, `%\&`) {
		decoded := l.rewrite(decodeEscape)
		if decoded.text == l.text {
			break
		}
		l = decoded
		all = append(all, l)
	}
	return all
}

// raw returns where a span of the layer is in the raw text.
func (l layer) raw(s span) span {
	return span{l.origin(s.start), l.origin(s.end)}
}

func (l layer) origin(i int) int {
	if l.origins == nil {
		return i
	}
	return int(l.origins[i])
}

// rewrite returns the layer with replacements. A size of zero means that there is none at that place.
func (l layer) rewrite(replace func(rest string) (replacement string, size int)) layer {
	text := make([]byte, 0, len(l.text))
	origins := make([]int32, 0, len(l.text)+1)
	for i := 0; i < len(l.text); {
		replacement, size := replace(l.text[i:])
		if size == 0 {
			text = append(text, l.text[i])
			origins = append(origins, int32(l.origin(i)))
			i++
			continue
		}
		text = append(text, replacement...)
		for range len(replacement) {
			origins = append(origins, int32(l.origin(i)))
		}
		i += size
	}
	return layer{text: string(text), origins: append(origins, int32(l.origin(len(l.text))))}
}

// decodeEscape decodes the URL, HTML or JSON escape that s starts with. The size is zero if there is none.
func decodeEscape(s string) (decoded string, size int) {
	switch s[0] {
	case '%':
		return decodeHex(s, len("%"), 2)
	case '&':
		return decodeEntity(window(s, 0, maxEscapeLength))
	case '\\':
		return decodeBackslash(s)
	default:
		return "", 0
	}
}

func decodeBackslash(s string) (decoded string, size int) {
	switch byteAt(s, 1) {
	case 'u':
		return decodeHex(s, len(`\u`), 4)
	case 'x':
		return decodeHex(s, len(`\x`), 2)
	case 'n', 'r':
		return "\n", 2
	case 't':
		return "\t", 2
	case '"', '\'', '/', '\\':
		return s[1:2], 2
	default:
		return "", 0
	}
}

// decodeHex reads two digits as a byte, and four as a character.
func decodeHex(s string, prefix, digits int) (decoded string, size int) {
	hex := window(s, prefix, digits)
	n, err := strconv.ParseUint(hex, 16, 16)
	if err != nil || len(hex) < digits {
		return "", 0
	}
	if digits == 2 {
		return string([]byte{byte(n)}), prefix + digits
	}
	return string(rune(n)), prefix + digits
}

func decodeEntity(s string) (decoded string, size int) {
	entity := s[:strings.IndexByte(s, ';')+1]
	decoded = html.UnescapeString(entity)
	if utf8.RuneCountInString(decoded) != 1 {
		return "", 0
	}
	return decoded, len(entity)
}
