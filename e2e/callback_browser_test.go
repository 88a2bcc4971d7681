//go:build e2e && linux

package e2e

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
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

// checkPageLasts checks that a page shows these words, and still does on Back from elsewhere and after a reload.
func checkPageLasts(ctx context.Context, t *testing.T, name, title, words string) {
	awaitText(ctx, t, words)

	visit(ctx, t, "data:text/html,Elsewhere")
	pressBack(ctx, t)
	awaitText(ctx, t, words)

	reload(ctx, t)
	awaitText(ctx, t, words)
	checkPage(ctx, t, name, title)
}

func TestTheCallbacksPagesSayWhatIsTrueNow(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{})
	s := u.open("--no-browser", "--step", "--scope", "shift:read")
	address := s.authorize()
	ctx := chromium(t)
	approve := func(portal string) {
		visit(ctx, t, address)
		click(ctx, t, `input[value="`+portal+`"]`, `button`, `button[value=approve]`)
	}

	approve("1001")
	checkPageLasts(ctx, t, "paused", "Go on in the terminal", "paused before it is exchanged")
	s.await("Paused before the exchange")
	assert.Zero(t, server.Count(planday.TokenPath))

	s.press("\r", "Connected to Sample Cafe")
	reload(ctx, t)
	checkPageLasts(ctx, t, "after-the-pause", "Connected to Sample Cafe", "The sign-in is complete")

	approve("1002")
	checkPageLasts(ctx, t, "second-approval", "This answer was not used", "The sign-in had ended")
	assert.False(t, evaluate(ctx, t, `document.body.innerText.includes("Sample")`), "it names neither portal")
	assert.Equal(t, 1, server.Count(planday.TokenPath))
	assert.Equal(t, "Sample Cafe", u.savedProfile("default").Portal.CompanyName)
}
