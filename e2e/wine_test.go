//go:build e2e && linux

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

const windowsCompiler = "x86_64-w64-mingw32-gcc-win32"

// wine is a scratch Windows with the release installed.
type wine struct {
	env []string
}

// startWine makes a prefix whose server and programs all end with the test.
func startWine(t *testing.T) wine {
	home := t.TempDir()
	prefix := filepath.Join(home, "prefix")
	require.NoError(t, os.Mkdir(prefix, 0o700))
	w := wine{env: []string{
		"WINEPREFIX=" + prefix,
		"TMPDIR=" + home, // Debian's Wine keeps its server's socket there.
		"WINEDEBUG=-all",
		"WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=", // Or it offers to download Mono and Gecko.
		"WINEPATH=" + windowsPath(filepath.Dir(unpackRelease(t, "windows", "amd64"))),
	}}

	// These get no pipes, which the services that they leave running would keep open.
	run := func(name string, args ...string) error {
		cmd := exec.Command(name, args...)
		cmd.Env = append(environment(t, home), w.env...)
		return cmd.Run()
	}
	require.NoError(t, run("wineserver", "--persistent"))
	t.Cleanup(func() {
		require.NoError(t, run("wineserver", "--kill"))
		require.NoError(t, run("wineserver", "--wait"))
	})
	require.NoError(t, run("wine", "wineboot", "--init"))

	system := filepath.Join(prefix, "drive_c/windows/system32")
	compile(t, "bcryptprimitives.c", filepath.Join(system, "bcryptprimitives.dll"), "-shared", "-ladvapi32")
	compile(t, "scanner.c", filepath.Join(system, "scanner.exe"))
	compile(t, "browser.c", filepath.Join(system, "browser.exe"))
	return w
}

func compile(t *testing.T, source, output string, flags ...string) {
	args := append([]string{source, "-o", output}, flags...)
	mustRunCommand(t, inFolder("testdata/wine", windowsCompiler, args...))
}

func windowsPath(path string) string { return "Z:" + strings.ReplaceAll(path, "/", `\`) }

// newUser returns a user of the Windows build, with a sandbox that rotates its tokens.
func (w wine) newUser(t *testing.T) (*user, *testkit.Sandbox) {
	u := newUser(t, w.env...)
	u.setenv("PLANDAY_CONNECT_HOME", windowsPath(filepath.Join(u.home, "state")))
	u.setenv("BROWSER", "browser.exe")
	u.program = filepath.Join(u.home, "on-windows")
	syscall.ForkLock.RLock() // A process that another test starts meanwhile would hold the file open, and so busy.
	err := os.WriteFile(u.program, []byte("#!/bin/sh\nexec wine planday-connect.exe \"$@\"\n"), 0o700)
	syscall.ForkLock.RUnlock()
	require.NoError(t, err)
	return u, u.useSandbox(sandbox.Options{AutoApprove: true, Faults: []sandbox.Fault{sandbox.Rotation}})
}
