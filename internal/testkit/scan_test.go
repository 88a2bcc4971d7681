package testkit_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/qr"
	"planday-connect/internal/testkit"
)

var drawings = []struct {
	name  string
	cells qr.Cells
}{
	{"blocks", qr.Blocks},
	{"sextants", qr.Sextants},
}

// misleadingSeeds give URLs whose codes mislead ZXing's search for the corner marks.
var misleadingSeeds = []uint64{26, 29, 39, 41, 45, 52, 67}

func randomURL(seed uint64) string {
	const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"
	source := rand.New(rand.NewPCG(seed, 0))
	state := make([]byte, 300)
	for i := range state {
		state[i] = alphabet[source.IntN(len(alphabet))]
	}
	return "https://id.example.com/authorize?state=" + string(state)
}

func drawCode(t *testing.T, content string, cells qr.Cells) []string {
	t.Helper()
	code, err := qr.New(content)
	require.NoError(t, err)
	return code.Draw(cells, qr.OnDark)
}

func amongText(rows []string) string {
	return "Open this address:\n\n" + strings.Join(rows, "\n") + "\n" + strings.Repeat("Waiting. ", 12)
}

func TestScanCellsReadsCodesThatMisleadTheSearch(t *testing.T) {
	for _, drawing := range drawings {
		t.Run(drawing.name, func(t *testing.T) {
			for _, seed := range misleadingSeeds {
				want := randomURL(seed)
				rows := drawCode(t, want, drawing.cells)

				got, err := testkit.ScanCells(amongText(rows), true)
				require.NoError(t, err, "seed %d", seed)
				assert.Equal(t, want, got)
			}
		})
	}
}

func TestScanCellsRefusesACodeThatIsCutOff(t *testing.T) {
	for _, drawing := range drawings {
		t.Run(drawing.name, func(t *testing.T) {
			rows := drawCode(t, randomURL(misleadingSeeds[0]), drawing.cells)
			var withoutLeft, withoutRight []string
			for _, row := range rows {
				cells := []rune(row)
				withoutLeft = append(withoutLeft, string(cells[3:]))
				withoutRight = append(withoutRight, string(cells[:len(cells)-3]))
			}
			cuts := map[string][]string{
				"top":              rows[2:],
				"bottom":           rows[:len(rows)-2],
				"left":             withoutLeft,
				"right":            withoutRight,
				"bottom and right": withoutRight[:len(rows)-2],
				"all of it":        nil,
			}

			for side, rest := range cuts {
				_, err := testkit.ScanCells(amongText(rest), true)
				assert.Error(t, err, side)
			}
		})
	}
}
