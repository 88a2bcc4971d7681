//go:build unix

package e2e

import (
	"bytes"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

// sandboxProcess is the sandbox command, running.
type sandboxProcess struct {
	t   *testing.T
	cmd *exec.Cmd
	url string
}

func (u *user) startSandboxProcess(stderr io.Writer, flags ...string) sandboxProcess {
	cmd := u.command(program, append([]string{"sandbox", "--auto-approve"}, flags...)...)
	cmd.Stderr = stderr
	url, stop, err := serve(cmd)
	require.NoError(u.t, err)
	u.t.Cleanup(stop)
	u.setenv("PLANDAY_ISSUER", url)
	return sandboxProcess{t: u.t, cmd: cmd, url: url}
}

func (s sandboxProcess) request(method, path, body string) string {
	req, err := http.NewRequestWithContext(s.t.Context(), method, s.url+path, strings.NewReader(body))
	require.NoError(s.t, err)
	resp, err := (&http.Client{Timeout: time.Minute}).Do(req)
	require.NoError(s.t, err)
	defer resp.Body.Close()
	reply, err := io.ReadAll(resp.Body)
	require.NoError(s.t, err)
	return string(reply)
}

func (s sandboxProcess) stage(event string) {
	require.Contains(s.t, s.request(http.MethodPost, "/sandbox/events", `{"event":"`+event+`"}`), `"message"`)
}

func (s sandboxProcess) interrupt() {
	watchdog := time.AfterFunc(time.Minute, func() { _ = s.cmd.Process.Kill() })
	defer watchdog.Stop()
	require.NoError(s.t, s.cmd.Process.Signal(os.Interrupt))
	require.NoError(s.t, s.cmd.Wait())
}

func TestTheProgramItselfGetsNoFinding(t *testing.T) {
	t.Parallel()
	for _, flags := range [][]string{nil, {"--fault", string(sandbox.Rotation)}} {
		var log bytes.Buffer
		u := newUser(t)
		server := u.startSandboxProcess(&log, flags...)

		u.mustRun("doctor", "--scope", "employee:read")
		u.run("doctor", "--scope", "employee:read,portal:read")
		u.mustRun("login", "--scope", "employee:read,ssn:read")
		for range 6 {
			u.mustRun("refresh")
			u.mustRun("profiles", "check")
		}
		u.mustRun("doctor", "--probe")
		for _, event := range []string{"expire-tokens", "rate-limit"} {
			server.stage(event)
			u.mustRun("api", "--paginate", "hr/v1.0/employees")
		}
		u.mustRun("revoke")

		u.mustRun("login", "--minimal")
		server.stage("revoke")
		server.stage("expire-tokens")
		assert.Equal(t, 3, u.run("api", planday.PortalPath).code)
		assert.Equal(t, 3, u.run("profiles", "check").code)
		u.mustRun("revoke")

		server.interrupt()
		assert.Contains(t, log.String(), "invalid_grant: the refresh token was revoked by the customer\n")
		assert.Contains(t, log.String(),
			"\nNo findings.\nScopes used: employee:read\nScopes granted and never used: ssn:read\n")
		assert.NotRegexp(t, `[0-9A-F]{32}|eyJ`, log.String())
	}
}

func TestAFindingIsLoggedAtOnceAndOnExit(t *testing.T) {
	t.Parallel()
	var log bytes.Buffer
	server := newUser(t).startSandboxProcess(&log)
	server.request(http.MethodPost, "/oauth/token", "")
	server.interrupt()
	assert.Equal(t, 2, strings.Count(log.String(), "finding wrong-endpoint (fail): POST /oauth/token"), log.String())
}

func TestTheSandboxOutlivesItsLog(t *testing.T) {
	t.Parallel()
	for _, isClosed := range []bool{false, true} {
		reader, writer, err := os.Pipe()
		require.NoError(t, err)
		server := newUser(t).startSandboxProcess(writer)
		writer.Close()
		if isClosed {
			reader.Close()
		}

		for range 2000 { // Several times what a pipe holds.
			server.request(http.MethodGet, "/"+strings.Repeat("path/", 30), "")
		}
		server.interrupt()
		reader.Close()
	}
}
