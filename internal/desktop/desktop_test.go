package desktop

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func env(pairs ...string) func(string) string {
	return func(name string) string {
		for _, pair := range pairs {
			if value, ok := strings.CutPrefix(pair, name+"="); ok {
				return value
			}
		}
		return ""
	}
}

func TestDetect(t *testing.T) {
	assert.False(t, Detect(env("TERM=xterm-256color")).Sextants)
	assert.False(t, Detect(env("VTE_VERSION=5803")).Sextants)
	assert.True(t, Detect(env("VTE_VERSION=7006")).Sextants)
	assert.True(t, Detect(env("LANG=da_DK.utf8")).UTF8)
	assert.Zero(t, Detect(env("NO_COLOR=1")).Colors)
	if runtime.GOOS != "windows" {
		assert.False(t, Detect(env("LC_ALL=C", "LANG=en_US.UTF-8", "VTE_VERSION=7006")).Sextants)
	}
	remote := Detect(env("SSH_CONNECTION=192.0.2.1 50000 192.0.2.7 2222", "USER=dev"))
	assert.Equal(t, "ssh -L 8765:localhost:9000 -p 2222 dev@192.0.2.7", remote.Forward("8765", "127.0.0.1:9000"))
}

func TestLaunchersUseNoShell(t *testing.T) {
	assert.Equal(t, [][]string{{"rundll32.exe", "url.dll,FileProtocolHandler"}}, launchers("windows", env()))
	assert.Equal(t, "wslview", launchers("linux", env("WSL_DISTRO_NAME=Debian"))[0][0])

	quoted := env(`BROWSER="/my apps/web"  --new %s`)
	assert.Equal(t, [][]string{{"/my apps/web", "--new", "%s"}}, launchers("linux", quoted))
}

func TestOpen(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in browser is a shell script")
	}
	script := filepath.Join(t.TempDir(), "my browser")
	require.NoError(t, os.WriteFile(script, []byte("#!/bin/sh\nprintf %s \"$1\" >\"$0.got\"\n"), 0o700))
	const target = "http://localhost/?a=$(b)&c='d'%s"
	for _, browser := range []string{script, "absent:false:'" + script + "' %s"} {
		require.NoError(t, Desktop{Getenv: env("BROWSER=" + browser)}.Open(target))
		got, err := os.ReadFile(script + ".got")
		require.NoError(t, err)
		assert.Equal(t, target, string(got))
		require.NoError(t, os.Remove(script+".got"))
	}
	require.ErrorContains(t, Desktop{Getenv: env("BROWSER=false")}.Open(target), "false failed")
	require.ErrorContains(t, Desktop{Getenv: env("BROWSER=absent-browser")}.Open(target), "no browser")
	assert.NoError(t, Desktop{Getenv: env("BROWSER=sleep")}.Open("3"), "one that keeps running has not failed")
}

func TestCopyOverSSHIsOnlySent(t *testing.T) {
	getenv := env("SSH_TTY=/dev/pts/1")
	var terminal strings.Builder
	d := Desktop{Getenv: getenv, Facts: Detect(getenv), Terminal: &terminal}
	assert.Equal(t, "sent to the terminal for its clipboard", d.Copy("hi"))
	assert.Equal(t, "\x1b]52;c;aGk=\a", terminal.String())
}

func TestCopyUsesTheDesktopsClipboard(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("elsewhere this would overwrite the real clipboard")
	}
	tool := filepath.Join(t.TempDir(), "xclip")
	require.NoError(t, os.WriteFile(tool, []byte("#!/bin/sh\ncat >\"$0.got\"\n"), 0o700))
	t.Setenv("PATH", filepath.Dir(tool)+":"+os.Getenv("PATH"))
	assert.Equal(t, "copied", Desktop{Getenv: env("DISPLAY=:9")}.Copy("hi"))
	got, err := os.ReadFile(tool + ".got")
	require.NoError(t, err)
	assert.Equal(t, "hi", string(got))
}

func TestReadLines(t *testing.T) {
	tests := map[string][]string{
		"a\r\n\nbx\x7fc\rjunk\x15d":           {"a", "", "bc", "d"},
		"\xff\xfea\x00b\x00\r\x00\n\x00c\x00": {"ab", "c"},
	}
	for input, want := range tests {
		var lines []string
		readLines(strings.NewReader(input), func(line string) { lines = append(lines, line) })
		assert.Equal(t, want, lines)
	}
}

func TestAConsoleThatTakesNoEscapesIsDumb(t *testing.T) {
	facts := Facts{Colors: 256, UTF8: true}
	outputs := []*os.File{os.Stdout, os.Stderr}
	var enabled []*os.File
	accept := func(file *os.File) error {
		enabled = append(enabled, file)
		return nil
	}
	assert.Equal(t, facts, prepare(facts, accept, outputs))
	assert.Equal(t, outputs, enabled)

	refuse := func(*os.File) error { return os.ErrInvalid }
	assert.Equal(t, Facts{Dumb: true, UTF8: true}, prepare(facts, refuse, outputs))
}

func TestUnderWSLAWindowsProgramGetsAWindowsPath(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("WSL is Linux")
	}
	dir := t.TempDir()
	t.Chdir(dir)
	t.Setenv("PATH", dir)
	install := func(name, script string) {
		require.NoError(t, os.WriteFile(name, []byte("#!/bin/sh\n"+script), 0o700))
	}
	opened := func(target string, variables ...string) string {
		require.NoError(t, Desktop{Getenv: env(variables...)}.Open(target))
		got, err := os.ReadFile("got")
		require.NoError(t, err)
		return string(got)
	}
	const wsl, image = "WSL_DISTRO_NAME=Debian", "my code.png"
	const recordLastArgument = `for last; do :; done; printf %s "$last" >got`
	require.NoError(t, os.WriteFile(image, nil, 0o600))
	install("rundll32.exe", recordLastArgument)
	install("xdg-open", recordLastArgument)
	require.NoError(t, os.Symlink("rundll32.exe", "browser"))
	assert.Equal(t, image, opened(image, wsl), "without wslpath, a Linux program is tried")

	install("wslpath", `[ "$1" = -w ] && echo "W:$2"`)
	converted := "W:" + filepath.Join(dir, image)
	assert.Equal(t, converted, opened(image, wsl))
	assert.Equal(t, "http://localhost/?a=b", opened("http://localhost/?a=b", wsl))
	assert.Equal(t, converted, opened(image, "BROWSER=browser"))
	assert.Equal(t, image, opened(image, "BROWSER=xdg-open"))
}
