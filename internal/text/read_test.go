package text

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func utf16Bytes(s string, order binary.AppendByteOrder) []byte {
	var data []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

func utf32Bytes(s string, order binary.AppendByteOrder) []byte {
	var data []byte
	for _, r := range s {
		data = order.AppendUint32(data, uint32(r))
	}
	return data
}

func TestDecodeReadsEveryUnicodeForm(t *testing.T) {
	const want = "name: Café 😀\n"
	withCRLF := strings.ReplaceAll(want, "\n", "\r\n")

	tests := []struct {
		name string
		data []byte
	}{
		{name: "plain", data: []byte(want)},
		{name: "mark and CRLF", data: []byte("\ufeff" + withCRLF)},
		{name: "ctrl+z", data: []byte(withCRLF + "\x1a")},
		{name: "UTF-16LE", data: utf16Bytes("\ufeff"+withCRLF, binary.LittleEndian)},
		{name: "UTF-16BE", data: utf16Bytes("\ufeff"+withCRLF, binary.BigEndian)},
		{name: "UTF-16LE no mark", data: utf16Bytes(want, binary.LittleEndian)},
		{name: "UTF-16BE no mark", data: utf16Bytes(want, binary.BigEndian)},
		{name: "UTF-32", data: utf32Bytes("\ufeff"+want, binary.LittleEndian)},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			assert.Equal(t, want, Decode(tt.data))
		})
	}
}

func TestReadStopsAtTheLimit(t *testing.T) {
	got, err := Read(strings.NewReader(strings.Repeat("a", MaxSize)))
	require.NoError(t, err)
	assert.Len(t, got, MaxSize)

	_, err = Read(strings.NewReader(strings.Repeat("a", MaxSize+1)))
	assert.ErrorIs(t, err, ErrTooLarge)
}

func TestJoinWrapped(t *testing.T) {
	assert.Equal(t, "abcdef", JoinWrapped(" \u201cabc\r\n  de\u200bf\u201d\u00a0"))
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00\r\x00"))
	f.Add([]byte("\x00\x00\xfe\xff\x00\x11\x00\x00"))
	f.Add([]byte("a\x1b[2J\xc2\x9b"))
	f.Fuzz(func(t *testing.T, data []byte) {
		shown := Safe(Decode(data))
		assert.True(t, utf8.ValidString(shown))
		assert.False(t, strings.ContainsFunc(shown, isControl))
	})
}
