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

var longAddress = "https://id.example.com/?" + strings.Repeat("scope=shift:read%20Ab_9-", 80)

// forEachLength runs test on addresses from a short link's length to that of one with every scope.
func forEachLength(t *testing.T, test func(t *testing.T, address string)) {
	for _, length := range []int{50, 350, 880, 1700} {
		t.Run(strconv.Itoa(length), func(t *testing.T) { test(t, longAddress[:length]) })
	}
}

func TestEveryDrawingDecodesWithoutItsStyles(t *testing.T) {
	forEachLength(t, func(t *testing.T, address string) {
		code, err := New(address)
		require.NoError(t, err)

		for _, cells := range []Cells{Blocks, Sextants} {
			width, height := code.Size(cells)
			for _, ink := range []Ink{Color256, Color16, OnDark, OnLight} {
				rows := code.Draw(cells, ink)
				require.Len(t, rows, height)
				require.Equal(t, width, ansi.StringWidth(rows[height-1]))

				got, err := testkit.ScanCells(strings.Join(rows, "\n"), true)
				require.NoError(t, err, "%v, ink %d", cells, ink)
				assert.Equal(t, address, got)
			}
		}
	})
}

// At a line height of 1.25, the glyph may be at the top, in the middle or at the bottom of its row.
func TestGapsBetweenRowsDoNotStopAScan(t *testing.T) {
	const gap = testkit.GlyphHeight / 4
	drawings := []struct {
		cells  Cells
		length int
		inks   []Ink
	}{
		{Blocks, 50, []Ink{Color256, Color16, OnDark, OnLight}},
		{Blocks, 350, []Ink{Color256, Color16, OnDark, OnLight}},
		// ZXing misreads sextants that have no room to start at the top of a row. The e2e tests give those to zbar.
		{Sextants, 300, []Ink{Color256, Color16, OnDark, OnLight}},
		{Sextants, 400, []Ink{Color256, Color16}},
	}
	for _, drawing := range drawings {
		address := longAddress[:drawing.length]
		code, err := New(address)
		require.NoError(t, err)

		for _, ink := range drawing.inks {
			screen := strings.Join(code.Draw(drawing.cells, ink), "\n")
			for _, above := range []int{0, gap / 2, gap} {
				terminal := testkit.Terminal{Dark: ink != OnLight, Above: above, Below: gap - above}
				got, err := testkit.ScanImage(terminal.Paint(screen))
				assert.NoError(t, err, "%v, ink %d, %+v", drawing, ink, terminal)
				assert.Equal(t, address, got)
			}
		}
	}
}

func TestARowChangesStyleOnlyWhereItMust(t *testing.T) {
	row := []rune("██▀ ▄█")
	assert.Equal(t, "\x1b[97m\x1b[107m██\x1b[40m▀ ▄\x1b[107m█\x1b[0m", Color16.style().apply(row))
	assert.Equal(t, "\x1b[7m██▀ ▄█\x1b[0m", OnLight.style().apply(row))
	assert.Equal(t, "██▀ ▄█", OnDark.style().apply(row))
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
