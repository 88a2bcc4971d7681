package text

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode"
	"unicode/utf16"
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
	switch {
	case bytes.HasPrefix(data, []byte(utf32LEMark)): // It starts with UTF-16's mark, so it comes first.
		return fromUTF32(data, binary.LittleEndian)
	case bytes.HasPrefix(data, []byte(utf32BEMark)):
		return fromUTF32(data, binary.BigEndian)
	case bytes.HasPrefix(data, []byte(utf16LEMark)), looksLikeUTF16(data, binary.LittleEndian):
		return fromUTF16(data, binary.LittleEndian)
	case bytes.HasPrefix(data, []byte(utf16BEMark)), looksLikeUTF16(data, binary.BigEndian):
		return fromUTF16(data, binary.BigEndian)
	default:
		return string(data)
	}
}

// looksLikeUTF16 recognises UTF-16 with no mark by the zero high bytes of its first two characters.
func looksLikeUTF16(data []byte, order binary.ByteOrder) bool {
	if len(data) < 4 {
		return false
	}
	first := order.Uint16(data)
	second := order.Uint16(data[2:])
	return first != 0 && first <= unicode.MaxLatin1 && second <= unicode.MaxLatin1
}

func fromUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

func fromUTF32(data []byte, order binary.ByteOrder) string {
	runes := make([]rune, len(data)/4)
	for i := range runes {
		runes[i] = rune(order.Uint32(data[4*i:]))
	}
	return string(runes)
}
