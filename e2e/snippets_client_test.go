//go:build e2e && linux

package e2e

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

const departmentsPath = "/hr/v1.0/departments"

var clientSnippets = []snippetTest{
	goSnippet,
	{"node", "planday.mjs", nodeSnippet.command},
	pythonSnippet,
}

// clientApp is one of the apps that a driver makes from the same client file.
type clientApp struct {
	t      *testing.T
	driver *moduleDriver
	server *testkit.Sandbox
	apiURL string
	appID  string
}

func TestEachClientServesSeveralEnvironments(t *testing.T) {
	t.Parallel()
	forEachSnippet(t, clientSnippets, func(test snippetTest, t *testing.T) {
		d := &moduleDriver{user: newUser(t)}
		d.install(test, d.mustRun("snippet", test.language, "--client"), "client_driver")
		d.startProcess()
		staging := newClientApp(d, sandbox.AppID)
		production := newClientApp(d, "5a4db0c5-0000-4000-8000-000000000002")
		production.apiURL += "/"
		staging.signIn()
		production.signIn()

		staging.checkRotation()
		staging.checkLargerPage()
		staging.checkQueries()
		if test.language == "node" {
			staging.expect("get-params", "Søren", `^ok \["name=S%C3%B8ren"\]$`)
		}
		staging.checkErrorBodies()
		staging.checkWrites()
		staging.checkUnsentWrite()

		staging.expect("get", production.server.URL+planday.PortalPath, "^error 0 null Only addresses at")
		staging.expect("disconnect", "", "^ok$")
		staging.expect("get", planday.PortalPath, "^reconnect ")
		production.expect("get", planday.PortalPath, "^ok ")
		assert.Equal(t, 1, production.server.Count(planday.TokenPath))
		assert.Equal(t, 1, production.server.Count(planday.PortalPath))
		expectNoFindings(t, production.server)
	})
}

func newClientApp(d *moduleDriver, appID string) clientApp {
	server := testkit.NewSandbox(d.t, sandbox.Options{Faults: []sandbox.Fault{sandbox.Rotation}})
	return clientApp{t: d.t, driver: d, server: server, apiURL: server.URL, appID: appID}
}

// expect returns what the verb gave. A verb with no result of its own gives the stored token.
func (a clientApp) expect(verb, argument, pattern string) string {
	a.t.Helper()
	line := fmt.Sprintf("%s,%s,%s %s %s", a.server.URL, a.apiURL, a.appID, verb, argument)
	return strings.TrimPrefix(a.driver.expect(line, pattern), "ok ")
}

func (a clientApp) signIn() {
	const state = "a state & more than a few letters"
	link := a.expect("link", state, "^ok .*client_id="+a.appID+"&.*scope=openid%20")
	callback, err := url.Parse(consent(a.t, link))
	require.NoError(a.t, err)
	assert.Equal(a.t, state, callback.Query().Get("state"))
	a.expect("connect", callback.Query().Get("code"), `^ok \S+$`)
}

func (a clientApp) checkRotation() {
	first := a.expect("stored", "", "^ok ")
	second := a.expect("refresh", "", "^ok ")
	assert.NotEqual(a.t, first, second)

	stageEvent(a.t, a.server, "expire-tokens")
	a.expect("get", planday.PortalPath, "^ok ")
	assert.NotEqual(a.t, second, a.expect("stored", "", "^ok "))
}

func (a clientApp) checkLargerPage() {
	a.expect("count", "/hr/v1.0/employees", `^ok \d{3,}$`)
	expectNoFindings(a.t, a.server)

	const name = "Søren & Co+ 100% #1"
	a.server.Intercept("/search", func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
		assert.Equal(a.t, url.Values{"name": {name}, "limit": {"5000"}, "offset": {"0"}}, r.URL.Query())
		assert.Equal(a.t, a.appID, r.Header.Get("X-ClientId"))
		fmt.Fprint(w, `{"data":[1,2],"paging":{"total":2}}`)
	})
	a.expect("search", name, "^ok 2$")
}

