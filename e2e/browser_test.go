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
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, stop := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	return ctx
}

func holds(ctx context.Context, t *testing.T, expression string) bool {
	value, err := chromedp.Run(ctx, chromedp.Evaluate[bool](expression))
	require.NoError(t, err)
	return value
}

// see waits for a page with this title and checks that it fits a desktop and a phone.
// Its screenshots are kept with go test -artifacts.
func see(ctx context.Context, t *testing.T, name, title string) {
	require.NoError(t, chromedp.Do(ctx, chromedp.WaitVisible(fmt.Sprintf(`//h1[contains(., %q)]`, title))))
	for _, width := range []int64{1280, 360} {
		require.NoError(t, chromedp.Do(ctx, chromedp.EmulateViewport(width, 760)))
		assert.True(t, holds(ctx, t, `document.documentElement.scrollWidth <= innerWidth`), "%s at %d", name, width)
		picture, err := chromedp.Run(ctx, chromedp.FullScreenshot(100))
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(t.ArtifactDir(), fmt.Sprintf("%s-%d.png", name, width)), picture, 0o644))
	}
}

func TestConsentInARealBrowser(t *testing.T) {
	ctx := chromium(t)
	for name, c := range map[string]struct {
		clicks       []string
		page, screen string
	}{
		"approved": {[]string{`button[value=approve]`}, "Connected to Sample Hotel", "4 scopes, of which 4 granted"},
		"unticked": {[]string{`input[value="ssn:read"]`, `button[value=approve]`}, "Connected to Sample Hotel", "Not granted +ssn:read"},
		"declined": {[]string{`button[value=decline]`}, "Not connected", "Consent was declined"},
	} {
		s := newUser(t).open("demo", "--no-browser", "--scope", "employee:read,ssn:read")
		require.NoError(t, chromedp.Do(ctx, chromedp.Navigate(s.authorize())))
		see(ctx, t, "picker", "Choose a portal")
		require.NoError(t, chromedp.Do(ctx, chromedp.Click(chromedp.CSS(`input[value="1002"]`)), chromedp.Click(chromedp.CSS(`button`))))
		see(ctx, t, "consent", "Let this app into Sample Hotel")
		for _, selector := range c.clicks {
			require.NoError(t, chromedp.Do(ctx, chromedp.Click(chromedp.CSS(selector))))
		}
		see(ctx, t, name, c.page)
		s.await(c.screen)
	}
}

func TestTheConnectButtonStartsASignIn(t *testing.T) {
	u := newUser(t)
	u.useSandbox(sandbox.Options{})
	button := u.must("snippet", "html")
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html")
		fmt.Fprint(w, button)
	}))
	defer site.Close()
	ctx := chromium(t)
	require.NoError(t, chromedp.Do(ctx, chromedp.Navigate(site.URL)))
	assert.True(t, holds(ctx, t, `document.cookie === "planday_state=" + new URL(document.links[0].href).searchParams.get("state")`))
	require.NoError(t, chromedp.Do(ctx, chromedp.Click(chromedp.CSS(`a`))))
	see(ctx, t, "picker", "Choose a portal")

	require.NoError(t, chromedp.Do(ctx, chromedp.Navigate(u.getenv("PLANDAY_ISSUER")+"/connect/authorize?client_id=wrong")))
	see(ctx, t, "error", "The request was refused")
}
