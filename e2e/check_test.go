//go:build unix

package e2e

import (
	"encoding/json"
	"net/http"
	"regexp"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
)

func TestProfilesCheckSaysWhoMustReconnect(t *testing.T) {
	t.Parallel()
	u, server := newRotatingUser(t)
	assert.Equal(t, "[]\n", u.mustRun("profiles", "check", "--json"))
	u.mustRun("login", "--profile", "b")
	u.mustRun("login", "--profile", "a")
	assert.Empty(t, u.run("profiles", "check").stderr)

	const file = "state/profiles/b.json"
	refreshToken := regexp.MustCompile(`"refresh_token": "\w+"`)
	u.writeFile(file, refreshToken.ReplaceAllString(u.readFile(file), `"refresh_token": "revoked-token"`))
	r := u.run("profiles", "check")
	assert.Equal(t, 3, r.code)
	assert.Regexp(t, "(?s)Must reconnect:\n  b \\(Sample Cafe\\).*`planday-connect login --profile b`", r.stdout)
	assert.Contains(t, u.mustRun("profiles"), "its last refresh was refused")

	var entries []struct{ Name, Status string }
	require.NoError(t, json.Unmarshal([]byte(u.run("profiles", "check", "--json").stdout), &entries))
	assert.Equal(t, []struct{ Name, Status string }{{"a", "ok"}, {"b", "refused"}}, entries)

	u.mustRun("login", "--profile", "b")
	assert.Contains(t, u.mustRun("profiles", "check"), "Working: 2 of 2 connections.")

	server.Reply(planday.TokenPath, http.StatusServiceUnavailable, `{"error":"invalid_grant"}`)
	r = u.run("profiles", "check")
	assert.Equal(t, 1, r.code)
	assert.NotContains(t, r.stdout, "reconnect")
}

func TestProfilesCheckShowsABarAndLosesNothingToASignal(t *testing.T) {
	t.Parallel()
	u, server := newRotatingUser(t)
	u.mustRun("login", "--profile", "a")
	u.mustRun("login", "--profile", "b")
	signalAt(u, server, planday.TokenPath, syscall.SIGINT, "profiles", "check")

	s := u.open("profiles", "check")
	s.await(`Working: 2 of 2`)
	require.Zero(t, s.exit())
	assert.Regexp(t, `\[#{10}-{10}\] Checked 1 of 2 connections.*\r +\rPROFILE`, s.Raw())
}
