//go:build e2e && linux

package e2e

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

func TestTheSandboxStartsWithGivenTokens(t *testing.T) {
	t.Parallel()
	var log bytes.Buffer
	u := newUser(t)
	u.setenv("PLANDAY_CLIENT_ID", "wrong on purpose")
	u.setenv("PLANDAY_REDIRECT_URI", "wrong on purpose")
	assert.NotContains(t, u.mustRun("sandbox", "--help"), "$PLANDAY_")
	server := u.startSandboxProcess(&log, "--token", "cafe-token", "--token", "hotel,token")

	u.setenv("PLANDAY_CLIENT_ID", sandbox.AppID)
	u.setenv("PLANDAY_REDIRECT_URI", "")
	for refreshToken, company := range map[string]string{"cafe-token": "Sample Cafe", "hotel,token": "Sample Hotel"} {
		u.setenv("PLANDAY_REFRESH_TOKEN", refreshToken)
		assert.Contains(t, u.mustRun("api", planday.PortalPath), company)
	}
	server.interrupt()
	assert.NotContains(t, log.String(), "cafe-token")
}

func TestTokensThatTheSandboxRefuses(t *testing.T) {
	t.Parallel()
	for _, flags := range [][]string{
		{"--token="},
		{"--token=a", "--token=a"},
		{"--token=a", "--token=b", "--token=c"},
	} {
		assert.Equal(t, 2, newUser(t).run(append([]string{"sandbox"}, flags...)...).code, flags)
	}
}

func TestTheUsualSlipsWithASandboxExplainThemselves(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	server := u.startSandboxProcess(io.Discard, "--token", "cafe-token")
	address := strings.TrimPrefix(server.url, "http://")
	assert.Contains(t, u.run("sandbox", "--listen", address).stderr, "likely cause: another program")

	u.setenv("PLANDAY_REFRESH_TOKEN", "token-of-an-earlier-sandbox")
	assert.Contains(t, u.run("token").stderr, "the sandbox was restarted")

	server.interrupt()
	assert.Contains(t, u.run("token").stderr, "likely cause: nothing on this machine listens on that port")
}
