//go:build unix

package desktop

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// install puts a shell script first on the path, and returns a function that reads what it wrote to "$0.got".
func install(t *testing.T, name, script string) (got func() string) {
	tool := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(tool, []byte("#!/bin/sh\n"+script+"\n"), 0o700))
	t.Setenv("PATH", filepath.Dir(tool)+":"+os.Getenv("PATH"))
	return func() string {
		written, _ := os.ReadFile(tool + ".got") // There is none if it never ran.
		return string(written)
	}
}

func sextantsInTmux(variables ...string) bool {
	getenv := env(append(variables, "TMUX=socket", "TERM=tmux-256color", "TERM_PROGRAM=tmux")...)
	return Detect(getenv).WithTmuxClient(getenv).Sextants
}

func TestTheTerminalThatIsAttachedToTmuxDecides(t *testing.T) {
	for client, want := range map[string]bool{
		"xterm-256color|ghostty 1.1.3":           true,
		"xterm-256color|kitty(0.35.2)":           true,
		"xterm-256color|WezTerm 20240203-110809": true,
		"xterm-256color|foot(1.16.2)":            true,
		"xterm-256color|VTE(7600)":               true,
		"xterm-256color|Konsole 24.08.1":         true,
		"xterm-256color|iTerm2 3.7.0":            true,
		"xterm-256color|Rio 0.5.28":              true,
		"alacritty|":                             true,
		"xterm-256color|iTerm2 3.4.23":           false,
		"xterm-256color|XTerm(390)":              false,
		"tmux-256color|tmux 3.4":                 false,
		"xterm-256color|":                        false,
	} {
		install(t, "tmux", "echo '0|"+client+"'")
		assert.Equal(t, want, sextantsInTmux(), client)
		assert.Equal(t, want, sextantsInTmux("VTE_VERSION=7006"), "%s, after VTE started the server", client)
	}
}

func TestATerminalThatGivesTmuxNoNameIsKnownByItsClientsVariables(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("it takes /proc")
	}
	client := exec.CommandContext(t.Context(), "cat")
	client.Env = []string{"WT_SESSION=1"}
	input, err := client.StdinPipe()
	require.NoError(t, err)
	output, err := client.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, client.Start())
	// Its variables are there for certain once it echoes.
	_, err = input.Write([]byte("."))
	require.NoError(t, err)
	_, err = output.Read(make([]byte, 1))
	require.NoError(t, err)

	install(t, "tmux", "echo '"+strconv.Itoa(client.Process.Pid)+"|xterm-256color|'")
	assert.True(t, sextantsInTmux())
	require.NoError(t, input.Close())
	require.NoError(t, client.Wait())
}

func TestWithoutAnAnswerFromTmuxTheEnvironmentDecides(t *testing.T) {
	for _, script := range []string{"exit 1", "echo '||'"} {
		install(t, "tmux", script)
		assert.True(t, sextantsInTmux("VTE_VERSION=7006"), script)
		assert.False(t, sextantsInTmux(), script)
	}
}

func TestCopyInTmux(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("elsewhere this would overwrite the real clipboard")
	}
	const (
		record    = `{ echo "$@"; cat; } >"$0.got"`
		oldTmux   = `[ "$2" = -w ] && exit 1; ` + record
		forwarded = "load-buffer -w -\nhi"
		inBuffer  = "copied to tmux's buffer, and sent to the terminal for its clipboard"
		onlySent  = "sent to the terminal for its clipboard"
	)
	for name, test := range map[string]struct {
		variables, tmux       string
		want, buffer          string
		inClipboard, sequence bool
	}{
		"desktop":    {variables: "DISPLAY=:9", tmux: record, want: "copied", buffer: forwarded, inClipboard: true},
		"no desktop": {tmux: record, want: inBuffer, buffer: forwarded},
		"over SSH":   {variables: "DISPLAY=:9 SSH_TTY=/dev/pts/1", tmux: record, want: inBuffer, buffer: forwarded},
		"before 3.2": {tmux: oldTmux, want: inBuffer, buffer: "load-buffer -\nhi", sequence: true},
		"no server":  {tmux: "exit 1", want: onlySent, sequence: true},
	} {
		t.Run(name, func(t *testing.T) {
			buffer := install(t, "tmux", test.tmux)
			clipboard := install(t, "xclip", record)
			getenv := env(strings.Fields("TMUX=socket " + test.variables)...)
			var terminal strings.Builder

			assert.Equal(t, test.want, Desktop{Getenv: getenv, Facts: Detect(getenv), Terminal: &terminal}.Copy("hi"))
			assert.Equal(t, test.buffer, buffer())
			assert.Equal(t, test.inClipboard, strings.HasSuffix(clipboard(), "hi"))
			assert.Equal(t, test.sequence, strings.Contains(terminal.String(), "\x1b]52;c;aGk=\a"))
		})
	}
}
