//go:build e2e && linux

package e2e

import (
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
)

// startKeyring gives the user a session bus of their own, with an unlocked gnome-keyring on it.
func startKeyring(u *user) *os.Process {
	t := u.t
	u.setenv("XDG_RUNTIME_DIR", u.home)
	session := u.command("dbus-run-session", "--", "sh", "-c", `echo "$DBUS_SESSION_BUS_ADDRESS"; exec sleep 600`)
	session.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	address, stop, err := serve(session)
	require.NoError(t, err)
	t.Cleanup(func() {
		_ = syscall.Kill(-session.Process.Pid, syscall.SIGKILL) // The whole group, bus included.
		stop()
	})
	u.setenv("DBUS_SESSION_BUS_ADDRESS", address)

	daemon := u.command("gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets")
	daemon.Stdin = strings.NewReader("test password")
	require.NoError(t, daemon.Start())
	t.Cleanup(func() { kill(daemon) })
	isOnTheBus := func() bool {
		reply := runCommand(dbusSend(u, "org.freedesktop.DBus", "/",
			"org.freedesktop.DBus.NameHasOwner", "string:org.freedesktop.secrets"))
		return strings.Contains(reply.stdout, "true")
	}
	require.Eventually(t, isOnTheBus, 30*time.Second, 50*time.Millisecond)
	return daemon.Process
}

func dbusSend(u *user, destination, object, method, argument string) *exec.Cmd {
	return u.command("dbus-send", "--session", "--print-reply", "--dest="+destination, object, method, argument)
}

func TestARealKeyring(t *testing.T) {
	t.Parallel()
	u := newUser(t, "PLANDAY_STORE=auto")
	u.useSandbox(sandbox.Options{AutoApprove: true, Faults: []sandbox.Fault{sandbox.Rotation}})
	headless := u.run("login", "--profile", "headless")
	assert.Contains(t, headless.stderr, "no desktop session), so the refresh token is in a file")

	daemon := startKeyring(u)
	entries := func() string {
		return runCommand(u.command("secret-tool", "search", "--all", "service", "planday-connect")).stdout
	}
	assert.Contains(t, u.mustRun("login"), "in the keyring (Secret Service)")
	u.mustRun("refresh")
	token := savedRefreshToken(u)
	assert.Contains(t, entries(), "secret = "+token)
	assert.Equal(t, 1, runCommand(u.command("grep", "-r", token, "state")).code, "the token is in no file")
	assert.Regexp(t, "pass +keyring", u.mustRun("doctor"))
	u.mustRun("revoke")
	assert.Empty(t, entries())

	u.mustRun("login")
	require.NoError(t, daemon.Signal(syscall.SIGSTOP))
	u.mustRun("token")
	hung := u.run("login", "--profile", "hung")
	assert.Contains(t, hung.stderr, "did not answer in time), so the refresh token is in a file")
	require.NoError(t, daemon.Signal(syscall.SIGCONT))
	u.mustRun("profiles", "remove", "hung")
	assert.NotContains(t, entries(), "hung-", "an entry that was made late goes with its profile")

	mustRunCommand(t, dbusSend(u, "org.freedesktop.secrets", "/org/freedesktop/secrets",
		"org.freedesktop.Secret.Service.Lock", "array:objpath:/org/freedesktop/secrets/collection/login"))
	locked := u.run("refresh")
	assert.Equal(t, 1, locked.code)
	assert.Contains(t, locked.stderr, "the keyring is locked")
	assert.FileExists(t, u.profilePath())
}

func savedRefreshToken(u *user) string {
	_, token, _ := strings.Cut(strings.TrimSpace(u.mustRun("env")), "PLANDAY_REFRESH_TOKEN=")
	require.NotEmpty(u.t, token)
	return token
}
