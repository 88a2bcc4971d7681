package desktop

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestWhichTerminalsDrawSextants(t *testing.T) {
	for variables, want := range map[string]bool{
		"TERM=alacritty": true,
		"TERM=xterm-256color ALACRITTY_LOG=a.log":                   true,
		"TERM_PROGRAM=vscode TERM_PROGRAM_VERSION=1.108.0-insider":  true,
		"TERM_PROGRAM=vscode TERM_PROGRAM_VERSION=1.99.3":           false,
		"TERM_PROGRAM=vscode":                                       false,
		"TERM_PROGRAM=vscode VTE_VERSION=7006":                      false, // The editor was started from VTE.
		"TERM_PROGRAM=rio TERM_PROGRAM_VERSION=0.2.13":              true,
		"TERM_PROGRAM=rio TERM_PROGRAM_VERSION=0.2.9":               false,
		"TERM_PROGRAM=iTerm.app TERM_PROGRAM_VERSION=3.7.0beta2":    true,
		"TERM_PROGRAM=iTerm.app TERM_PROGRAM_VERSION=3.4.23":        false,
		"TERM_PROGRAM=Apple_Terminal TERM_PROGRAM_VERSION=455":      false,
		"LC_TERMINAL=iTerm2 LC_TERMINAL_VERSION=3.7.1":              true, // Over SSH.
		"LC_TERMINAL=iTerm2 LC_TERMINAL_VERSION=3.4.23":             false,
		"LC_TERMINAL=iTerm2 LC_TERMINAL_VERSION=3.4 WT_SESSION=1":   false,
		"LC_TERMINAL=iTerm2 LC_TERMINAL_VERSION=3.7 TERM_PROGRAM=A": false, // A was started from iTerm2.
		"KONSOLE_VERSION=230805":                                    true,
		"KONSOLE_VERSION=211203":                                    false,
	} {
		assert.Equal(t, want, Detect(env(strings.Fields(variables)...)).Sextants, variables)
	}
}

func TestADumbTerminalGetsNoReverseVideo(t *testing.T) {
	assert.True(t, Detect(env("COLORFGBG=0;15")).Light)
	assert.False(t, Detect(env("COLORFGBG=0;15", "TERM=dumb")).Light)
}
