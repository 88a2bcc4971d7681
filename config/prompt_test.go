package config

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPrompt(t *testing.T) {
	parse := func(prompt string) (Settings, error) {
		return Settings{Prompt: prompt, Timeout: time.Minute}.WithEnv(func(string) string { return "" })
	}
	for given, want := range map[string]string{"": "", "none": "none", "login, consent": "login consent"} {
		s, err := parse(given)
		require.NoError(t, err)
		assert.Equal(t, want, s.Prompt)
	}
	for given, want := range map[string]string{
		"select-account": `"select-account" is not a prompt`,
		"login&x=\x1b":   `"login&x=\x1b" is not a prompt`,
		"none login":     "cannot be combined",
	} {
		_, err := parse(given)
		assert.ErrorContains(t, err, want)
	}
}
