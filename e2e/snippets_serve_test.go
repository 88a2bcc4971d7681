//go:build e2e && linux

package e2e

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

// startServe runs the serve step, and returns the address of its first page.
func (test snippetTest) startServe(u *user) (home string, stop func()) {
	line, stop, err := serve(test.stepCommand(u, "serve"))
	require.NoError(u.t, err)
	u.t.Cleanup(stop)
	return strings.TrimPrefix(line, "Open "), stop
}

// servedSite is a snippet's pages in Chromium.
type servedSite struct {
	t      *testing.T
	tab    context.Context
	server *testkit.Sandbox
	home   string
}

func TestEachSnippetServesTheWholeGuide(t *testing.T) {
	t.Parallel()
	tab := chromium(t)
	require.NoError(t, chromedp.Do(tab, chromedp.Navigate("about:blank")))
	for _, test := range moduleSnippets {
		t.Run(test.language, func(t *testing.T) {
			u := newUser(t)
			server := u.useSandbox(sandbox.Options{Faults: []sandbox.Fault{sandbox.Rotation}})
			test.install(u)
			home, stop := test.startServe(u)
			site := servedSite{t: t, tab: tab, server: server, home: home}
			site.checkConnecting()

			stop()
			test.startServe(u)
			site.checkEvents()
			site.checkDisconnecting(u)
			expectNoFindings(t, server)
		})
	}
}

func (s servedSite) reload(want string) {
	s.t.Helper()
	require.NoError(s.t, chromedp.Do(s.tab, chromedp.Navigate(s.home)))
	s.expect(want)
}

// expect matches the page's text, with its white space folded.
func (s servedSite) expect(want string) {
	s.t.Helper()
	text, err := chromedp.Run(s.tab, chromedp.Evaluate[string](`document.body.innerText.replace(/\s+/g, " ")`))
	require.NoError(s.t, err)
	require.Regexp(s.t, want, text)
}

func (s servedSite) await(xpath string) {
	require.NoError(s.t, chromedp.Do(s.tab, chromedp.WaitVisible(xpath)))
}

func (s servedSite) connect(portal, decision string) {
	s.reload("Connect to Planday")
	click(s.tab, s.t, `a[href="/connect"]`, `input[value="`+portal+`"]`, `button`, `button[value=`+decision+`]`)
	s.await(`//a[@href="/connect" or .="Back to the portals"]`)
}

func (s servedSite) checkConnecting() {
	s.reload("None yet")
	s.connect("1001", "decline")
	checkPage(s.tab, s.t, "declined", "Not connected")
	s.expect("Consent was declined")

	s.connect("1001", "approve")
	s.connect("1002", "approve")
	checkPage(s.tab, s.t, "connected", "Planday portals")
	s.expect("Sample Hotel Connected.*Sample Cafe Connected")

	s.server.Edit(planday.PortalPath, strings.NewReplacer("Sample Cafe", "<i>Tea</i> &amp; cake").Replace)
	s.reload("<i>Tea</i> &amp; cake Connected")
	s.server.Intercept(planday.PortalPath, nil)
}

func (s servedSite) checkEvents() {
	both := func(status string) string { return "Sample Hotel " + status + ".*Sample Cafe " + status }
	s.reload(both("Connected"))
	events := []struct{ name, want string }{
		{"expire-tokens", "Connected"},
		{"rate-limit", "Connected"},
		{"outage", `Outage 503[\w ]* \(a web page\) Planday cannot answer now`},
		{"deactivate-admin", "Reconnect needed"},
	}
	for _, event := range events {
		stageEvent(s.t, s.server, event.name)
		s.reload(both(event.want))
		checkPage(s.tab, s.t, event.name, "Planday portals")
		resetSandbox(s.t, s.server)
		s.reload(both("Connected"))
	}

	stageEvent(s.t, s.server, "revoke")
	s.reload(both("Connected")) // Access tokens work until they expire.
	stageEvent(s.t, s.server, "expire-tokens")
	for range 6 {
		s.reload(both("Reconnect needed"))
	}
	s.connect("1001", "approve")
	s.expect(`^Planday portals Sample Cafe Connected.*Sample Hotel Reconnect needed`)
	assert.True(s.t, evaluate(s.tab, s.t, `document.forms.length === 2`))
}

func (s servedSite) checkDisconnecting(u *user) {
	stageEvent(s.t, s.server, "outage")
	click(s.tab, s.t, `button`)
	checkPage(s.tab, s.t, "not-disconnected", "Not disconnected")
	resetSandbox(s.t, s.server)
	s.reload("Sample Cafe Connected")

	tokenFiles, err := filepath.Glob(filepath.Join(u.home, "planday-refresh-token*"))
	require.NoError(s.t, err)
	require.Len(s.t, tokenFiles, 2)
	var tokens []string
	for _, file := range tokenFiles {
		tokens = append(tokens, u.readFile(filepath.Base(file)))
	}

	click(s.tab, s.t, `button`)
	s.await(`//main[count(section) = 1]`)
	click(s.tab, s.t, `button`)
	s.await(`//p[.="None yet."]`)
	for i, token := range tokens {
		assert.NoFileExists(s.t, tokenFiles[i])
		u.setenv("PLANDAY_REFRESH_TOKEN", token)
		assert.Equal(s.t, 3, u.run("token").code, "the token was revoked")
	}
}

// visitor is a browser that keeps cookies and stops at each redirect.
type visitor struct {
	t      *testing.T
	client *http.Client
}

func newVisitor(t *testing.T) visitor {
	jar, err := cookiejar.New(nil)
	require.NoError(t, err)
	stop := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return visitor{t: t, client: &http.Client{Jar: jar, CheckRedirect: stop}}
}

