//go:build e2e && linux

package e2e

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

// imageKey opens the QR code as an image, for windows that no code fits.
const imageKey = "i"

type scanTest struct {
	name   string
	size   string
	scopes string
	key    string // Pressed on the Authorize screen, if not empty.
	env    []string
}

// The program runs in a VTE terminal under Xvfb, and zbar reads the code off a screenshot.
func TestTheCodeScansInARealTerminal(t *testing.T) {
	t.Parallel()
	few := "employee:read"
	many := strings.Join(planday.ScopeNames()[:34], ",")
	for _, theme := range []string{"dark", "light"} {
		var invertKey string
		if theme == "light" {
			invertKey = "I"
		}
		tests := []scanTest{
			{name: "few", size: "120x40", scopes: few},
			{name: "few", size: "80x24", scopes: few},
			{name: "four", size: "120x40", scopes: "employee:read,department:read,shift:read,shift:create"},
			{name: "many", size: "120x40", scopes: many, key: "f"},
			{name: "many", size: "80x24", scopes: many, key: imageKey},
			{name: "no-colour", size: "120x40", scopes: few, key: invertKey, env: []string{"NO_COLOR=1"}},
		}
		for _, test := range tests {
			t.Run(theme+"-"+test.size+"-"+test.name, func(t *testing.T) { test.run(t, theme) })
		}
	}
}

func (test scanTest) run(t *testing.T, theme string) {
	u := newUser(t, test.env...)
	u.useSandbox(sandbox.Options{})
	opened := recordBrowser(u)
	startDisplay(u)
	window := startOnAuthorize(u, opened, theme, test.size, "--scope", test.scopes)
	authorizeURL := opened()[0]
	if test.key != "" {
		mustRunCommand(t, u.command("xdotool", "key", test.key))
	}

	screenshot := filepath.Join(t.ArtifactDir(), "screen.png")
	require.Eventually(t, func() bool {
		runCommand(u.command("import", "-window", window, screenshot))
		picture := screenshot
		if test.key == imageKey {
			targets := opened()
			picture = targets[len(targets)-1] // Still the authorize URL until the image is opened.
		}
		return filepath.IsAbs(picture) && scanPicture(u, picture) == authorizeURL
	}, 20*time.Second, 300*time.Millisecond)
}

// In the smallest usual window and in half blocks, the demo's own code leads to the page that finishes it.
func TestTheDemoIsFinishedFromItsCodeInARealTerminal(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	opened := recordBrowser(u)
	startDisplay(u)
	window := startOnAuthorize(u, opened, "dark", "80x24", "demo", "--qr", "blocks")

	var link string
	screenshot := filepath.Join(t.ArtifactDir(), "screen.png")
	require.Eventually(t, func() bool {
		runCommand(u.command("import", "-window", window, screenshot))
		link = scanPicture(u, screenshot)
		return link != ""
	}, 20*time.Second, 300*time.Millisecond)
	require.Regexp(t, `^http://127\.0\.0\.1:\d+/[\w-]{22}$`, link)

	callback := consent(t, buttonTarget(t, link))
	require.Contains(t, pasteOnPage(t, link, callback), "Connected to Sample Cafe")
}

// startOnAuthorize runs the program in a real terminal as far as the Authorize screen, and returns the window's ID.
func startOnAuthorize(u *user, opened func() []string, theme, size string, args ...string) string {
	launcher, err := filepath.Abs("../scripts/in-terminal")
	require.NoError(u.t, err)
	launch := u.command(launcher, append([]string{theme, size, program}, args...)...)
	window := strings.TrimSpace(mustRunCommand(u.t, launch))

	// In the demo, one enter too many would open the consent page.
	require.Eventually(u.t, func() bool { return hasDrawn(u, window) }, time.Minute, 300*time.Millisecond)
	mustRunCommand(u.t, u.command("xdotool", "key", "--delay", "500", "Return", "Return"))
	require.Eventually(u.t, func() bool { return len(opened()) > 0 }, time.Minute, 100*time.Millisecond)
	return window
}

// hasDrawn reports whether a window shows more than its background and the cursor.
func hasDrawn(u *user, window string) bool {
	colors := runCommand(u.command("import", "-window", window, "-format", "%k", "info:-"))
	count, _ := strconv.Atoi(strings.TrimSpace(colors.stdout)) // Zero if the picture could not be taken.
	return count > 10
}

// recordBrowser gives the user a browser that only notes what it is asked to open.
func recordBrowser(u *user) (opened func() []string) {
	u.writeFile("record", `echo "$1" >>opened`)
	u.setenv("BROWSER", "sh record")
	return func() []string {
		lines, _ := os.ReadFile(filepath.Join(u.home, "opened")) // It is missing at first.
		return strings.Fields(string(lines))
	}
}

func startDisplay(u *user) {
	xvfb := u.command("Xvfb", "-displayfd", "1", "-screen", "0", "1400x1000x24", "-nolisten", "tcp", "-noreset")
	display, stop, err := serve(xvfb)
	require.NoError(u.t, err)
	u.t.Cleanup(stop)
	u.setenv("DISPLAY", ":"+display)
}

func scanPicture(u *user, path string) string {
	scan := runCommand(u.command("zbarimg", "--quiet", "--raw", "-Sdisable", "-Sqrcode.enable", path))
	return strings.TrimSpace(scan.stdout)
}
