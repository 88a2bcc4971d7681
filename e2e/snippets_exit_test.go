//go:build e2e && linux

package e2e

import (
	"net/http"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

// The exit codes of curl itself, which its snippet passes on.
const (
	curlRefused    = 22
	curlEmptyReply = 52
)

// Scripts rely on these codes, which are those of release 0.1.0. Every snippet but curl's exits 1.
func TestASnippetsFailuresKeepTheirExitCodes(t *testing.T) {
	t.Parallel()
	refuse := func(status int, body string) testkit.Interceptor {
		return func(w http.ResponseWriter, _ *http.Request, _ http.Handler) { http.Error(w, body, status) }
	}
	revoked := refuse(http.StatusBadRequest, `{"error":"invalid_grant"}`)
	down := refuse(http.StatusServiceUnavailable, "down")
	hangUp := func(http.ResponseWriter, *http.Request, http.Handler) { panic(http.ErrAbortHandler) }

	failures := []struct {
		step     string
		path     string
		reply    testkit.Interceptor
		wantCurl int
	}{
		{"exchange", planday.TokenPath, down, curlRefused},
		{"refresh", planday.TokenPath, revoked, curlRefused},
		{"refresh", planday.TokenPath, hangUp, curlEmptyReply},
		{"call", planday.TokenPath, revoked, 1},
		{"call", planday.TokenPath, down, 1},
		{"call", planday.TokenPath, hangUp, 1},
		{"call", planday.PortalPath, refuse(http.StatusUnauthorized, ""), curlRefused},
		{"call", planday.PortalPath, down, curlRefused},
		{"call", planday.PortalPath, hangUp, curlEmptyReply},
		{"revoke", planday.RevokePath, down, curlRefused},
	}

	forEachSnippet(t, scriptSnippets, func(test snippetTest, t *testing.T) {
		u := newUser(t)
		server := u.useSandbox(sandbox.Options{})
		test.install(u)
		assert.Equal(t, 1, test.step(u, "call").code, "with no token")

		test.signIn(u)
		withPath := test.stepCommand(u, "call")
		withPath.Args = append(withPath.Args, "/hr/v1.0/departments")
		assert.Contains(t, runCommand(withPath).stderr, "with no other argument")

		for i, failure := range failures {
			want := 1
			if test.language == "curl" {
				want = failure.wantCurl
			}
			server.Intercept(failure.path, failure.reply)
			assert.Equal(t, want, test.step(u, failure.step).code, "failure %d, in %s", i, failure.step)
			server.Intercept(failure.path, nil)
		}
	})
}

func TestASnippetFailsOnlyIfAnUnsavedTokenIsNotPrinted(t *testing.T) {
	t.Parallel()
	forEachSnippet(t, scriptSnippets, func(test snippetTest, t *testing.T) {
		u := newUser(t)
		server := u.useSandbox(sandbox.Options{Faults: []sandbox.Fault{sandbox.Rotation}})
		test.install(u)
		test.signIn(u)

		keepRefreshToken(u, test.stepLosingItsFolder(u, server, "refresh", 0))
		assert.Empty(t, test.stepLosingItsFolder(u, server, "call", 1).stdout)
	})
}

// stepLosingItsFolder removes the step's folder during its refresh, which stops even root from saving.
func (test snippetTest) stepLosingItsFolder(u *user, server *testkit.Sandbox, name string, wantCode int) result {
	cmd := test.stepCommand(u, name)
	cmd.Dir = u.t.TempDir()
	script := test.command[len(test.command)-1]
	require.NoError(u.t, os.Symlink(filepath.Join(u.home, script), filepath.Join(cmd.Dir, script)))
	server.Edit(planday.TokenPath, func(body string) string {
		assert.NoError(u.t, os.RemoveAll(cmd.Dir))
		return body
	})

	r := runCommand(cmd)
	assert.Equal(u.t, wantCode, r.code, name)
	assert.Contains(u.t, r.stderr, "could not be saved", name)
	return r
}
