//go:build e2e && linux

package e2e

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
)

func TestAgainstACertifiedProvider(t *testing.T) {
	script, err := filepath.Abs("provider/server.js")
	require.NoError(t, err)
	for _, minimal := range []string{"--minimal=false", "--minimal"} {
		u := newUser(t)
		issuer, stop, err := serve(u.command("node", script))
		require.NoError(t, err, "run npm ci in e2e/provider")
		defer stop()
		u.env = append(u.env, "PLANDAY_ISSUER="+issuer)
		checksOf := func(output string) diagnose.Checks {
			var doc struct{ Checks diagnose.Checks }
			require.NoError(t, json.Unmarshal([]byte(output), &doc))
			assert.Empty(t, doc.Checks.WithStatus(diagnose.Fail))
			return doc.Checks
		}
		assert.Equal(t, diagnose.Pass, checksOf(u.must("doctor", "--json", minimal)).Get("authorize").Status)

		signedIn := u.must("login", "--scope", "employee:read", "--json", minimal)
		assert.Contains(t, signedIn, `"sub": "sample-user"`)
		for _, id := range []string{"signature", "issuer", "audience", "expiry", "at_hash", "refresh_token"} {
			assert.Equal(t, diagnose.Pass, checksOf(signedIn).Get(id).Status, id)
		}
		assert.Equal(t, minimal != "--minimal", checksOf(signedIn).Get("nonce").Status == diagnose.Pass)

		// This server ends the whole grant if a spent refresh token is ever sent again.
		seen := map[string]bool{u.must("env"): true}
		for range 3 {
			refreshed := checksOf(u.must("refresh", "--json"))
			assert.Equal(t, diagnose.Pass, refreshed.Get("signature").Status)
			assert.Equal(t, diagnose.Warn, refreshed.Get("rotation").Status)
			seen[u.must("env")] = true
		}
		assert.Len(t, seen, 4)

		last := u.must("env")
		assert.Contains(t, u.must("revoke", "--json"), `"revoked": true`)
		again := u.command(program, "login", "--with-refresh-token")
		again.Stdin = strings.NewReader(last)
		assert.Equal(t, 3, finish(again).code)
	}
}
