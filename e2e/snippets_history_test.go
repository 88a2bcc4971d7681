//go:build e2e && linux

package e2e

import (
	"net/http"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

const (
	alreadyUsed  = "This link was already used"
	connectAgain = "To try again, press Connect to Planday"
	followLink   = "document.links[0].click()"
)

// Each page's advice is followed, as a user would, and must lead somewhere.
func TestServesPagesStayTrueAfterBackAndReload(t *testing.T) {
	t.Parallel()
	tab := chromium(t)
	require.NoError(t, chromedp.Do(tab, chromedp.Navigate("about:blank")))
	for _, test := range moduleSnippets {
		t.Run(test.language, func(t *testing.T) {
			u := newUser(t)
			server := u.useSandbox(sandbox.Options{})
			test.install(u)
			home, stop := test.startServe(u)
			site := servedSite{t: t, tab: tab, server: server, home: home}
			site.checkUsedCallback()
			site.checkNoRefreshToken()

			site.reload("Sample Cafe Connected")
			stop()
			test.startServe(u)
			site.checkStaleDisconnect()
		})
	}
}

// act runs a script that leaves the page, and waits for the next one to have this title.
func (s servedSite) act(script, title string) {
	s.t.Helper()
	const markAsLeft = `window.isLeft = true; onpageshow = () => { window.isLeft = false };`
	evaluate(s.tab, s.t, markAsLeft+`setTimeout(() => `+script+`); true`)
	require.EventuallyWithT(s.t, func(t *assert.CollectT) {
		const heading = `window.isLeft ? "the old page" : document.querySelector("h1").innerText`
		got, err := chromedp.Run(s.tab, chromedp.Evaluate[string](heading))
		require.NoError(t, err)
		assert.Equal(t, title, got)
	}, 20*time.Second, 50*time.Millisecond)
}

func (s servedSite) checkUsedCallback() {
	s.reload("None yet")
	s.connect("1001", "decline")
	s.expect("Consent was declined. " + connectAgain)
	s.act("location.reload()", alreadyUsed)

	s.act(followLink, "Planday portals")
	states := make(chan string, 1)
	s.server.Intercept(planday.AuthorizePath, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		states <- r.FormValue("state")
		next.ServeHTTP(w, r)
	})
	s.connect("1001", "approve")
	s.server.Intercept(planday.AuthorizePath, nil)
	callback := s.home + "callback?code=spent&state=" + <-states

	s.act("location.reload()", "Planday portals")
	s.expect("Sample Cafe Connected")
	s.act("location.assign(`"+callback+"`)", alreadyUsed)
	checkPage(s.tab, s.t, "already-used", alreadyUsed)
	s.act("location.reload()", alreadyUsed)
	s.act("history.back()", "Planday portals")
	s.expect("Sample Cafe Connected")
	assert.Equal(s.t, 1, s.server.Count(planday.TokenPath))
}

func (s servedSite) checkNoRefreshToken() {
	s.server.Reply(planday.TokenPath, http.StatusOK, `{"access_token":"alone"}`)
	s.connect("1002", "approve")
	checkPage(s.tab, s.t, "no-refresh-token", "Not connected")
	s.expect("sent no refresh token. Connect again, with offline_access .* " + connectAgain)
	s.server.Intercept(planday.TokenPath, nil)
}

// The page was loaded before a restart, so its form is no longer accepted.
// Back would bring that form out of Chromium's cache, which is why the advice names the link.
func (s servedSite) checkStaleDisconnect() {
	const disconnect = "document.forms[0].submit()"
	s.act(disconnect, "Not disconnected")
	checkPage(s.tab, s.t, "stale-form", "Not disconnected")
	s.expect("Follow the link below, and press Disconnect there")
	s.act("location.reload()", "Not disconnected")
	assert.Zero(s.t, s.server.Count(planday.RevokePath))

	s.act(followLink, "Planday portals")
	s.act(disconnect, "Planday portals")
	s.expect("None yet")
	s.act("location.reload()", "Planday portals")
	s.expect("None yet")
	assert.Equal(s.t, 1, s.server.Count(planday.RevokePath))
}

func TestAPrefetchDoesNotSpendServesCallback(t *testing.T) {
	t.Parallel()
	forEachSnippet(t, moduleSnippets, func(test snippetTest, t *testing.T) {
		u := newUser(t)
		server := u.useSandbox(sandbox.Options{})
		test.install(u)
		home, _ := test.startServe(u)
		owner := newVisitor(t)
		callback := owner.approve(home)

		prefetches := []struct{ method, header string }{
			{http.MethodGet, "Sec-Purpose"},
			{http.MethodGet, "Purpose"},
			{http.MethodGet, "X-Purpose"},
			{http.MethodGet, "X-Moz"},
			{http.MethodHead, "X-Unrelated"},
		}
		for _, prefetch := range prefetches {
			request, err := http.NewRequest(prefetch.method, callback, nil)
			require.NoError(t, err)
			request.Header.Set(prefetch.header, "prefetch")
			reply, err := owner.client.Do(request)
			require.NoError(t, err)
			reply.Body.Close()
			assert.GreaterOrEqual(t, reply.StatusCode, 400, "a browser would keep this answer to %v", prefetch)
		}
		assert.Zero(t, server.Count(planday.TokenPath))
		owner.get(callback, http.StatusSeeOther)
		assert.Contains(t, owner.get(home, http.StatusOK), "Sample Cafe")
	})
}
