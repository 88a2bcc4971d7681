//go:build e2e && linux

package e2e

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

const (
	departmentsPath = "/hr/v1.0/departments"
	employeesPath   = "/hr/v1.0/employees"
	closedAddress   = "http://127.0.0.1:1"
)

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

	kind   appKind
	issuer string
	apiURL string
	appID  string
	token  string
}

// appKind says which settings a driver gives to the client, and how.
type appKind string

const (
	fullApp  appKind = "full"  // Every address, a redirect URL and a scope.
	leastApp appKind = "least" // Only the App ID, a store and, if there is an issuer, its token URL.
	envApp   appKind = "env"   // Variables, for from_env.
)

func newClientDriver(u *user, test snippetTest) *moduleDriver {
	d := &moduleDriver{user: u}
	d.install(test, d.mustRun("snippet", test.language, "--client"), "client_driver")
	d.startProcess()
	return d
}

func TestEachClientServesSeveralEnvironments(t *testing.T) {
	t.Parallel()
	forEachSnippet(t, clientSnippets, func(test snippetTest, t *testing.T) {
		d := newClientDriver(newUser(t), test)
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
		staging.checkAdvice()
		staging.checkUnsentWrite()

		staging.expect("get", production.server.URL+planday.PortalPath, "^error 0 null Only addresses at")
		staging.expect("disconnect", "", "^ok$")
		staging.expect("get", planday.PortalPath, "^reconnect ")
		production.expect("get", planday.PortalPath, "^ok ")
		assert.Equal(t, 1, production.server.Count(planday.TokenPath))
		assert.Equal(t, 1, production.server.Count(planday.PortalPath))
		expectNoFindings(t, production.server)

		newClientApp(d, sandbox.AppID).checkDefaults()
		newClientApp(d, sandbox.AppID).checkVariables()
		newClientApp(d, sandbox.AppID).checkRotatedVariable()
	})
}

func newClientApp(d *moduleDriver, appID string) clientApp {
	options := sandbox.Options{Faults: []sandbox.Fault{sandbox.Rotation}, Tokens: []string{givenToken}}
	server := testkit.NewSandbox(d.t, options)
	a := clientApp{t: d.t, driver: d, server: server, kind: fullApp, appID: appID, token: givenToken}
	a.issuer = server.URL
	a.apiURL = server.URL
	return a
}

// expect returns what the verb gave. A verb with no result of its own gives the stored token.
func (a clientApp) expect(verb, argument, pattern string) string {
	a.t.Helper()
	return strings.TrimPrefix(a.driver.expect(a.line(verb, argument), pattern), "ok ")
}

func (a clientApp) line(verb, argument string) string {
	return fmt.Sprintf("%s,%s,%s,%s,%s %s %s", a.kind, a.issuer, a.apiURL, a.appID, a.token, verb, argument)
}

func (a clientApp) newCode() string {
	const state = "a state & more than a few letters"
	link := a.expect("link", state, "^ok .*client_id="+a.appID+"&.*scope=openid%20")
	callback, err := url.Parse(consent(a.t, link))
	require.NoError(a.t, err)
	assert.Equal(a.t, state, callback.Query().Get("state"))
	return callback.Query().Get("code")
}

func (a clientApp) signIn() { a.expect("connect", a.newCode(), `^ok \S+$`) }

func (a clientApp) checkRotation() {
	first := a.expect("stored", "", "^ok ")
	second := a.expect("refresh", "", "^ok ")
	assert.NotEqual(a.t, first, second)

	stageEvent(a.t, a.server, "expire-tokens")
	a.expect("get", planday.PortalPath, "^ok ")
	assert.NotEqual(a.t, second, a.expect("stored", "", "^ok "))
}

