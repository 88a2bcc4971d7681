// Package golden holds a picture of every screen, and the test that keeps them true.
// After a deliberate change, run `go test ./golden -update` and read the diff.
package golden

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/machine"
	"planday-connect/internal/store"
	"planday-connect/internal/testkit"
	"planday-connect/internal/testkit/wizard"
)

var update = flag.Bool("update", false, "rewrite the golden files")

type size struct{ width, height int }

var sizes = []size{{80, 24}, {120, 40}}

func TestScreens(t *testing.T) {
	dir, err := os.Getwd()
	require.NoError(t, err)
	for name, reach := range screens {
		for _, size := range sizes {
			file := fmt.Sprintf("%dx%d/%s.golden", size.width, size.height, name)
			t.Run(file, func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) {
					d := reach(t)
					defer d.Stop()
					defer d.ReleaseAll()
					d.Resize(size.width, size.height)
					assert.Empty(t, d.Overflow())
					compare(t, filepath.Join(dir, file), d)
				})
			})
		}
	}
}

// normalize makes a screen the same on every system, and drops the spaces that an editor would.
func normalize(screen string) string {
	screen = strings.ReplaceAll(screen, store.KeyringName(), "Secret Service")
	var out strings.Builder
	for line := range strings.SplitSeq(screen, "\n") {
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return out.String()
}

func compare(t *testing.T, file string, d *wizard.Driver) {
	got := normalize(d.Screen())
	if *update {
		require.NoError(t, os.MkdirAll(filepath.Dir(file), 0o755))
		require.NoError(t, os.WriteFile(file, []byte(got), 0o644))
	}

	want, err := os.ReadFile(file)
	require.NoError(t, err)
	assert.Equal(t, string(want), got)
}

func TestNoFileIsLeftOver(t *testing.T) {
	files, err := filepath.Glob("*/*.golden")
	require.NoError(t, err)
	for _, file := range files {
		assert.Contains(t, screens, strings.TrimSuffix(filepath.Base(file), ".golden"))
	}
}

// pictures names a golden file for each state of the wizard.
var pictures = map[machine.State]string{
	machine.Connections:   "connections",
	machine.Checking:      "home-checking",
	machine.App:           "app",
	machine.Scopes:        "scopes",
	machine.CreateApp:     "new-app",
	machine.Preparing:     "authorize-preparing",
	machine.Authorize:     "authorize",
	machine.Paused:        "paused",
	machine.Touring:       "tour-clock-moves",
	machine.Tour:          "tour-sees",
	machine.Exchange:      "exchange",
	machine.SignInProblem: "problem-declined",
	machine.Token:         "token",
	machine.Importing:     "token-proving",
	machine.ImportProblem: "token-refused",
	machine.Result:        "result",
	machine.Busy:          "api-waiting",
	machine.CallProblem:   "problem-refresh",
	machine.Explain:       "explain",
	machine.Inspection:    "explain-response",
	machine.Viewer:        "inspect-token",
}

func TestEveryStateHasAGoldenFile(t *testing.T) {
	for _, state := range machine.States() {
		t.Run(string(state), func(t *testing.T) {
			require.NotNil(t, screens[pictures[state]], "name a screen for this state in pictures")
			synctest.Test(t, func(t *testing.T) {
				d := screens[pictures[state]](t)
				defer d.Stop()
				defer d.ReleaseAll()
				assert.Equal(t, state, d.State())
			})
		})
	}
}

func TestEveryTabOfTheResultHasAGoldenFile(t *testing.T) {
	files, err := filepath.Glob("120x40/*.golden")
	require.NoError(t, err)
	var shown []string
	for _, file := range files {
		screen, err := os.ReadFile(file)
		require.NoError(t, err)
		shown = append(shown, regexp.MustCompile(`\[[A-Z][\w ]*\]`).FindString(string(screen)))
	}

	result, err := os.ReadFile("120x40/result.golden")
	require.NoError(t, err)
	titles := regexp.MustCompile(`  +`).Split(strings.TrimSpace(strings.Split(string(result), "\n")[2]), -1)
	require.Contains(t, titles, "Flow")
	for _, title := range titles {
		chosen := "[" + strings.Trim(title, "[]") + "]"
		assert.Contains(t, shown, chosen, "add a screen that shows the tab %s", title)
	}
}

func TestTheGoldenFilesShowTheAuthorizeURLBesideItsOwnCode(t *testing.T) {
	cellsByFile := map[string]string{
		"80x24/authorize-two-scopes.golden":   "[\U0001FB00-\U0001FB3B]",
		"120x40/authorize-two-scopes.golden":  "▀",
		"120x40/authorize-four-scopes.golden": "▀",
	}
	for file, cells := range cellsByFile {
		screen, err := os.ReadFile(file)
		require.NoError(t, err)
		assert.Regexp(t, cells, string(screen), file)

		scanned, err := testkit.ScanCells(string(screen), true)
		require.NoError(t, err, file)
		assert.Regexp(t, "^"+wizard.Issuer+"/connect/authorize.*S256$", scanned, file)
		assert.Contains(t, wizard.JoinedText(string(screen)), scanned, file)
	}
}
