package qr

import (
	"bytes"
	"image/png"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/testkit"
)

func TestEveryDrawingDecodes(t *testing.T) {
	for _, length := range []int{50, 350, 880, 1700} {
		content := ("https://id.example.com/?" + strings.Repeat("scope=shift:read%20Ab_9-", 80))[:length]
		code, err := New(content)
		require.NoError(t, err)
		for _, cells := range []Cells{Blocks, Sextants} {
			for _, ink := range []Ink{Color256, OnDark, OnLight} {
				rows := code.Draw(cells, ink)
				width, height := code.Size(cells)
				require.Len(t, rows, height)
				require.Equal(t, width, ansi.StringWidth(rows[height-1]))
				got, err := testkit.ScanCells(strings.Join(rows, "\n"), ink == OnDark)
				require.NoError(t, err, "%d characters, %v, ink %d", length, cells, ink)
				assert.Equal(t, content, got)
			}
		}
		data, err := PNG(content)
		require.NoError(t, err)
		img, err := png.Decode(bytes.NewReader(data))
		require.NoError(t, err)
		got, err := testkit.ScanImage(img)
		require.NoError(t, err)
		assert.Equal(t, content, got)
	}
}
