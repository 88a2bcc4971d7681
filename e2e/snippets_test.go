//go:build e2e && linux

package e2e

import (
	"encoding/json"
	"net/http"
	"net/url"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

type snippetTest struct {
	language string
	file     string
	command  []string
}

var (
	curlSnippet   = snippetTest{"curl", "planday.sh", []string{"sh", "planday.sh"}}
	goSnippet     = snippetTest{"go", "planday.go", []string{"./planday"}}
	nodeSnippet   = snippetTest{"node", "planday.js", []string{"node", "planday.js"}}
	pythonSnippet = snippetTest{"python", "planday.py", []string{"python3", "planday.py"}}

	scriptSnippets = []snippetTest{curlSnippet, goSnippet, nodeSnippet, pythonSnippet}
	moduleSnippets = []snippetTest{goSnippet, nodeSnippet, pythonSnippet}
)

// forEachSnippet runs the languages side by side, since they mostly wait.
func forEachSnippet(t *testing.T, snippets []snippetTest, run func(snippetTest, *testing.T)) {
	for _, test := range snippets {
		t.Run(test.language, func(t *testing.T) {
			t.Parallel()
			run(test, t)
		})
	}
}

func TestEachSnippetLivesAWholeConnection(t *testing.T) {
	t.Parallel()
	forEachSnippet(t, scriptSnippets, snippetTest.run)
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
	test.installSource(u, u.mustRun("snippet", test.language, "--scope", "shift:read"))
}

func (test snippetTest) installSource(u *user, source string) {
	u.writeFile(test.file, source)
	if test.language == "go" {
		runGo(u, "build", test.file)
	}
}

func runGo(u *user, args ...string) string {
	cmd := u.command("go", args...)
	cmd.Env = nil // It needs the build cache.
	return mustRunCommand(u.t, cmd)
}

// stepCommand returns the command for one of the snippet's subcommands.
func (test snippetTest) stepCommand(u *user, name string) *exec.Cmd {
	args := slices.Concat(test.command[1:], []string{name})
	return u.command(test.command[0], args...)
}

func (test snippetTest) step(u *user, name string) result {
	return runCommand(test.stepCommand(u, name))
}

// keepRefreshToken puts the refresh token that a step printed where the next step looks for it.
func keepRefreshToken(u *user, step result) {
	var reply struct {
		RefreshToken string `json:"refresh_token"`
	}
	require.NoError(u.t, json.Unmarshal([]byte(step.stdout), &reply), step.stderr)
	u.setenv("PLANDAY_REFRESH_TOKEN", reply.RefreshToken)
}

// newCode approves the link that the authorize step prints, and returns the callback's parameters.
func (test snippetTest) newCode(u *user) url.Values {
	link := strings.TrimSpace(test.step(u, "authorize").stdout)
	callback, err := url.Parse(consent(u.t, link))
	require.NoError(u.t, err)
	return callback.Query()
}

// signIn leaves a new connection's refresh token in the environment.
func (test snippetTest) signIn(u *user) {
	u.setenv("PLANDAY_CODE", test.newCode(u).Get("code"))
	keepRefreshToken(u, test.step(u, "exchange"))
}

func stageEvent(t *testing.T, server *testkit.Sandbox, event string) {
	t.Helper()
	body := strings.NewReader(`{"event":"` + event + `"}`)
	reply, err := http.Post(server.URL+"/sandbox/events", "application/json", body)
	require.NoError(t, err)
	defer reply.Body.Close()
	require.Equal(t, http.StatusOK, reply.StatusCode)
}

func expectNoFindings(t *testing.T, server *testkit.Sandbox) {
	t.Helper()
	report, err := browse(server.URL + "/sandbox/findings")
	require.NoError(t, err)
	assert.Contains(t, report, `"findings":[]`)
}

// resetSandbox reads the findings first, since a reset clears them.
func resetSandbox(t *testing.T, server *testkit.Sandbox) {
	t.Helper()
	expectNoFindings(t, server)
	stageEvent(t, server, "reset")
}

// answerWith makes a handler that replies with a status and one header.
func answerWith(status int, header, value string) testkit.Interceptor {
	return func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		w.Header().Set(header, value)
		w.WriteHeader(status)
	}
}
