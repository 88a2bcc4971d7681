//go:build e2e && linux

package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
)

func TestAPrefetchedCallbackStillShowsTheOutcome(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{})
	address, _, wait := startLogin(u)
	callback := consent(t, address)

	// The link appears once the prefetch has been answered.
	const page = `<link rel=prefetch href="%s" onload="go.hidden=false" onerror="go.hidden=false">` +
		`<a id=go hidden href="%[1]s">Continue</a>`
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html")
		fmt.Fprintf(w, "<!doctype html>"+page, callback)
	}))
	defer site.Close()

	ctx := chromium(t)
	require.NoError(t, chromedp.Do(ctx, chromedp.Navigate(site.URL), chromedp.WaitVisible(chromedp.CSS("#go"))))
	assert.NoFileExists(t, u.profilePath())
	click(ctx, t, "#go")
	checkPage(ctx, t, "prefetched", "Connected to Sample Cafe")

	stderr, err := wait()
	require.NoError(t, err, stderr)
	assert.NotContains(t, stderr, "warning:")
}

func TestABrowserOnTheWrongPathGetsOneNote(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{})
	address, _, wait := startLogin(u)
	callback := consent(t, address)

	ctx := chromium(t)
	require.NoError(t, chromedp.Do(ctx, chromedp.Navigate(strings.Replace(callback, "?", "/?", 1))))
	checkPage(ctx, t, "wrong-path", "Still waiting")
	require.NoError(t, chromedp.Do(ctx, chromedp.Navigate(callback)))

	stderr, err := wait()
	require.NoError(t, err, stderr)
	assert.Contains(t, stderr, "warning: a redirect came to")
	assert.Equal(t, 1, strings.Count(stderr, "warning:"), stderr)
}
