package ui_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/snippet"
	"planday-connect/internal/testkit/wizard"
)

const replaceQuestion = "This folder has another planday.py. Replace it? (y/n)"

// onCodeTab runs test in an empty folder, on a wizard that shows Python's lines.
func onCodeTab(t *testing.T, test func(t *testing.T, d *wizard.Driver)) {
	t.Chdir(t.TempDir())
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		d.Visit(approve(t, d))
		d.Resize(300, 40) // So that a long path stays on one line.
		d.Press("6")
		test(t, d)
	})
}

func client(t *testing.T, language string) string {
	source, err := snippet.Client(language)
	require.NoError(t, err)
	return source
}

func contentOf(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

func TestTheCodeTabSavesEachClientAndSaysWhere(t *testing.T) {
	onCodeTab(t, func(t *testing.T, d *wizard.Driver) {
		for _, want := range []struct{ language, name string }{
			{"python", "planday.py"}, {"node", "planday.mjs"}, {"go", "planday/planday.go"},
		} {
			path, err := filepath.Abs(want.name)
			require.NoError(t, err)
			d.Press("f")
			assert.Contains(t, d.Screen(), "Saved as "+path)
			assert.Equal(t, client(t, want.language), contentOf(t, path))

			d.Press("f")
			assert.Contains(t, d.Screen(), "Saved as "+path, "the same file needs no question")
			d.Press("n")
		}
	})
}

func TestTheCodeTabAsksBeforeItReplacesAFile(t *testing.T) {
	onCodeTab(t, func(t *testing.T, d *wizard.Driver) {
		edited := client(t, "python") + "# The user's own line.\n"
		require.NoError(t, os.WriteFile("planday.py", []byte(edited), 0o600))
		for _, refusal := range []string{"n", "esc", "enter"} {
			d.Press("f")
			assert.Contains(t, d.Screen(), replaceQuestion)
			d.Press(refusal)
			assert.Equal(t, edited, contentOf(t, "planday.py"))
		}

		d.Press("f", "y")
		assert.Equal(t, client(t, "python"), contentOf(t, "planday.py"))
		assert.Contains(t, d.Screen(), "Saved as ")
	})
}

func TestTheCodeTabExplainsAFailedSave(t *testing.T) {
	onCodeTab(t, func(t *testing.T, d *wizard.Driver) {
		require.NoError(t, os.WriteFile("planday", []byte("a program"), 0o600)) // Where Go's folder should be.
		d.Press("n", "n", "f")
		assert.Regexp(t, `could not be saved: mkdir .*planday: .+ Press C to copy it instead`, d.Screen())
		assert.Equal(t, "a program", contentOf(t, "planday"))
	})
}

func TestTheCodeTabCopiesTheLinesOrTheFile(t *testing.T) {
	onCodeTab(t, func(t *testing.T, d *wizard.Driver) {
		d.Press("n", "r", "c", "C") // A refresh keeps the language.
		require.Len(t, d.Copies, 2)
		assert.Contains(t, d.Copies[0], `await portal.list("/hr/v1.0/employees")`)
		assert.Less(t, len(d.Copies[0]), 300)
		assert.Equal(t, client(t, "node"), d.Copies[1])
		assert.Regexp(t, `\b\d{3} lines copied`, d.Screen())

		d.Press("c")
		assert.Regexp(t, `\b\d lines copied`, d.Screen())
	})
}
