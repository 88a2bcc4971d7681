// Package golden holds a picture of every screen, and the test that keeps them true.
// After a deliberate change, run `go test ./golden -update` and read the diff.
package golden

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/store"
	"planday-connect/internal/testkit/wizard"
)

var update = flag.Bool("update", false, "rewrite the golden files")

var sizes = [][2]int{{80, 24}, {120, 40}}

func fileFor(name string, size [2]int) string {
	return fmt.Sprintf("%dx%d/%s.golden", size[0], size[1], name)
}

func TestScreens(t *testing.T) {
	for name, reach := range screens {
		for _, size := range sizes {
			file := fileFor(name, size)
			t.Run(file, func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) {
					d := reach(t)
					defer d.Stop()
					d.Resize(size[0], size[1])
					assert.Empty(t, d.Overflow())
					compare(t, file, d)
				})
			})
		}
	}
}

func compare(t *testing.T, file string, d *wizard.Driver) {
	var got strings.Builder
	for line := range strings.SplitSeq(strings.ReplaceAll(d.Screen(), store.KeyringName(), "Secret Service"), "\n") {
		got.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	if *update {
		require.NoError(t, os.MkdirAll(filepath.Dir(file), 0o755))
		require.NoError(t, os.WriteFile(file, []byte(got.String()), 0o644))
	}
	want, err := os.ReadFile(file)
	require.NoError(t, err)
	assert.Equal(t, string(want), got.String())
}

func TestNoFileIsLeftOver(t *testing.T) {
	files, err := filepath.Glob("*/*.golden")
	require.NoError(t, err)
	for _, file := range files {
		assert.Contains(t, screens, strings.TrimSuffix(filepath.Base(file), ".golden"))
	}
}
