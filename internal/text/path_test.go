package text

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPathDoesAShellsPart(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	t.Chdir(t.TempDir())
	require.NoError(t, os.MkdirAll("~/literal", 0o700))

	inHome := filepath.Join(home, "my state")
	for given, want := range map[string]string{
		"":                 "",
		"~/my state":       inHome,
		`~/my\ state`:      inHome,
		`"~/my state"`:     inHome,
		"'~/my state'\r\n": inHome,
		"$HOME/my state":   inHome,
		"${HOME}":          home,
		`C:\state"`:        `C:\state`, // What cmd makes of "C:\state\".
		"~backup":          "~backup",
		"$HOMEWORK/a":      "$HOMEWORK/a",
		"Bob's/~/a":        "Bob's/~/a",
		"~/literal":        "~/literal",
	} {
		assert.Equal(t, want, Path(given), given)
	}
}
