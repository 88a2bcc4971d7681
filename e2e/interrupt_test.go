//go:build unix

package e2e

import (
	"net/http"
	"os"
	"regexp"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/testkit"
)

// signalAt runs the program, and sends it a signal when it asks for path. The reply comes a moment later.
func signalAt(u *user, server *testkit.Sandbox, path string, signal syscall.Signal, args ...string) {
	cmd := u.command(program, args...)
	started := make(chan struct{})
	server.Intercept(path, func(w http.ResponseWriter, r *http.Request, inner http.Handler) {
		<-started
		_ = cmd.Process.Signal(signal)
		time.Sleep(200 * time.Millisecond)
		inner.ServeHTTP(w, r)
	})
	defer server.Intercept(path, nil)
	require.NoError(u.t, cmd.Start())
	close(started)
	_ = cmd.Wait() // What counts is what it left.
}

func TestNoSignalComesBetweenAReplyAndItsToken(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			u, server := newRotatingUser(t)
			signalAt(u, server, planday.TokenPath, signal, "login")
			signalAt(u, server, planday.TokenPath, signal, "refresh")
			require.NoError(t, expireProfile(u.profilePath()))
			signalAt(u, server, planday.TokenPath, signal, "token")
			u.mustRun("refresh")
		})
	}
}

func TestASignInKilledBeforeItIsSavedLeavesARescueFile(t *testing.T) {
	t.Parallel()
	u, server := newRotatingUser(t)
	signalAt(u, server, planday.PortalPath, syscall.SIGKILL, "login")

	said := u.run("status").stderr
	match := regexp.MustCompile(`\((\S+planday-refresh-token-\d+\.txt)\)`).FindStringSubmatch(said)
	require.NotNil(t, match, said)
	rescued, err := os.Open(match[1])
	require.NoError(t, err)
	defer rescued.Close()
	cmd := u.command(program, "login", "--with-refresh-token")
	cmd.Stdin = rescued
	assert.Contains(t, mustRunCommand(t, cmd), "Connected to Sample Cafe")
}

func TestAClosedPipeNeverEndsTheProcessEarly(t *testing.T) {
	t.Parallel()
	u, _ := newRotatingUser(t)
	for _, command := range []string{"login", "refresh", "token", "revoke"} {
		reader, writer, err := os.Pipe()
		require.NoError(t, err)
		require.NoError(t, reader.Close())
		cmd := u.command(program, command, "--verbose")
		cmd.Stdout = writer
		cmd.Stderr = writer
		require.Error(t, cmd.Run())
		require.NoError(t, writer.Close())

		assert.Equal(t, 1, cmd.ProcessState.ExitCode(), "%s could not print, but was not killed", command)
		if command != "revoke" {
			u.mustRun("refresh")
			require.NoError(t, expireProfile(u.profilePath()))
		}
	}
	assert.NoFileExists(t, u.profilePath())
}
