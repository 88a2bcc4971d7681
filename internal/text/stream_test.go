package text

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNewReaderAgreesWithDecode(t *testing.T) {
	for _, input := range []string{
		"", "a", "\ufeffa\r\nb\r\r\nc\rd\r\re\n\nf\x1a", "caf\xe9", "\xff\xfea\x00\r\x00\n\x00\xf8\x00",
		"\x00a\x00b", "\xff\xfe\x00\x00a\x00\x00\x00", "\x00\x00\xfe\xff\x00\x00\x00a",
	} {
		reader, _, err := NewReader(iotest.OneByteReader(strings.NewReader(input)))
		require.NoError(t, err)
		got, err := io.ReadAll(reader)
		require.NoError(t, err)
		assert.Equal(t, Decode([]byte(input)), string(got), "%q", input)
	}
}
