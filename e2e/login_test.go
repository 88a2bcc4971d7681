//go:build unix

package e2e

import (
	"bufio"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

// startLogin returns a waiting login's authorize URL and standard input, and a way to await its end.
func startLogin(u *user, args ...string) (address string, stdin io.WriteCloser, wait func() (string, error)) {
	cmd := u.command(u.program, append([]string{"login", "--no-browser"}, args...)...)
	stdin, err := cmd.StdinPipe()
	require.NoError(u.t, err)
	stderr, err := cmd.StderrPipe()
	require.NoError(u.t, err)
	require.NoError(u.t, cmd.Start())

	lines := bufio.NewReader(stderr)
	for !strings.HasPrefix(address, "http") {
		address, err = lines.ReadString('\n')
		require.NoError(u.t, err)
	}
	wait = func() (string, error) {
		rest, err := io.ReadAll(lines)
		require.NoError(u.t, err)
		return string(rest), cmd.Wait()
	}
	return strings.TrimSpace(address), stdin, wait
}

func TestVerboseShowsTheBrowsersTwoRequestsWithoutTheCode(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{})
	s := u.open("login", "--no-browser", "--verbose")
	address := s.await(`(?m)^(http\S+)\r$`)
	callback, err := url.Parse(consent(t, address))
	require.NoError(t, err)
	_, err = browse(callback.String())
	require.NoError(t, err)
	s.await("Connected to Sample Cafe")
	require.Zero(t, s.exit())

	answer := callback.Query()
	inOrder := []string{
		"> GET " + regexp.QuoteMeta(address),
		"> GET " + u.getenv("PLANDAY_REDIRECT_URI") + `\?code=\[hidden\]\S*&state=` + answer.Get("state"),
		`> POST \S+/connect/token`,
	}
	assert.Regexp(t, "(?s)"+strings.Join(inOrder, ".*"), s.Raw())
	assert.NotContains(t, s.Raw(), answer.Get("code"))
}

func TestLoginWithARemoteRedirectURL(t *testing.T) {
	t.Parallel()
	const remote = "https://app.example/planday"
	u := newUser(t, "PLANDAY_REDIRECT_URI="+remote)
	u.useSandbox(sandbox.Options{App: sandbox.App{RedirectURI: remote}})

	address, stdin, wait := startLogin(u, "--qr", "blocks")
	callback := consent(t, address)
	fmt.Fprintf(stdin, "%s?code=x&state=old\r\n%s\r\n%s\r\n", remote, callback[:80], callback[80:])
	stdin.Close()
	stderr, err := wait()
	require.NoError(t, err, stderr)
	assert.Contains(t, stderr, "another sign-in")
	scanned, err := testkit.ScanCells(stderr, true)
	require.NoError(t, err)
	assert.Equal(t, address, scanned)

	for _, input := range []string{"", "looks-like-a-code-but-is-none\n"} {
		cmd := u.command(program, "login", "--no-browser")
		cmd.Stdin = strings.NewReader(input)
		assert.Contains(t, runCommand(cmd).stderr, "no code can arrive")
	}

	listen := "127.0.0.1:" + testkit.FreePort(t)
	address, stdin, wait = startLogin(u, "--listen", listen)
	stdin.Close()
	assert.Contains(t, address, "redirect_uri=https%3A%2F%2Fapp.example%2Fplanday&")
	_, err = browse(strings.Replace(consent(t, address), "https://app.example", "http://"+listen, 1))
	require.NoError(t, err)
	_, err = wait()
	assert.NoError(t, err)
}

func TestHTTPSCallbackWithAGivenCertificate(t *testing.T) {
	t.Parallel()
	donor := httptest.NewTLSServer(nil)
	donor.Close()
	key, err := x509.MarshalPKCS8PrivateKey(donor.TLS.Certificates[0].PrivateKey)
	require.NoError(t, err)
	u := newUser(t, "PLANDAY_REDIRECT_URI=https://127.0.0.1:"+testkit.FreePort(t)+"/callback")
	u.useSandbox(sandbox.Options{})
	u.writeFile("cert.pem", encodePEM("CERTIFICATE", donor.Certificate().Raw))
	u.writeFile("key.pem", encodePEM("PRIVATE KEY", key))

	address, _, wait := startLogin(u, "--tls-cert", "cert.pem", "--tls-key", "key.pem")
	roots := x509.NewCertPool()
	roots.AddCert(donor.Certificate())
	visitor := sandbox.Visitor{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}}}
	page, err := visitor.Open(t.Context(), consent(t, address))
	require.NoError(t, err)
	assert.Contains(t, page, "Connected to Sample Cafe")
	stderr, err := wait()
	require.NoError(t, err)
	assert.NotContains(t, stderr, "browser will warn")
}

func encodePEM(blockType string, der []byte) string {
	return string(pem.EncodeToMemory(&pem.Block{Type: blockType, Bytes: der}))
}

func TestLoginEndsOnceEveryPasteIsRefused(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{})
	s := u.open("login", "--no-browser", "--paste")
	s.await("Waiting")
	for range 40 {
		s.press("looks-like-a-code-but-is-none\r", "did not accept that paste")
	}

	const ctrlD = "\x04"
	s.press(ctrlD, "no code can arrive")
	assert.Equal(t, 2, s.exit())
}

func TestLoginEndsOnTheSummaryAndANextStep(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{AutoApprove: true})

	r := u.run("login", "--scope", "shift:read")

	assert.Regexp(t, `(?s)^ID token\nFullName .*\n\nConnected to Sample Cafe\n.*shift:read\n$`, r.stdout)
	assert.Less(t, strings.Count(r.stdout, "\n"), 30)
	assert.Regexp(t, "\nNext: `planday-connect api .*\n`planday-connect env .*\n$", r.stderr)
}

func TestLoginMarksUntrustedClaimsBeforeItShowsThem(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{AutoApprove: true, Faults: []sandbox.Fault{sandbox.BadSignature}})

	r := u.run("login")

	assert.Regexp(t, `^ID token, UNTRUSTED.*\nFullName `, r.stdout)
	assert.NotContains(t, r.stderr, "Next:")
}

func TestASecondLoginNamesTheScopesThatItDrops(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{AutoApprove: true})
	u.mustRun("login", "--scope", "employee:read,shift:read,skill:read")

	fewer := u.run("login", "--scope", "shift:read,department:read")
	assert.Contains(t, fewer.stderr, "the profile no longer has employee:read skill:read, so")

	same := u.run("login")
	assert.NotContains(t, same.stderr, "no longer has")

	otherApp := u.run("login", "--scope", "skill:read", "--client-id", "5a4db0c5-0000-4000-8000-000000000002")
	assert.Contains(t, otherApp.stderr, "was left alone")
	assert.NotContains(t, otherApp.stderr, "no longer has")
}

func TestLoginSaysWhereTheTokenGoesWithoutRepeatingIt(t *testing.T) {
	t.Parallel()
	const token = "plainlookingtoken"
	u := newUser(t)
	u.useSandbox(sandbox.Options{})
	for _, given := range []string{"--with-refresh-token " + token, "--with-refresh-token=" + token} {
		r := u.run(strings.Fields("login " + given)...)
		assert.Equal(t, 2, r.code, given)
		assert.Contains(t, r.stderr, "reads the Token from standard input", given)
		assert.NotContains(t, r.stderr, token, given)
	}
}
