//go:build e2e && linux

package e2e

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/snippet"
	"planday-connect/internal/testkit"
)

// What a step says of the two failures that a partner must tell apart.
const (
	reconnectAdvice = "administrator must connect again"
	outageAdvice    = "cannot answer now"
)

func TestASnippetsStepsLastForMonths(t *testing.T) {
	t.Parallel()
	forEachSnippet(t, scriptSnippets, func(test snippetTest, t *testing.T) {
		u := newUser(t)
		server := u.useSandbox(sandbox.Options{Faults: []sandbox.Fault{sandbox.Rotation}})
		test.install(u)

		test.checkRotation(u, server)
		test.checkEvents(u, server)
		test.checkRedirects(u, server)
		test.checkEchoedSecret(u, server)
		test.checkRefusedExchanges(u, server)
	})
}

// expectCall runs the call step, which must fail with this advice or, if that is empty, work.
func (test snippetTest) expectCall(u *user, wantAdvice string) {
	u.t.Helper()
	r := test.step(u, "call")
	assert.Equal(u.t, wantAdvice == "", r.code == 0, r.stderr)
	assert.Contains(u.t, r.stderr, wantAdvice)
	assert.NotRegexp(u.t, `eyJ|[0-9A-F]{64}`, r.stdout+r.stderr)
}

// Two connections take turns in one folder, and neither variable is ever updated.
func (test snippetTest) checkRotation(u *user, server *testkit.Sandbox) {
	var tokens []string
	for range 2 {
		test.signIn(u)
		tokens = append(tokens, u.getenv("PLANDAY_REFRESH_TOKEN"))
	}
	for range 2 {
		for _, token := range tokens {
			u.setenv("PLANDAY_REFRESH_TOKEN", token)
			test.expectCall(u, "")
		}
		stageEvent(u.t, server, "expire-tokens")
	}

	files, err := filepath.Glob(filepath.Join(u.home, "planday-*"))
	require.NoError(u.t, err)
	require.NotEmpty(u.t, files)
	for _, file := range files {
		info, err := os.Stat(file)
		require.NoError(u.t, err)
		assert.Equal(u.t, os.FileMode(0o600), info.Mode(), file)
	}

	assert.Zero(u.t, test.step(u, "revoke").code)
	test.expectCall(u, reconnectAdvice)
	assert.Zero(u.t, test.step(u, "revoke").code)
	expectNoFindings(u.t, server)

	// An env file may leave quotes and a carriage return. It is the same token, so its replacement is found.
	u.setenv("PLANDAY_REFRESH_TOKEN", `"`+tokens[0]+"\"\r")
	test.expectCall(u, "")
}

func (test snippetTest) checkEvents(u *user, server *testkit.Sandbox) {
	events := []struct {
		name       string
		wantAdvice string
	}{
		{"rate-limit", ""},
		{"outage", outageAdvice},
		{"deactivate-admin", reconnectAdvice},
		{"expire-tokens", ""},
	}
	for _, event := range events {
		stageEvent(u.t, server, event.name)
		test.expectCall(u, event.wantAdvice)
		resetSandbox(u.t, server)
	}

	server.Intercept(planday.PortalPath, answerWith(http.StatusTooManyRequests, "Retry-After", "3600"))
	test.expectCall(u, outageAdvice)
	server.Intercept(planday.PortalPath, nil)
}

func (test snippetTest) checkRedirects(u *user, server *testkit.Sandbox) {
	steps := map[string]string{"call": planday.PortalPath, "refresh": planday.TokenPath, "revoke": planday.RevokePath}
	for step, path := range steps {
		for _, status := range []int{http.StatusFound, http.StatusTemporaryRedirect} {
			server.Intercept(path, answerWith(status, "Location", "/elsewhere"))
			r := test.step(u, step)
			assert.NotZero(u.t, r.code, step)
			assert.NotContains(u.t, r.stderr, reconnectAdvice, step)
		}
		server.Intercept(path, nil)
	}
	assert.Zero(u.t, server.Count("/elsewhere"))
	test.expectCall(u, "")
}

