package redact

import (
	"html"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	maxDecodings    = 4 // An address in an address in JSON in JSON.
	maxEscapeLength = len("&#x0002F;")
	maxIndentLength = 80
)

// layer is a text after some rounds of decoding.
type layer struct {
	text    string
	origins []int32 // Where each byte, and then the end, was in the raw text. Nil in the raw text itself.
}

// layers returns text, and what each round of decoding makes of it. A plus may be
// a form's space or a part of a secret, so each round is also tried the first way.
func layers(text string) []layer {
	all := decodings(layer{text: text}, maxDecodings)
	for depth, l := range slices.Clone(all) {
		if strings.Contains(l.text, "+") {
			l.text = strings.ReplaceAll(l.text, "+", " ")
			all = append(all, decodings(l, maxDecodings-depth)...)
		}
	}
	return all
}

// decodings returns l, and the result of each round of decoding that changes it.
func decodings(l layer, maxRounds int) []layer {
	all := []layer{l}
	for len(all) <= maxRounds && hasEscape(l.text) {
		l = l.rewrite(decodeAt)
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

func hasEscape(text string) bool {
	for i := range len(text) {
		if !startsEscape(text[i]) {
			continue
		}
		if _, size := decodeAt(text[i:]); size > 0 {
			return true
		}
	}
	return false
}

func startsEscape(b byte) bool {
	return b == '%' || b == '\\' || b == '&' || b == '\x1b' || b >= utf8.RuneSelf
}

// decodeAt decodes the escape that s starts with, even if a line break runs through it.
func decodeAt(s string) (decoded string, size int) {
	if !startsEscape(s[0]) {
		return "", 0
	}
	if s[0] >= utf8.RuneSelf {
		return decodeTypography(s)
	}
	if s[0] == '\x1b' {
		return "", colourLength(s)
	}

	head := window(s, 0, maxEscapeLength)
	lineEnd := strings.IndexAny(head, "\r\n")
	if lineEnd < 0 {
		return decodeEscape(head)
	}
	gap := skipWhile(window(s, lineEnd, maxIndentLength), 0, isSpace)
	if s[:lineEnd] == `\` && isLetter(byteAt(s, lineEnd+gap)) {
		return "", 0 // A shell's line continuation.
	}
	decoded, size = decodeEscape(s[:lineEnd] + window(s, lineEnd+gap, maxEscapeLength))
	if size > lineEnd {
		size += gap
	}
	return decoded, size
}

func decodeEscape(s string) (decoded string, size int) {
	switch s[0] {
	case '%':
		return decodeHex(s, len("%"), 2)
	case '&':
		return decodeEntity(s)
	default:
		return decodeBackslash(s)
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

// colourLength returns the length of the terminal colour that s starts with, or zero.
func colourLength(s string) int {
	end := skipWhile(s, len("\x1b["), func(b byte) bool { return isDigit(b) || b == ';' })
	if byteAt(s, 1) != '[' || byteAt(s, end) != 'm' {
		return 0
	}
	return end + 1
}

// decodeTypography undoes what word processors and web pages do to copied text.
func decodeTypography(s string) (decoded string, size int) {
	r, size := utf8.DecodeRuneInString(s)
	switch {
	case r == '\u201c', r == '\u201d':
		return `"`, size
	case r == '\u2018', r == '\u2019':
		return "'", size
	case unicode.IsSpace(r):
		return " ", size
	case unicode.Is(unicode.Cf, r):
		return "", size
	default:
		return "", 0
	}
}
