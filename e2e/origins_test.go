//go:build e2e && linux

package e2e

import (
	"fmt"
	"html"
	"net/http"
	"net/http/httptest"
	"net/url"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

// callingPage shows in its heading what came of each call. It takes the sandbox's URL and an App ID.
const callingPage = `<!doctype html><body><script type="module">
const base = %q, appID = %q;
const refresh = (token) => fetch(base + "/connect/token", {
  method: "POST",
  body: new URLSearchParams({client_id: appID, grant_type: "refresh_token", refresh_token: token}),
});
const status = (path, options) => fetch(base + path, options).then((reply) => reply.status, () => "blocked");

const tokens = await (await refresh("pasted")).json();
const headers = {Authorization: "Bearer " + tokens.access_token, "X-ClientId": appID};
const portal = await fetch(base + "/portal/v1.0/info", {headers});
const results = [
  (await portal.json()).data.companyName,
  (await (await refresh("wrong")).json()).error,
  await status("/hr/v1.0/departments/1", {method: "PUT", headers}),
  await status("/sandbox/findings"),
  await status("/sandbox/events", {method: "POST", body: '{"event":"revoke"}'}),
  (await refresh("pasted")).status,
];
document.body.appendChild(document.createElement("h1")).textContent = results.join(", ");
</script>`

func headingAt(t *testing.T, address, selector string) string {
	ctx := chromium(t)
	require.NoError(t, chromedp.Do(ctx, chromedp.Navigate(address), chromedp.WaitVisible(chromedp.CSS(selector))))
	heading, err := chromedp.Run(ctx, chromedp.Evaluate[string](`document.querySelector("h1").textContent`))
	require.NoError(t, err)
	return heading
}

func TestAPageOnAnotherOriginCallsTheSandbox(t *testing.T) {
	t.Parallel()
	app := sandbox.App{Scopes: []string{"shift:read"}}
	server := testkit.NewSandbox(t, sandbox.Options{App: app, Tokens: []string{"pasted"}})
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, callingPage, server.URL, sandbox.AppID)
	}))
	defer site.Close()

	assert.Equal(t, "Sample Cafe, invalid_grant, 403, blocked, blocked, 200", headingAt(t, site.URL, "h1"))
}

func TestABrowserPostsTheAnswerToAnotherOrigin(t *testing.T) {
	t.Parallel()
	server := testkit.NewSandbox(t, sandbox.Options{AutoApprove: true})
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintf(w, `<!doctype html><h1 id="app">%s</h1>`, html.EscapeString(r.PostFormValue("state")))
	}))
	defer site.Close()
	query := url.Values{
		"client_id":     {sandbox.AppID},
		"response_type": {"code"},
		"response_mode": {"form_post"},
		"redirect_uri":  {site.URL},
		"scope":         {"openid"},
		"state":         {`a "state"`},
	}

	assert.Equal(t, `a "state"`, headingAt(t, server.URL+planday.AuthorizePath+"?"+query.Encode(), "#app"))
}
