//go:build unix

package e2e

import (
	"bufio"
	"html"
	"io"
	"net/http"
	"net/url"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

const phoneLinkPattern = `http://[\d.]+:\d+/[\w-]{22}`

// startPhoneLogin starts a login with no standard input, and returns what it says before it waits.
func startPhoneLogin(u *user, args ...string) (cmd *exec.Cmd, instructions string) {
	cmd = u.command(u.program, append([]string{"login", "--no-browser", "--qr", "blocks"}, args...)...)
	stderr, err := cmd.StderrPipe()
	require.NoError(u.t, err)
	require.NoError(u.t, cmd.Start())

	lines := bufio.NewReader(stderr)
	for !strings.Contains(instructions, "Waiting up to") {
		line, err := lines.ReadString('\n')
		require.NoError(u.t, err, instructions)
		instructions += line
	}
	return cmd, instructions
}

// buttonTarget returns where the phone page's button leads.
func buttonTarget(t *testing.T, link string) string {
	page, err := browse(link)
	require.NoError(t, err)
	match := regexp.MustCompile(`<a [^>]*href="([^"]+)"`).FindStringSubmatch(page)
	require.NotNil(t, match, page)
	return html.UnescapeString(match[1])
}

func pasteOnPage(t *testing.T, link, pasted string) string {
	resp, err := http.PostForm(link, url.Values{"address": {pasted}})
	require.NoError(t, err)
	defer resp.Body.Close()
	page, err := io.ReadAll(resp.Body)
	require.NoError(t, err)
	return string(page)
}

// openPlainDemo accepts the demo's three questions, and returns the phone page's link.
func openPlainDemo(u *user, args ...string) (s screen, link string) {
	s = u.open(append([]string{"demo", "--plain", "--no-browser"}, args...)...)
	s.await("App ID")
	return s, s.press("\r\r\r", "("+phoneLinkPattern+")\r")
}

func TestLoginIsFinishedFromThePhonePage(t *testing.T) {
	t.Parallel()
	const remote = "https://app.example/planday"
	for _, flag := range []string{"--paste=false", "--paste", "--redirect-uri=" + remote} {
		u := newUser(t)
		var app sandbox.App
		if strings.HasSuffix(flag, remote) {
			app.RedirectURI = remote
		}
		server := u.useSandbox(sandbox.Options{App: app})
		cmd, instructions := startPhoneLogin(u, "--phone=127.0.0.1", flag)

		addresses := regexp.MustCompile(`(?m)^http\S+$`).FindAllString(instructions, -1)
		require.Len(t, addresses, 2)
		link := addresses[1]
		assert.Regexp(t, "^"+phoneLinkPattern+"$", link)
		assert.Equal(t, addresses[0], buttonTarget(t, link))
		assert.Contains(t, instructions, "to this machine only")
		scanned, err := testkit.ScanCells(instructions, true)
		require.NoError(t, err)
		assert.Equal(t, link, scanned)

		assert.Contains(t, pasteOnPage(t, link, "looks-like-a-code-but-is-none"), "did not accept")
		assert.Contains(t, pasteOnPage(t, link, consent(t, addresses[0])), "Connected to Sample Cafe")
		require.NoError(t, cmd.Wait())
		assert.Equal(t, 1, server.Count(planday.AuthorizePath), "only the browser's")
		u.mustRun("token")
	}
}

func TestTheDemoServesConsentBesideThePhonePage(t *testing.T) {
	t.Parallel()
	s, link := openPlainDemo(newUser(t), "--phone=127.0.0.1")
	origin := link[:strings.LastIndex(link, "/")]
	authorizeURL := buttonTarget(t, link)
	assert.True(t, strings.HasPrefix(authorizeURL, origin+planday.AuthorizePath), authorizeURL)

	for _, path := range []string{"/", planday.DiscoveryPath, planday.TokenPath, planday.PortalPath} {
		page, err := browse(origin + path)
		require.NoError(t, err)
		assert.Equal(t, "404 page not found\n", page, path)
	}
	assert.Contains(t, pasteOnPage(t, link, consent(t, authorizeURL)), "Connected to Sample Cafe")
	assert.Zero(t, s.exit())
}

func TestMistakesInThePhoneFlag(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	tests := map[string]string{
		"login --phone 127.0.0.1":           "write --phone=ADDR",
		"demo --phone 127.0.0.1:8766":       "write --phone=ADDR",
		"--phone laptop.local":              "write --phone=ADDR",
		"--phone logn":                      "did you mean",
		"login --phone=":                    "give an address",
		"login --phone=127.0.0.1:99999":     "is not an address",
		"login --phone=127.0.0.1 --minimal": "leave out --minimal",
	}
	for args, want := range tests {
		r := u.run(strings.Fields(args)...)
		assert.Equal(t, 2, r.code, args)
		assert.Contains(t, r.stderr, want, args)
	}

	taken := strings.TrimPrefix(u.useSandbox(sandbox.Options{}).URL, "http://")
	r := u.run("login", "--no-browser", "--phone="+taken)
	assert.Equal(t, 1, r.code)
	assert.Contains(t, r.stderr, "choose another address with --phone=ADDR")
	assert.NotContains(t, r.stderr, planday.AuthorizePath, "nobody is asked to consent")
}
