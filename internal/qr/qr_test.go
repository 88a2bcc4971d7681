package qr

import (
	"bytes"
	"image/png"
	"strconv"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/testkit"
)

// forEachLength runs test on addresses from a short link's length to that of one with every scope.
func forEachLength(t *testing.T, test func(t *testing.T, address string)) {
	longest := "https://id.example.com/?" + strings.Repeat("scope=shift:read%20Ab_9-", 80)
	for _, length := range []int{50, 350, 880, 1700} {
		t.Run(strconv.Itoa(length), func(t *testing.T) { test(t, longest[:length]) })
	}
}

func TestEveryDrawingDecodes(t *testing.T) {
	forEachLength(t, func(t *testing.T, address string) {
		code, err := New(address)
		require.NoError(t, err)

		for _, cells := range []Cells{Blocks, Sextants} {
			width, height := code.Size(cells)
			for _, ink := range []Ink{Color256, OnDark, OnLight} {
				rows := code.Draw(cells, ink)
				require.Len(t, rows, height)
				require.Equal(t, width, ansi.StringWidth(rows[height-1]))

				got, err := testkit.ScanCells(strings.Join(rows, "\n"), ink == OnDark)
				require.NoError(t, err, "%v, ink %d", cells, ink)
				assert.Equal(t, address, got)
			}
		}
	})
}

func TestTheImageDecodes(t *testing.T) {
	forEachLength(t, func(t *testing.T, address string) {
		data, err := PNG(address)
		require.NoError(t, err)
		img, err := png.Decode(bytes.NewReader(data))
		require.NoError(t, err)

		got, err := testkit.ScanImage(img)
		require.NoError(t, err)
		assert.Equal(t, address, got)
	})
}
