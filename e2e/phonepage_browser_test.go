//go:build e2e && linux

package e2e

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/device"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

// lowestContrast is a script for the least contrast ratio of any text on a page, as WCAG 2 defines it.
const lowestContrast = `(() => {
	const luminance = color => {
		const [r, g, b] = color.match(/[\d.]+/g).map(v => v / 255)
			.map(v => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4)
		return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05
	}
	const ground = element => {
		const color = getComputedStyle(element).backgroundColor
		return color === "rgba(0, 0, 0, 0)" ? ground(element.parentElement) : color
	}
	const ratios = [...document.querySelectorAll("body *")].filter(e => e.innerText).map(e => {
		const ratio = luminance(getComputedStyle(e).color) / luminance(ground(e))
		return Math.max(ratio, 1 / ratio)
	})
	return Math.min(...ratios)
})()`

// switchDarkStyles is a script that makes the page's dark styles apply to "all" media, or to "not all".
const switchDarkStyles = `[...document.styleSheets[0].cssRules].find(rule => rule.media).media.mediaText = %q`

// checkOnPhone waits for a text, and checks the page's width and contrast in light and dark.
// Its screenshots are kept with go test -artifacts.
func checkOnPhone(ctx context.Context, t *testing.T, name, text string) {
	require.NoError(t, chromedp.Do(ctx, chromedp.WaitVisible(fmt.Sprintf(`//main[contains(., %q)]`, text))))
	assert.True(t, evaluate(ctx, t, `document.documentElement.scrollWidth <= screen.width`), name)

	for scheme, media := range map[string]string{"light": "not all", "dark": "all"} {
		_, err := chromedp.Run(ctx, chromedp.Evaluate[string](fmt.Sprintf(switchDarkStyles, media)))
		require.NoError(t, err)
		contrast, err := chromedp.Run(ctx, chromedp.Evaluate[float64](lowestContrast))
		require.NoError(t, err)
		assert.GreaterOrEqual(t, contrast, 4.5, "%s in %s", name, scheme)
		t.Logf("%s in %s has a contrast of %.2f", name, scheme, contrast)

		picture, err := chromedp.Run(ctx, chromedp.FullScreenshot(100))
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(t.ArtifactDir(), name+"-"+scheme+".png"), picture, 0o644))
	}
}

// awaitTab returns a context for the tab whose address holds part, and that address.
func awaitTab(ctx context.Context, t *testing.T, part string) (tab context.Context, address string) {
	for {
		targets, err := chromedp.Targets(ctx)
		require.NoError(t, err)
		for _, target := range targets {
			if target.Type == "page" && strings.Contains(target.URL, part) {
				tab, stop := chromedp.NewContext(ctx, chromedp.WithTargetID(target.TargetID))
				t.Cleanup(stop)
				return tab, target.URL
			}
		}
		time.Sleep(50 * time.Millisecond)
	}
}

// finishOnPhone does all that a person does after scanning the link.
func finishOnPhone(t *testing.T, link, decision, outcome string) {
	page := chromium(t)
	require.NoError(t, chromedp.Do(page, chromedp.Emulate(device.IPhoneX), chromedp.Navigate(link)))
	checkOnPhone(page, t, "steps", "an address that does not load")
	require.NoError(t, chromedp.Do(page, chromedp.SendKeys(chromedp.CSS(`input`), "some other text\r")))
	checkOnPhone(page, t, "retry", "neither an address nor a code")
	click(page, t, `a`)

	tab, _ := awaitTab(page, t, "/login")
	require.NoError(t, chromedp.Do(tab, chromedp.Emulate(device.IPhoneX)))
	checkOnPhone(tab, t, "picker", "Choose a portal")
	assert.True(t, evaluate(tab, t, `document.referrer === "" && opener === null`))
	click(tab, t, `button`)
	checkOnPhone(tab, t, "consent", "sensitive")
	click(tab, t, `button[value=`+decision+`]`)
	_, address := awaitTab(page, t, "http://localhost:")
	require.NoError(t, chromedp.Cancel(tab))

	require.NoError(t, chromedp.Do(page, chromedp.SendKeys(chromedp.CSS(`input`), address)))
	click(page, t, `button`)
	checkOnPhone(page, t, "outcome", outcome)
}

// With --paste nothing listens on localhost, so the tab ends as it does on a phone.
func TestAPhoneScansApprovesAndPastes(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{})
	cmd, instructions := startPhoneLogin(u, "--phone=127.0.0.2", "--paste", "--scope", "ssn:read")
	link, err := testkit.ScanCells(instructions, true)
	require.NoError(t, err)

	finishOnPhone(t, link, "approve", "Connected to Sample Cafe")
	require.NoError(t, cmd.Wait())
	u.mustRun("token")
}

func TestAPhoneDeclinesInTheDemo(t *testing.T) {
	t.Parallel()
	s, link := openPlainDemo(newUser(t), "--phone=127.0.0.2", "--paste", "--scope", "ssn:read")
	finishOnPhone(t, link, "decline", "Consent was declined")
	assert.Equal(t, 1, s.exit())
}

// The demo runs in a network namespace of its own, whose addresses exist nowhere else.
func TestThePhonePageFindsTheLocalNetwork(t *testing.T) {
	t.Parallel()
	const addAddresses = "ip address add 192.0.2.10/32 dev lo && ip address add 192.168.77.10/32 dev lo && "
	open := func(setup, flag string) screen {
		u := newUser(t)
		script := "ip link set lo up && " + setup + "exec planday-connect demo --plain --no-browser " + flag
		s := u.attach(u.command("unshare", "--map-root-user", "--net", "sh", "-c", script))
		s.await("App ID")
		require.NoError(t, s.Type("\r\r\r"))
		return s
	}

	open(addAddresses, "--phone").await(`(?s)http://192.168.77.10:\d+/[\w-]{22}\r.*to anyone on this network`)
	open(addAddresses, "--phone=0.0.0.0:8766").await(`(?s)http://192.168.77.10:8766/.*even on the internet`)
	open(addAddresses, "--phone --listen 192.0.2.10").await(`http://192.0.2.10:\d+/[\w-]{22}\r`)
	open("", "--phone").await("join the network that the phone is on")
}
