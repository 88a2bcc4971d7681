//go:build e2e && linux

package e2e

import (
	"encoding/json"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
)

func TestEachSnippetLivesAWholeConnection(t *testing.T) {
	for language, command := range map[string][]string{
		"curl": {"sh", "planday.sh"}, "go": {"./planday"}, "node": {"node", "planday.js"}, "python": {"python3", "planday.py"},
	} {
		t.Run(language, func(t *testing.T) {
			u := newUser(t, "PLANDAY_REDIRECT_URI=http://localhost:8765/it's?a=1&b=$c")
			u.useSandbox(sandbox.Options{Faults: []sandbox.Fault{sandbox.Rotation}})
			file := map[bool]string{true: "planday.go", false: command[len(command)-1]}[language == "go"]
			require.NoError(t, os.WriteFile(filepath.Join(u.home, file), []byte(u.must("snippet", language, "--scope", "shift:read")), 0o600))
			if language == "go" {
				build := u.command("go", "build", file)
				build.Env = nil // It needs the build cache.
				succeed(t, build)
			}
			step := func(name, secret string) result {
				cmd := u.command(command[0], slices.Concat(command[1:], []string{name})...)
				cmd.Env = append(cmd.Env, secret)
				return finish(cmd)
			}
			refreshToken := func(r result) string {
				var reply struct {
					Token string `json:"refresh_token"`
				}
				require.NoError(t, json.Unmarshal([]byte(r.out), &reply), r.err)
				return "PLANDAY_REFRESH_TOKEN=" + reply.Token
			}

			callback, err := url.Parse(consent(t, strings.TrimSpace(step("authorize", "A=").out)))
			require.NoError(t, err)
			assert.NotEmpty(t, callback.Query().Get("state"))
			secret := refreshToken(step("refresh", refreshToken(step("exchange", "PLANDAY_CODE="+callback.Query().Get("code")))))
			assert.Contains(t, step("call", secret).out, "Sample Cafe")

			rotated, err := os.ReadFile(filepath.Join(u.home, "planday-refresh-token"))
			require.NoError(t, err)
			secret = refreshToken(step("refresh", "PLANDAY_REFRESH_TOKEN="+string(rotated)))
			assert.Zero(t, step("revoke", secret).code)
			dead := step("call", secret)
			assert.NotZero(t, dead.code)
			assert.Contains(t, dead.err, "invalid_grant")
		})
	}
}
