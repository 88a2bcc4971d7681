//go:build e2e && linux

package e2e

import (
	"bytes"
	"image/png"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/qr"
	"planday-connect/internal/testkit"
)

// The code is painted at a line height of 1.25, and read by another decoder than in its own tests.
func TestZbarReadsACodeWithGapsBetweenItsRows(t *testing.T) {
	t.Parallel()
	const gap = testkit.GlyphHeight / 4
	u := newUser(t)
	longest := "https://id.example.com/?" + strings.Repeat("scope=shift:read%20Ab_9-", 20)
	for _, length := range []int{50, 300, 350, 400} {
		code, err := qr.New(longest[:length])
		require.NoError(t, err)
		for _, cells := range []qr.Cells{qr.Blocks, qr.Sextants} {
			screen := strings.Join(code.Draw(cells, qr.Color256), "\n")
			for _, above := range []int{0, gap / 2, gap} {
				terminal := testkit.Terminal{Dark: true, Above: above, Below: gap - above}
				var picture bytes.Buffer
				require.NoError(t, png.Encode(&picture, terminal.Paint(screen)))
				u.writeFile("code.png", picture.String())

				scan := runCommand(u.command("zbarimg", "--quiet", "--raw", "-Sdisable", "-Sqrcode.enable", "code.png"))
				assert.Equal(t, longest[:length], strings.TrimSpace(scan.stdout), "%v, %+v", cells, terminal)
			}
		}
	}
}
