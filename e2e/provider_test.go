//go:build e2e && linux

package e2e

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
)

func TestAgainstACertifiedProvider(t *testing.T) {
	t.Parallel()
	for _, minimal := range []bool{false, true} {
		t.Run(fmt.Sprint("minimal=", minimal), func(t *testing.T) {
			u := newUser(t)
			startProvider(u)
			checkSignIn(t, u, minimal)
			checkRotation(t, u)
			checkRevocation(t, u)
		})
	}
}

func startProvider(u *user) {
	script, err := filepath.Abs("node/provider.js")
	require.NoError(u.t, err)
	issuer, stop, err := serve(u.command("node", script))
	require.NoError(u.t, err, "run npm ci in e2e/node")
	u.t.Cleanup(stop)
	u.setenv("PLANDAY_ISSUER", issuer)
}

// parseChecks returns the checks in a command's JSON, of which none may have failed.
func parseChecks(t *testing.T, output string) diagnose.Checks {
	var doc struct{ Checks diagnose.Checks }
	require.NoError(t, json.Unmarshal([]byte(output), &doc))
	assert.Empty(t, doc.Checks.WithStatus(diagnose.Fail))
	return doc.Checks
}

func checkSignIn(t *testing.T, u *user, minimal bool) {
	minimalFlag := fmt.Sprint("--minimal=", minimal)
	checks := parseChecks(t, u.mustRun("doctor", "--json", minimalFlag))
	assert.Equal(t, diagnose.Pass, checks.Get("authorize").Status)

	output := u.mustRun("login", "--scope", "employee:read", "--json", minimalFlag)
	assert.Contains(t, output, `"sub": "sample-user"`)
	checks = parseChecks(t, output)
	for _, id := range []string{"signature", "issuer", "audience", "expiry", "at_hash", "refresh_token"} {
		assert.Equal(t, diagnose.Pass, checks.Get(id).Status, id)
	}
	noncePassed := checks.Get("nonce").Status == diagnose.Pass
	assert.Equal(t, !minimal, noncePassed)
}

// checkRotation relies on this server ending the whole grant if a spent refresh token is sent again.
func checkRotation(t *testing.T, u *user) {
	seen := map[string]bool{u.mustRun("env"): true}
	for range 3 {
		checks := parseChecks(t, u.mustRun("refresh", "--json"))
		assert.Equal(t, diagnose.Pass, checks.Get("signature").Status)
		assert.Equal(t, diagnose.Warn, checks.Get("rotation").Status)
		seen[u.mustRun("env")] = true
	}
	assert.Len(t, seen, 4)
}

func checkRevocation(t *testing.T, u *user) {
	credentials := u.mustRun("env")
	assert.Contains(t, u.mustRun("revoke", "--json"), `"revoked": true`)

	login := u.command(program, "login", "--with-refresh-token")
	login.Stdin = strings.NewReader(credentials)
	assert.Equal(t, 3, runCommand(login).code)
}
