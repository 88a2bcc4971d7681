package text

import (
	"encoding/json"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSafeSpellsOutWhatATerminalWouldActOn(t *testing.T) {
	assert.Equal(t, `<b>x</b>\x1b[2J\x0a\u009b\u202e\xe9 日本`, Safe("<b>x</b>\x1b[2J\n\u009b\u202e\xe9 日本"))
	assert.Equal(t, "a\n    b\\x07", SafeLines("a\r\n\tb\a"))
	assert.Equal(t, `Caf\u00e9 \ud83d\ude00`, ASCII("Café 😀"))
}

func TestJSONKeepsItsValue(t *testing.T) {
	const value = "a\u009b\u202e\x1b<é>"
	doc, err := JSON(value)
	require.NoError(t, err)
	assert.Equal(t, `"a\u009b\u202e\u001b<é>"`+"\n", doc)

	var back string
	require.NoError(t, json.Unmarshal([]byte(doc), &back))
	assert.Equal(t, value, back)
}

func TestShellQuotingSurvivesAShell(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no sh")
	}
	tests := []struct {
		name string
		word string
	}{
		{name: "empty", word: ""},
		{name: "plain", word: "plain"},
		{name: "apostrophe", word: "it's"},
		{name: "expansions", word: "$(echo no) `echo no` \\ \" *"},
		{name: "line break", word: "a\nb"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			out, err := exec.Command("sh", "-c", "printf %s "+ShellQuote(tt.word)).Output()
			require.NoError(t, err)
			assert.Equal(t, tt.word, string(out))
		})
	}
}
