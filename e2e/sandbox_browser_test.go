//go:build e2e && linux

package e2e

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

const alreadyAnswered = "This sign-in was already answered"

// partnerApp is a web site that signs in to a sandbox, and counts the answers that reach its callback.
type partnerApp struct {
	url       string
	sandbox   string
	callbacks atomic.Int32
}

func newPartnerApp(t *testing.T, options sandbox.Options) *partnerApp {
	app := &partnerApp{sandbox: testkit.NewSandbox(t, options).URL}
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.FormValue("code") != "" {
			app.callbacks.Add(1)
		}
		fmt.Fprint(w, "<!doctype html><h1>The app</h1>")
	}))
	t.Cleanup(site.Close)
	app.url = site.URL
	return app
}

// authorizeURL takes one parameter to add or replace.
func (a *partnerApp) authorizeURL(name, value string) string {
	query := url.Values{
		"client_id":     {sandbox.AppID},
		"response_type": {"code"},
		"redirect_uri":  {a.url + "/callback"},
		"scope":         {"openid offline_access employee:read payroll:read"},
	}
	query.Set(name, value)
	return a.sandbox + planday.AuthorizePath + "?" + query.Encode()
}

func visit(ctx context.Context, t *testing.T, address string) {
	require.NoError(t, chromedp.Do(ctx, chromedp.Navigate(address)))
}

// awaitText asks the page itself, because chromedp loses track of one that Back restores from the browser's cache.
func awaitText(ctx context.Context, t *testing.T, words string) {
	search := fmt.Sprintf(`document.body.innerText.includes(%q)`, words)
	isShown := func() bool {
		found, _ := chromedp.Run(ctx, chromedp.Evaluate[bool](search))
		return found // It fails while a page loads.
	}
	require.Eventually(t, isShown, 30*time.Second, 50*time.Millisecond, words)
}

func reload(ctx context.Context, t *testing.T) {
	require.NoError(t, chromedp.Do(ctx, chromedp.Reload()))
}

// pressBack does not wait for a load, which a page from the browser's cache never has.
func pressBack(ctx context.Context, t *testing.T) {
	evaluate(ctx, t, `setTimeout(() => history.back()) > 0`)
}

// checkReason checks that a page says why it is shown, and still does on Back from another site and after a reload.
func (a *partnerApp) checkReason(ctx context.Context, t *testing.T, name, title, reason string) {
	awaitText(ctx, t, reason)

	visit(ctx, t, a.url)
	pressBack(ctx, t)
	awaitText(ctx, t, reason)

	reload(ctx, t)
	awaitText(ctx, t, reason)
	checkPage(ctx, t, name, title)
}

func TestTheSandboxsSignInSurvivesBackAndReload(t *testing.T) {
	t.Parallel()
	ctx := chromium(t)
	for _, mode := range []string{"query", "form_post"} {
		app := newPartnerApp(t, sandbox.Options{})
		visit(ctx, t, app.authorizeURL("response_mode", mode))
		app.checkReason(ctx, t, "picker", "Choose a portal", "only the one that you choose")
		click(ctx, t, `button`)
		awaitText(ctx, t, "Let this app into Sample Cafe?")

		pressBack(ctx, t)
		awaitText(ctx, t, "Choose a portal")
		reload(ctx, t)
		click(ctx, t, `input[value="1002"]`, `button`)
		app.checkReason(ctx, t, "consent", "Let this app into Sample Hotel?", "Stay connected until you disconnect")
		click(ctx, t, `button[value=approve]`)
		checkPage(ctx, t, "callback", "The app")

		pressBack(ctx, t)
		app.checkReason(ctx, t, "answered", alreadyAnswered, "It was approved for Sample Hotel.")
		assert.EqualValues(t, 1, app.callbacks.Load(), mode)
	}
}

func TestTheSandboxsOtherPagesSurviveBackAndReload(t *testing.T) {
	t.Parallel()
	ctx := chromium(t)
	app := newPartnerApp(t, sandbox.Options{Faults: []sandbox.Fault{sandbox.HTMLError}})
	const refused = "The request was refused"
	pages := []struct{ name, address, title, reason string }{
		{"home", app.sandbox, "The sandbox is running", "--issuer " + app.sandbox},
		{"app-id", app.authorizeURL("client_id", "wrong"), refused, "No app has this App ID."},
		{"redirect", app.authorizeURL("redirect_uri", "callback"), refused, "The redirect URL is not registered"},
		{"scope", app.authorizeURL("scope", "portal:read"), refused, "does not have one of the scopes"},
		{"unknown", app.sandbox + "/consent?request=0", refused, "does not know this sign-in"},
		{"logout", app.sandbox + "/connect/endsession", "You are signed out", "tokens still work"},
		{"firewall", app.sandbox + planday.TokenPath, "Blocked by a firewall", "stands in for a proxy"},
	}
	for _, page := range pages {
		visit(ctx, t, page.address)
		app.checkReason(ctx, t, page.name, page.title, page.reason)
	}

	reply, err := http.Post(app.sandbox+"/sandbox/events", "application/json", strings.NewReader(`{"event":"outage"}`))
	require.NoError(t, err)
	require.NoError(t, reply.Body.Close())
	visit(ctx, t, app.sandbox)
	app.checkReason(ctx, t, "outage", "Service unavailable", "stands in for a gateway")
}
