package text

import (
	"strings"
	"unicode"
)

// quoteMarks are what people and programs put around a value: straight, curly and low quotes,
// backticks, angle brackets and guillemets.
const quoteMarks = "\"'`<>\u2018\u2019\u201c\u201d\u201e\u00ab\u00bb"

// IsBlank reports whether r is a space or one of the invisible characters that
// web pages and chat programs add to copied text.
func IsBlank(r rune) bool {
	return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)
}

// Trim removes the blanks, quotes and angle brackets that surround a copied value.
func Trim(s string) string {
	// A shell's "$(cat file)" drops the zero bytes of UTF-16 but keeps its mark.
	s = strings.TrimPrefix(s, utf16LEMark)
	s = strings.TrimPrefix(s, utf16BEMark)
	return strings.TrimFunc(s, func(r rune) bool {
		return IsBlank(r) || strings.ContainsRune(quoteMarks, r)
	})
}

// JoinWrapped is Trim for a value that cannot hold blanks, and so may have been wrapped over lines.
func JoinWrapped(s string) string {
	pieces := strings.FieldsFunc(s, IsBlank)
	return Trim(strings.Join(pieces, ""))
}
