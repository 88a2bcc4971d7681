package text

import (
	"encoding/binary"
	"encoding/json"
	"os/exec"
	"strings"
	"testing"
	"time"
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

func TestDecodeReadsEveryUnicodeForm(t *testing.T) {
	const want = "name: Café 😀\n"
	windows := strings.ReplaceAll(want, "\n", "\r\n")
	var utf32 []byte
	for _, r := range "\ufeff" + want {
		utf32 = binary.LittleEndian.AppendUint32(utf32, uint32(r))
	}
	for name, data := range map[string][]byte{
		"plain":            []byte(want),
		"mark and CRLF":    []byte("\ufeff" + windows),
		"ctrl+z":           []byte(windows + "\x1a"),
		"UTF-16LE":         utf16Bytes("\ufeff"+windows, binary.LittleEndian),
		"UTF-16BE":         utf16Bytes("\ufeff"+windows, binary.BigEndian),
		"UTF-16LE no mark": utf16Bytes(want, binary.LittleEndian),
		"UTF-16BE no mark": utf16Bytes(want, binary.BigEndian),
		"UTF-32":           utf32,
	} {
		assert.Equal(t, want, Decode(data), name)
	}
}

func TestReadStopsAtTheLimit(t *testing.T) {
	got, err := Read(strings.NewReader(strings.Repeat("a", MaxSize)))
	require.NoError(t, err)
	assert.Len(t, got, MaxSize)
	_, err = Read(strings.NewReader(strings.Repeat("a", MaxSize+1)))
	assert.ErrorIs(t, err, ErrTooLarge)
}

func TestSafeSpellsOutWhatATerminalWouldActOn(t *testing.T) {
	assert.Equal(t, `<b>x</b>\x1b[2J\x0a\u009b\u202e\xe9 日本`, Safe("<b>x</b>\x1b[2J\n\u009b\u202e\xe9 日本"))
	assert.Equal(t, "a\n    b\\x07", SafeLines("a\r\n\tb\a"))
	assert.Equal(t, `Caf\u00e9 \ud83d\ude00`, ASCII("Café 😀"))
}

func TestJSONKeepsItsValue(t *testing.T) {
	const value = "a\u009b\u202e\x1b<é>"
	doc, err := JSON(value)
	require.NoError(t, err)
	assert.Equal(t, `"a\u009b\u202e\u001b<é>"`+"\n", doc)
	var back string
	require.NoError(t, json.Unmarshal([]byte(doc), &back))
	assert.Equal(t, value, back)
}

func TestShellQuotingSurvivesAShell(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no sh")
	}
	for _, word := range []string{"", "plain", "it's", "$(echo no) `echo no` \\ \" *", "a\nb"} {
		out, err := exec.Command("sh", "-c", "printf %s "+ShellQuote(word)).Output()
		require.NoError(t, err)
		assert.Equal(t, word, string(out))
	}
}

func TestUnwrap(t *testing.T) {
	assert.Equal(t, "abcdef", JoinWrapped(" \u201cabc\r\n  de\u200bf\u201d\u00a0"))
}

func TestWords(t *testing.T) {
	now := time.Unix(1_800_000_000, 0)
	assert.Equal(t, "in 59 min", Relative(now.Add(3599*time.Second), now))
	assert.Equal(t, "3 h 5 min ago", Relative(now.Add(-185*time.Minute), now))
	assert.Equal(t, "in centuries", Relative(now.AddDate(5000, 0, 0), now))
	assert.Equal(t, "59:59", Countdown(3599*time.Second))
	assert.Equal(t, "0:00", Countdown(-time.Second))
	assert.Equal(t, "The port is taken.", Sentence("the port is taken"))
	assert.Equal(t, "id_token is missing.", Sentence("id_token is missing"))
	assert.Equal(t, "shift:read", Nearest("Shifts:read", []string{"skill:read", "shift:read"}))
	assert.Empty(t, Nearest("banana", []string{"shift:read"}))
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
