package text

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"strings"
	"unicode"
	"unicode/utf16"
)

// MaxSize is the most that is read from a file, a paste or a server.
const MaxSize = 1 << 20

// ErrTooLarge is returned for input past Limit.
var ErrTooLarge = errors.New("it is larger than 1 MiB")

// Read returns at most Limit bytes of r, decoded as by Decode.
func Read(r io.Reader) (string, error) {
	data := bytes.NewBuffer(make([]byte, 0, 8<<10)) // Room for a profile in one read.
	if _, err := data.ReadFrom(io.LimitReader(r, MaxSize+1)); err != nil {
		return "", err
	}
	if data.Len() > MaxSize {
		return "", ErrTooLarge
	}
	return Decode(data.Bytes()), nil
}

// ReadFile is Read for a named file.
func ReadFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	return Read(file)
}

// Decode turns UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, into UTF-8
// with LF line ends. Bytes in a legacy code page are left as they are: which page
// they belong to cannot be known, so the caller must say so instead of guessing.
func Decode(data []byte) string {
	var s string
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe, 0, 0}):
		s = fromUTF32(data, binary.LittleEndian)
	case bytes.HasPrefix(data, []byte{0, 0, 0xfe, 0xff}):
		s = fromUTF32(data, binary.BigEndian)
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}), len(data) > 3 && data[0] != 0 && data[1] == 0 && data[3] == 0:
		s = fromUTF16(data, binary.LittleEndian)
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}), len(data) > 3 && data[0] == 0 && data[1] != 0 && data[2] == 0:
		s = fromUTF16(data, binary.BigEndian)
	default:
		s = string(data)
	}
	// Old Windows tools end a file with ctrl+z.
	s = strings.TrimRight(strings.TrimLeft(s, "\ufeff"), "\x1a\x00")
	for _, lineEnd := range []string{"\r\r\n", "\r\n", "\r"} {
		s = strings.ReplaceAll(s, lineEnd, "\n")
	}
	return s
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

// IsBlank reports whether r is a space or one of the invisible characters that
// web pages and chat programs add to copied text.
func IsBlank(r rune) bool {
	return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)
}

// Trim removes the blanks, quotes and angle brackets that surround a copied value.
func Trim(s string) string {
	// A shell's "$(cat file)" drops the zero bytes of UTF-16 but keeps its mark.
	s = strings.TrimPrefix(strings.TrimPrefix(s, "\xff\xfe"), "\xfe\xff")
	return strings.TrimFunc(s, func(r rune) bool {
		return IsBlank(r) || strings.ContainsRune("\"'`<>\u2018\u2019\u201c\u201d\u201e\u00ab\u00bb", r)
	})
}

// JoinWrapped is Trim for a value that cannot hold blanks, and so may have been wrapped over lines.
func JoinWrapped(s string) string {
	return Trim(strings.Join(strings.FieldsFunc(s, IsBlank), ""))
}