// send posts the form if there is one, and returns where the reply redirects to, or else its body.
func (v visitor) send(address string, form url.Values, origin string, wantStatus int) string {
	v.t.Helper()
	method := http.MethodGet
	if form != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequest(method, address, strings.NewReader(form.Encode()))
	require.NoError(v.t, err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	if origin != "" {
		request.Header.Set("Origin", origin)
	}

	reply, err := v.client.Do(request)
	require.NoError(v.t, err)
	defer reply.Body.Close()
	body, err := io.ReadAll(reply.Body)
	require.NoError(v.t, err)
	require.Equal(v.t, wantStatus, reply.StatusCode, "%s: %s", address, body)
	if location := reply.Header.Get("Location"); location != "" {
		return location
	}
	return string(body)
}

func (v visitor) get(address string, wantStatus int) string {
	v.t.Helper()
	return v.send(address, nil, "", wantStatus)
}

// approve presses the connect button, and returns the callback that consent leads to.
func (v visitor) approve(home string) string {
	return consent(v.t, v.get(home+"connect", http.StatusSeeOther))
}

func TestServeRefusesWhatItDidNotStart(t *testing.T) {
	t.Parallel()
	forEachSnippet(t, moduleSnippets, func(test snippetTest, t *testing.T) {
		port := testkit.FreePort(t)
		u := newUser(t, "PLANDAY_REDIRECT_URI=http://localhost:"+port+"/it's%20back?a=1&b=$c")
		server := u.useSandbox(sandbox.Options{})
		test.install(u)
		home, _ := test.startServe(u)
		owner := newVisitor(t)
		assert.Equal(t, home, owner.get("http://127.0.0.1:"+port+"/", http.StatusSeeOther))

		callback := owner.approve(home)
		owner.approve(home) // A second tab does not spoil the first.
		stranger := newVisitor(t)
		stranger.get(callback, http.StatusBadRequest)
		stranger.approve(home)
		stranger.get(callback, http.StatusBadRequest)
		owner.get(strings.Replace(callback, "&state=", "&state=forged", 1), http.StatusBadRequest)
		owner.get(strings.Replace(callback, "&state=", "&other=", 1), http.StatusBadRequest)
		assert.Zero(t, server.Count(planday.TokenPath))
		owner.get(callback, http.StatusSeeOther)
		assert.Contains(t, owner.get(callback, http.StatusBadRequest), alreadyUsed)
		assert.Equal(t, 1, server.Count(planday.TokenPath))
		assert.NotContains(t, owner.get(owner.approve(home)+"&error=%3Cimg%3E", http.StatusBadRequest), "<img>")

		checkForgedDisconnects(owner, home)
		assert.Equal(t, 1, server.Count(planday.RevokePath))
		expectNoFindings(t, server)
	})
}

var hiddenField = regexp.MustCompile(`name="(\w+)" value="([\w-]+)"`)

func checkForgedDisconnects(owner visitor, home string) {
	form := url.Values{}
	for _, field := range hiddenField.FindAllStringSubmatch(owner.get(home, http.StatusOK), -1) {
		form.Set(field[1], field[2])
	}
	address := home + "disconnect"
	owner.get(address+"?"+form.Encode(), http.StatusNotFound)
	owner.send(address, url.Values{"key": form["key"]}, "", http.StatusForbidden)
	owner.send(address, form, "http://other.example", http.StatusForbidden)
	owner.send(address, form, "", http.StatusSeeOther)
}

var stateLifetime = regexp.MustCompile(`(?i)(state_?lifetime\w* = )\d[\d_]*`)

func TestServesStateExpires(t *testing.T) {
	t.Parallel()
	forEachSnippet(t, moduleSnippets, func(test snippetTest, t *testing.T) {
		u := newUser(t)
		u.useSandbox(sandbox.Options{})
		test.installSource(u, stateLifetime.ReplaceAllString(u.mustRun("snippet", test.language), "${1}-1"))
		home, _ := test.startServe(u)

		late := newVisitor(t)
		assert.Contains(t, late.get(late.approve(home), http.StatusBadRequest), "has expired")
	})
}

func TestServeNeedsARedirectURLOnLoopback(t *testing.T) {
	t.Parallel()
	forEachSnippet(t, moduleSnippets, func(test snippetTest, t *testing.T) {
		u := newUser(t, "PLANDAY_REDIRECT_URI=https://partner.example/callback")
		test.install(u)
		r := test.step(u, "serve")
		assert.Equal(t, 1, r.code)
		assert.Contains(t, r.stderr, "make this file again with --redirect-uri")
	})
}

func TestEachPressOfTheConnectButtonHasItsOwnState(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{AutoApprove: true})
	pages := http.NewServeMux()
	site := httptest.NewServer(pages)
	defer site.Close()
	button := u.mustRun("snippet", "html", "--redirect-uri", site.URL+"/callback")
	pages.HandleFunc("/{$}", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, button) })
	pages.HandleFunc("/callback", func(w http.ResponseWriter, r *http.Request) {
		cookie, err := r.Cookie("planday_state")
		fmt.Fprintf(w, "<h1>matches: %t</h1>", err == nil && cookie.Value == r.FormValue("state"))
	})

	page := servedSite{t: t, tab: chromium(t), home: site.URL}
	page.reload("Connect to Planday")
	assert.True(t, evaluate(page.tab, t, `Boolean(document.cookie = "planday_state=from-another-tab; Path=/")`))
	click(page.tab, t, `a`)
	page.await(`//h1`)
	page.expect("matches: true")
	expectNoFindings(t, server)
}
