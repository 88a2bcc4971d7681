//go:build e2e && linux

package e2e

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
)

func chromium(t *testing.T) context.Context {
	path, err := exec.LookPath("chromium")
	require.NoError(t, err)
	// The defaults already turn off background networking, sync and the first-run page.
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path),
		chromedp.DisableGPU,
		chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	)

	ctx, stop := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	return ctx
}

func click(ctx context.Context, t *testing.T, selectors ...string) {
	for _, selector := range selectors {
		require.NoError(t, chromedp.Do(ctx, chromedp.Click(chromedp.CSS(selector))))
	}
}

func evaluate(ctx context.Context, t *testing.T, expression string) bool {
	value, err := chromedp.Run(ctx, chromedp.Evaluate[bool](expression))
	require.NoError(t, err)
	return value
}

// checkPage waits for a page with this title and checks that it fits a desktop and a phone.
// Its screenshots are kept with go test -artifacts.
func checkPage(ctx context.Context, t *testing.T, name, title string) {
	require.NoError(t, chromedp.Do(ctx, chromedp.WaitVisible(fmt.Sprintf(`//h1[contains(., %q)]`, title))))
	for _, width := range []int64{1280, 360} {
		require.NoError(t, chromedp.Do(ctx, chromedp.EmulateViewport(width, 760)))
		assert.True(t, evaluate(ctx, t, `document.documentElement.scrollWidth <= innerWidth`), "%s at %d", name, width)
		picture, err := chromedp.Run(ctx, chromedp.FullScreenshot(100))
		require.NoError(t, err)
		path := filepath.Join(t.ArtifactDir(), fmt.Sprintf("%s-%d.png", name, width))
		require.NoError(t, os.WriteFile(path, picture, 0o644))
	}
}

func TestConsentInARealBrowser(t *testing.T) {
	t.Parallel()
	ctx := chromium(t)
	tests := map[string]struct {
		clicks     []string
		wantPage   string
		wantScreen string
	}{
		"approved": {
			clicks:     []string{`button[value=approve]`},
			wantPage:   "Connected to Sample Hotel",
			wantScreen: "4 scopes, of which 4 granted",
		},
		"unticked": {
			clicks:     []string{`input[value="ssn:read"]`, `button[value=approve]`},
			wantPage:   "Connected to Sample Hotel",
			wantScreen: "Not granted +ssn:read",
		},
		"declined": {
			clicks:     []string{`button[value=decline]`},
			wantPage:   "Not connected",
			wantScreen: "Consent was declined",
		},
	}
	for name, test := range tests {
		s := newUser(t).open("demo", "--no-browser", "--scope", "employee:read,ssn:read")
		require.NoError(t, chromedp.Do(ctx, chromedp.Navigate(s.authorize())))
		checkPage(ctx, t, "picker", "Choose a portal")
		click(ctx, t, `input[value="1002"]`, `button`)
		checkPage(ctx, t, "consent", "Let this app into Sample Hotel")
		click(ctx, t, test.clicks...)
		checkPage(ctx, t, name, test.wantPage)
		s.await(test.wantScreen)
	}
}

func TestTheConnectButtonStartsASignIn(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{})
	button := u.mustRun("snippet", "html")
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html")
		fmt.Fprint(w, button)
	}))
	defer site.Close()
	ctx := chromium(t)
	require.NoError(t, chromedp.Do(ctx, chromedp.Navigate(site.URL)))
	const linkState = `new URL(document.links[0].href).searchParams.get("state")`
	assert.True(t, evaluate(ctx, t, `document.cookie === "planday_state=" + `+linkState))
	click(ctx, t, `a`)
	checkPage(ctx, t, "picker", "Choose a portal")

	wrongApp := u.getenv("PLANDAY_ISSUER") + "/connect/authorize?client_id=wrong"
	require.NoError(t, chromedp.Do(ctx, chromedp.Navigate(wrongApp)))
	checkPage(ctx, t, "error", "The request was refused")
}
