package text

import (
	"bytes"
	"encoding/binary"
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// The byte-order marks.
const (
	utf8Mark    = "\ufeff"
	utf16LEMark = "\xff\xfe"
	utf16BEMark = "\xfe\xff"
	utf32LEMark = "\xff\xfe\x00\x00"
	utf32BEMark = "\x00\x00\xfe\xff"
)

// Decode turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, into UTF-8
// with LF line ends. Bytes in a legacy code page are left as they are: which page
// they belong to cannot be known, so the caller must say so instead of guessing.
func Decode(data []byte) string {
	s := toUTF8(data)
	s = strings.TrimLeft(s, utf8Mark)
	s = strings.TrimRight(s, "\x1a\x00") // Old Windows tools end a file with ctrl+z.
	for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
		s = strings.ReplaceAll(s, lineEnd, "\n")
	}
	return s
}

func toUTF8(data []byte) string {
	wide, name := wideEncoding(data)
	if name == "" {
		return string(data)
	}
	// A shell may have added one byte, as a line end. These decoders replace what they cannot read, and never fail.
	decoded, _ := wide.NewDecoder().Bytes(data[:len(data)-len(data)%2])
	return string(decoded)
}

// wideEncoding recognises UTF-16 and UTF-32 by the start of a text. For any other, the name is empty.
func wideEncoding(head []byte) (wide encoding.Encoding, name string) {
	switch {
	// UTF-32's mark starts with UTF-16's, so it comes first.
	case bytes.HasPrefix(head, []byte(utf32LEMark)), bytes.HasPrefix(head, []byte(utf32BEMark)):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case bytes.HasPrefix(head, []byte(utf16LEMark)), looksLikeUTF16(head, binary.LittleEndian):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case bytes.HasPrefix(head, []byte(utf16BEMark)), looksLikeUTF16(head, binary.BigEndian):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	default:
		return encoding.Nop, ""
	}
}

// looksLikeUTF16 recognises UTF-16 with no mark by the zero high bytes of its first two characters.
func looksLikeUTF16(data []byte, order binary.ByteOrder) bool {
	if len(data) < 4 {
		return false
	}
	first := order.Uint16(data)
	second := order.Uint16(data[2:])
	return first != 0 && first <= math.MaxUint8 && second <= math.MaxUint8
}

// FromWindows1252 reads each byte that is not UTF-8 as Windows-1252. That is a guess, so the caller must say so.
func FromWindows1252(s string) string {
	var out strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(s[0])
		}
		out.WriteRune(r)
		s = s[size:]
	}
	return out.String()
}
