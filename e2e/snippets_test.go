//go:build e2e && linux

package e2e

import (
	"encoding/json"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
)

type snippetTest struct {
	language string
	file     string
	command  []string
}

func TestEachSnippetLivesAWholeConnection(t *testing.T) {
	tests := []snippetTest{
		{"curl", "planday.sh", []string{"sh", "planday.sh"}},
		{"go", "planday.go", []string{"./planday"}},
		{"node", "planday.js", []string{"node", "planday.js"}},
		{"python", "planday.py", []string{"python3", "planday.py"}},
	}
	for _, test := range tests {
		t.Run(test.language, test.run)
	}
}

func (test snippetTest) run(t *testing.T) {
	u := newUser(t, "PLANDAY_REDIRECT_URI=http://localhost:8765/it's?a=1&b=$c")
	u.useSandbox(sandbox.Options{Faults: []sandbox.Fault{sandbox.Rotation}})
	test.install(u)

	link := strings.TrimSpace(test.step(u, "authorize").stdout)
	callback, err := url.Parse(consent(t, link))
	require.NoError(t, err)
	assert.NotEmpty(t, callback.Query().Get("state"))

	u.setenv("PLANDAY_CODE", callback.Query().Get("code"))
	keepRefreshToken(u, test.step(u, "exchange"))
	u.setenv("PLANDAY_CODE", "")
	keepRefreshToken(u, test.step(u, "refresh"))
	assert.Contains(t, test.step(u, "call").stdout, "Sample Cafe")

	// The call rotated the token, and left the new one in a file.
	u.setenv("PLANDAY_REFRESH_TOKEN", u.readFile("planday-refresh-token"))
	keepRefreshToken(u, test.step(u, "refresh"))
	assert.Zero(t, test.step(u, "revoke").code)

	afterRevoke := test.step(u, "call")
	assert.NotZero(t, afterRevoke.code)
	assert.Contains(t, afterRevoke.stderr, "invalid_grant")
}

func (test snippetTest) install(u *user) {
	u.writeFile(test.file, u.mustRun("snippet", test.language, "--scope", "shift:read"))
	if test.language == "go" {
		build := u.command("go", "build", test.file)
		build.Env = nil // It needs the build cache.
		mustRunCommand(u.t, build)
	}
}

// step runs one of the snippet's subcommands.
func (test snippetTest) step(u *user, name string) result {
	args := slices.Concat(test.command[1:], []string{name})
	return runCommand(u.command(test.command[0], args...))
}

// keepRefreshToken puts the refresh token that a step printed where the next step looks for it.
func keepRefreshToken(u *user, step result) {
	var reply struct {
		RefreshToken string `json:"refresh_token"`
	}
	require.NoError(u.t, json.Unmarshal([]byte(step.stdout), &reply), step.stderr)
	u.setenv("PLANDAY_REFRESH_TOKEN", reply.RefreshToken)
}