func (test snippetTest) checkEchoedSecret(u *user, server *testkit.Sandbox) {
	server.Intercept(planday.TokenPath, func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
		w.WriteHeader(http.StatusForbidden)
		fmt.Fprintf(w, "\x1b[2Jblocked: %s", r.FormValue("refresh_token"))
	})
	r := test.step(u, "refresh")
	assert.Contains(u.t, r.stderr, outageAdvice)
	assert.Contains(u.t, r.stdout+r.stderr, "blocked: [hidden]")
	assert.NotContains(u.t, r.stdout+r.stderr, "\x1b")
}

func (test snippetTest) checkRefusedExchanges(u *user, server *testkit.Sandbox) {
	replies := []struct {
		status     int
		body       string
		wantAdvice string
	}{
		{http.StatusBadRequest, `{"error":"invalid_grant"}`, "Use a new link"},
		{http.StatusBadRequest, `{"error":"invalid_client"}`, "Check the App ID"},
		{http.StatusOK, `{"access_token":"alone"}`, "Connect again, with offline_access"},
	}
	for _, reply := range replies {
		server.Reply(planday.TokenPath, reply.status, reply.body)
		assert.Contains(u.t, test.step(u, "exchange").stderr, reply.wantAdvice)
	}
}

func TestASnippetsSettingsStayText(t *testing.T) {
	t.Parallel()
	const awkward = "a'b\"c$(echo d)\\e`f`${g}{h}%s\\u0026&</script>@API_URL@\n\ufeff\u2028é😀"
	forEachSnippet(t, scriptSnippets, func(test snippetTest, t *testing.T) {
		u := newUser(t, "PLANDAY_CODE=code")
		server := u.useSandbox(sandbox.Options{})
		server.Intercept(planday.TokenPath, func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
			fmt.Fprint(w, r.FormValue("client_id"), r.FormValue("redirect_uri"))
		})
		settings := profile.Profile{Issuer: server.URL, APIURL: server.URL, ClientID: awkward, RedirectURI: awkward}
		source, err := snippet.Code(test.language, settings)
		require.NoError(t, err)
		test.installSource(u, source)

		assert.Equal(t, awkward+awkward, strings.TrimSpace(test.step(u, "exchange").stdout))
	})
}

func TestTheCurlSnippetChecksStateAndKeepsItsAccessToken(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{})
	curlSnippet.install(u)
	callback := curlSnippet.newCode(u)
	u.setenv("PLANDAY_CODE", callback.Get("code"))
	expectRefusal := func(state string) {
		u.setenv("PLANDAY_STATE", state)
		assert.Contains(t, curlSnippet.step(u, "exchange").stderr, "That state was used")
	}

	expectRefusal("forged")
	expectRefusal("")
	pending := u.readFile("planday-state")
	u.writeFile("planday-state", "1 "+callback.Get("state"))
	expectRefusal(callback.Get("state"))
	u.writeFile("planday-state", pending)
	keepRefreshToken(u, curlSnippet.step(u, "exchange"))
	expectRefusal(callback.Get("state"))

	for range 6 {
		curlSnippet.expectCall(u, "")
	}
	assert.Equal(t, 2, server.Count(planday.TokenPath), "the exchange and one refresh")
	expectNoFindings(t, server)
}

func TestTheNodeSnippetRunsAsEitherKindOfModule(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{})
	nodeSnippet.install(u)
	u.writeFile("package.json", `{"type":"module"}`)
	nodeSnippet.signIn(u)
	nodeSnippet.expectCall(u, "")

	u.writeFile("planday.cjs", u.readFile("planday.js"))
	u.writeFile("app.js", `import "./planday.js"; import { Outage } from "./planday.cjs"; console.log(Outage.name);`)
	assert.Equal(t, result{stdout: "Outage\n"}, runCommand(u.command("node", "app.js")))
}