func (a clientApp) checkLargerPage() {
	a.expect("list", employeesPath, "^ok .*firstName")
	expectNoFindings(a.t, a.server)

	const name = "Søren & Co+ 100% #1"
	a.server.Intercept("/search", func(w http.ResponseWriter, r *http.Request, _ http.Handler) {
		query := r.URL.Query()
		query.Del("offset")
		assert.Equal(a.t, url.Values{"name": {name}, "limit": {"5000"}}, query)
		assert.Equal(a.t, a.appID, r.Header.Get("X-ClientId"))
		fmt.Fprint(w, `{"data":[1,2],"paging":{"total":2}}`)
	})
	a.expect("search", name, `^ok \[1, ?2\]$`)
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

// Each refusal that a partner meets says what happened, and what to do next.
func (a clientApp) checkAdvice() {
	a.expect("get", departmentsPath, "^error 403 .* Check that it was granted the scope")
	a.expect("connect", "used", `^error 400 .* Planday refused the code: .* Use a new link\. \(400 .*invalid_grant`)
	a.expect("list", employeesPath+"?offset=-1", "^error 0 null The offset must be a whole number")

	a.server.Reply(planday.TokenPath, http.StatusBadRequest, `{"error":"invalid_grant"}`)
	a.expect("refresh", "", "^reconnect 400 .* Planday refused the refresh token: .*"+reconnectAdvice)
	a.server.Reply(planday.TokenPath, http.StatusBadRequest, `{"error":"invalid_client"}`)
	a.expect("refresh", "", "^error 400 .* Check the App ID")
	a.server.Reply(planday.TokenPath, http.StatusOK, `{"access_token":"alone"}`)
	a.expect("connect", "code", "^error 0 null Planday sent no refresh token. Connect again, with offline_access")
	a.server.Intercept(planday.TokenPath, nil)
}

// A write that found no server was certainly not carried out.
func (a clientApp) checkUnsentWrite() {
	a.apiURL = "http://127.0.0.1:" + testkit.FreePort(a.t) // Node does not even try port 1.
	a.signIn()
	a.expect("post", departmentsPath, "^outage 0 null No answer")
}

// The store is empty and the addresses that are called are on loopback, so nothing can reach Planday.
func (a clientApp) checkDefaults() {
	a.kind = leastApp
	a.expect("get", closedAddress, "Only addresses at "+a.issuer+" can")
	a.expect("link", "state", "(?i)^error 0 null A sign-in needs redirect_?uri and scope")
	a.expect("connect", "code", "(?i)^error 0 null A sign-in needs redirect_?uri")
	assert.Zero(a.t, a.server.Count(planday.TokenPath))

	a.issuer = ""
	a.expect("get", closedAddress, "Only addresses at "+planday.APIURL+" can")
}

func (a clientApp) checkVariables() {
	a.kind = envApp
	const plainHTTP = "http://" + proxiedHost + ":1"
	mistakes := map[string]func(*clientApp){
		"Set PLANDAY_CLIENT_ID to .*planday-connect env":     func(a *clientApp) { a.appID = "" },
		"Set PLANDAY_REFRESH_TOKEN to .*planday-connect env": func(a *clientApp) { a.token = "" },
		"PLANDAY_ISSUER must start with https":               func(a *clientApp) { a.issuer = plainHTTP },
		"PLANDAY_API_URL must start with https":              func(a *clientApp) { a.apiURL = plainHTTP },
	}
	for want, spoil := range mistakes {
		spoiled := a
		spoil(&spoiled)
		spoiled.expect("get", planday.PortalPath, "^error 0 null "+want)
	}
	assert.Zero(a.t, a.server.Count(planday.TokenPath))

	api := testkit.NewSandbox(a.t, sandbox.Options{})
	api.Reply(planday.PortalPath, http.StatusOK, `"another API"`)
	a.apiURL = api.URL
	a.issuer += "/"
	a.appID = "'" + a.appID + "'"
	a.token = `"` + a.token + "\"\t" // Quotes and white space are no part of a value.
	a.expect("get", planday.PortalPath, "^ok .*another API")
}

// The variable keeps its first token, which each refresh makes useless.
func (a clientApp) checkRotatedVariable() {
	a.kind = envApp
	hash := sha256.Sum256([]byte(a.token))
	file := filepath.Join(a.driver.home, fmt.Sprintf("planday-refresh-token.%x", hash[:8]))
	require.NoError(a.t, os.RemoveAll(file))

	for run := range 2 {
		a.driver.startProcess()
		a.expect("get", planday.PortalPath, "^ok ")
		a.expect("get", planday.PortalPath, "^ok ")
		assert.Equal(a.t, run+1, a.server.Count(planday.TokenPath), "a run refreshes once")
		assert.Contains(a.t, a.driver.readFile("stderr"), "finds it in "+filepath.Base(file))
	}
	info, err := os.Stat(file)
	require.NoError(a.t, err)
	assert.Equal(a.t, os.FileMode(0o600), info.Mode())

	// A folder in the file's place stops even root from saving.
	require.NoError(a.t, os.Remove(file))
	require.NoError(a.t, os.Mkdir(file, 0o700))
	for range 2 {
		stageEvent(a.t, a.server, "expire-tokens")
		a.expect("get", planday.PortalPath, "^ok ")
	}
	assert.Contains(a.t, a.driver.readFile("stderr"), "could not be saved")
	assert.NotRegexp(a.t, `[0-9A-F]{64}`, a.driver.readFile("stderr"))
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
