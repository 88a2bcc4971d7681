//go:build e2e && linux

package e2e

import (
	"os"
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
	u.env = append(u.env, "XDG_RUNTIME_DIR="+u.home)
	session := u.command("dbus-run-session", "--", "sh", "-c", `echo "$DBUS_SESSION_BUS_ADDRESS"; exec sleep 600`)
	session.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	address, stop, err := serve(session)
	require.NoError(t, err)
	t.Cleanup(func() { _ = syscall.Kill(-session.Process.Pid, syscall.SIGKILL); stop() })
	u.env = append(u.env, "DBUS_SESSION_BUS_ADDRESS="+address)

	daemon := u.command("gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets")
	daemon.Stdin = strings.NewReader("test password")
	require.NoError(t, daemon.Start())
	t.Cleanup(func() { _ = daemon.Process.Kill(); _ = daemon.Wait() })
	require.Eventually(t, func() bool {
		return strings.Contains(finish(u.command("dbus-send", "--session", "--print-reply", "--dest=org.freedesktop.DBus", "/",
			"org.freedesktop.DBus.NameHasOwner", "string:org.freedesktop.secrets")).out, "true")
	}, 30*time.Second, 50*time.Millisecond)
	return daemon.Process
}

func TestARealKeyring(t *testing.T) {
	u := newUser(t, "PLANDAY_STORE=auto")
	u.useSandbox(sandbox.Options{AutoApprove: true, Faults: []sandbox.Fault{sandbox.Rotation}})
	assert.Contains(t, u.run("login", "--profile", "headless").err, "no desktop session), so the refresh token is in a file")

	daemon := startKeyring(u)
	entries := func() string {
		return finish(u.command("secret-tool", "search", "--all", "service", "planday-connect")).out
	}
	assert.Contains(t, u.must("login"), "in the keyring (Secret Service)")
	u.must("refresh")
	_, token, _ := strings.Cut(strings.TrimSpace(u.must("env")), "PLANDAY_REFRESH_TOKEN=")
	assert.Contains(t, entries(), "secret = "+token)
	assert.Equal(t, 1, finish(u.command("grep", "-r", token, "state")).code, "the token is in no file")
	assert.Regexp(t, "pass +keyring", u.must("doctor"))
	u.must("revoke")
	assert.Empty(t, entries())

	u.must("login")
	require.NoError(t, daemon.Signal(syscall.SIGSTOP))
	u.must("token")
	assert.Contains(t, u.run("login", "--profile", "hung").err, "did not answer in time), so the refresh token is in a file")
	require.NoError(t, daemon.Signal(syscall.SIGCONT))

	succeed(t, u.command("dbus-send", "--session", "--print-reply", "--dest=org.freedesktop.secrets", "/org/freedesktop/secrets",
		"org.freedesktop.Secret.Service.Lock", "array:objpath:/org/freedesktop/secrets/collection/login"))
	locked := u.run("refresh")
	assert.Equal(t, 1, locked.code)
	assert.Contains(t, locked.err, "the keyring is locked")
	assert.FileExists(t, u.profile())
}