func (a clientApp) checkQueries() {
	a.server.Intercept("/echo", func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
		fmt.Fprintf(w, "[%q]", r.URL.RawQuery)
	})
	for _, query := range []string{"Søren #1", "S%C3%B8ren%20%231"} {
		a.expect("get", "/echo?name="+query, `^ok \["name=S%C3%B8ren%20%231"\]$`)
	}
}

func (a clientApp) checkErrorBodies() {
	a.server.Reply("/invalid", http.StatusConflict, `{"errors": {"name": ["Taken"]}}`)
	a.expect("post", "/invalid", `^error 409 {"errors":{"name":\["Taken"\]}} 409 `)

	a.server.Intercept("/invalid", func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
		w.WriteHeader(http.StatusForbidden)
		fmt.Fprintf(w, `{"got":%q}`, r.Header.Get("Authorization"))
	})
	answer := a.expect("get", "/invalid", `^error 403 {"got":"Bearer \[hidden\]"} `)
	assert.NotContains(a.t, answer, "eyJ")
}

func (a clientApp) checkWrites() {
	// The sandbox checks the token, the scope and the body before it says that its data is read-only.
	a.expect("post", departmentsPath, "^ok |^error 409 .*read-only")

	// A 429 was not carried out, so the write is sent again, whole.
	var attempts atomic.Int64
	a.server.Intercept("/busy", func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
		if attempts.Add(1) == 1 {
			answerWith(http.StatusTooManyRequests, "X-Ratelimit-Reset", "0")(w, r, nil)
			return
		}
		assert.Equal(a.t, "application/json", r.Header.Get("Content-Type"))
		_, _ = io.Copy(w, r.Body)
	})
	a.expect("post", "/busy", "^ok .*Test bakery")

	before := a.server.Count(departmentsPath)
	a.server.Intercept(departmentsPath, hangUpAfterwards)
	a.expect("post", departmentsPath, "^unknown 0 null No answer")
	assert.Equal(a.t, before+1, a.server.Count(departmentsPath))
	a.expect("get", departmentsPath, "^outage 0 null No answer")

	a.server.Reply(departmentsPath, http.StatusGatewayTimeout, "<html>")
	a.expect("post", departmentsPath, "^unknown 504 null ")
	a.expect("get", departmentsPath, "^outage 504 null ")
}

// A write that found no server was certainly not carried out.
func (a clientApp) checkUnsentWrite() {
	stopped := httptest.NewServer(nil)
	a.apiURL = stopped.URL
	a.signIn()
	stopped.Close()
	a.expect("post", departmentsPath, "^outage 0 null No answer")
}

// hangUpAfterwards carries a request out, and drops the connection in place of the answer.
func hangUpAfterwards(_ http.ResponseWriter, r *http.Request, next http.Handler) {
	next.ServeHTTP(httptest.NewRecorder(), r)
	panic(http.ErrAbortHandler)
}

// Each driver is checked with its client, which shows that the types can be used. Installing Go's runs go vet.
func TestPrintedSnippetsPassTheirCheckers(t *testing.T) {
	t.Parallel()
	modules, err := filepath.Abs("node/node_modules")
	require.NoError(t, err)
	checkers := map[string][]string{
		"go":     {"gofmt", "-d", "planday"},
		"python": {"mypy", "--strict", "--python-version", "3.8", "planday.py", "client_driver.py"},
		"node": {
			filepath.Join(modules, ".bin/tsc"), "--checkJs", "--strict", "--noEmit", "--skipLibCheck",
			"--module", "nodenext", "--lib", "es2022", "--typeRoots", filepath.Join(modules, "@types"),
			"--types", "node", "planday.mjs", "client_driver.mjs",
		},
	}
	forEachSnippet(t, clientSnippets, func(test snippetTest, t *testing.T) {
		d := &moduleDriver{user: newUser(t)}
		d.install(test, d.mustRun("snippet", test.language, "--client"), "client_driver")
		checker := checkers[test.language]
		output := mustRunCommand(t, d.command(checker[0], checker[1:]...))
		assert.Regexp(t, `^$|^Success`, output)
	})

	u := newUser(t)
	u.useSandbox(sandbox.Options{})
	curlSnippet.install(u)
	mustRunCommand(t, u.command("shellcheck", curlSnippet.file))
}
