//go:build unix

package e2e

import (
	"bufio"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

func (u *user) profile() string { return filepath.Join(u.home, "state/profiles/default.json") }

func TestManyProcessesCauseOneRefresh(t *testing.T) {
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{AutoApprove: true, Faults: []sandbox.Fault{sandbox.Rotation}})
	u.must("login")
	require.NoError(t, expireProfile(u.profile()))
	server.Intercept(planday.TokenPath, func(w http.ResponseWriter, r *http.Request, inner http.Handler) {
		time.Sleep(200 * time.Millisecond) // So that the others are all waiting.
		inner.ServeHTTP(w, r)
	})
	results := make([]result, 32)
	var all sync.WaitGroup
	for i := range results {
		all.Go(func() { results[i] = u.run("token") })
	}
	all.Wait()
	for _, r := range results {
		assert.Equal(t, result{out: u.must("token")}, r)
	}
	assert.Equal(t, 2, server.Count(planday.TokenPath), "the exchange and one refresh")
}

func TestAKilledRefreshLeavesAWholeProfile(t *testing.T) {
	for _, faults := range [][]sandbox.Fault{nil, {sandbox.Rotation}} {
		u := newUser(t)
		u.useSandbox(sandbox.Options{AutoApprove: true, Faults: faults})
		u.must("login")
		start := time.Now()
		u.must("refresh")
		span, random, killed := time.Since(start), rand.New(rand.NewPCG(1, 2)), 0
		for range 50 {
			cmd := u.command(program, "refresh")
			require.NoError(t, cmd.Start())
			time.Sleep(time.Duration(random.Int64N(int64(span))))
			_ = cmd.Process.Kill() // It may have finished.
			if cmd.Wait() != nil {
				killed++
			}
			doc, err := os.ReadFile(u.profile())
			require.NoError(t, err)
			require.True(t, json.Valid(doc))
			require.Regexp(t, `PLANDAY_REFRESH_TOKEN=\w{64}\n`, u.must("env"))
			// Only a rotating server's answer can be lost with the process.
			if r := u.run("refresh"); r.code != 0 {
				require.True(t, r.code == 3 && faults != nil, r.err)
				u.must("login")
			}
		}
		assert.Positive(t, killed)
	}
}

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
	return strings.TrimSpace(address), stdin, func() (string, error) {
		rest, _ := io.ReadAll(lines)
		return string(rest), cmd.Wait()
	}
}

func TestLoginWithARemoteRedirectURL(t *testing.T) {
	const remote = "https://app.example/planday"
	u := newUser(t, "PLANDAY_REDIRECT_URI="+remote)
	u.useSandbox(sandbox.Options{App: sandbox.App{RedirectURI: remote}})

	address, stdin, wait := startLogin(u, "--qr", "blocks")
	callback := consent(t, address)
	fmt.Fprintf(stdin, "%s?code=x&state=old\r\n%s\r\n%s\r\n", remote, callback[:80], callback[80:])
	stdin.Close()
	said, err := wait()
	require.NoError(t, err, said)
	assert.Contains(t, said, "another sign-in")
	scanned, err := testkit.ScanCells(said, true)
	require.NoError(t, err)
	assert.Equal(t, address, scanned)

	for _, input := range []string{"", "looks-like-a-code-but-is-none\n"} {
		cmd := u.command(program, "login", "--no-browser")
		cmd.Stdin = strings.NewReader(input)
		assert.Contains(t, finish(cmd).err, "no answer can arrive")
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
	donor := httptest.NewTLSServer(nil)
	donor.Close()
	key, err := x509.MarshalPKCS8PrivateKey(donor.TLS.Certificates[0].PrivateKey)
	require.NoError(t, err)
	u := newUser(t, "PLANDAY_REDIRECT_URI=https://127.0.0.1:"+testkit.FreePort(t)+"/callback")
	u.useSandbox(sandbox.Options{})
	for name, block := range map[string]*pem.Block{"cert.pem": {Type: "CERTIFICATE", Bytes: donor.Certificate().Raw}, "key.pem": {Type: "PRIVATE KEY", Bytes: key}} {
		require.NoError(t, os.WriteFile(filepath.Join(u.home, name), pem.EncodeToMemory(block), 0o600))
	}
	address, _, wait := startLogin(u, "--tls-cert", "cert.pem", "--tls-key", "key.pem")
	roots := x509.NewCertPool()
	roots.AddCert(donor.Certificate())
	page, err := sandbox.Visitor{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: roots}}}.Open(t.Context(), consent(t, address))
	require.NoError(t, err)
	assert.Contains(t, page, "Connected to Sample Cafe")
	said, err := wait()
	require.NoError(t, err)
	assert.NotContains(t, said, "browser will warn")
}

func TestEveryCommandHasExamplesAndIsInTheManual(t *testing.T) {
	u := newUser(t)
	manual, err := os.ReadFile("../docs/commands.md")
	require.NoError(t, err)
	man := strings.ReplaceAll(u.must("man"), `\-`, "-")
	var visit func(path ...string)
	visit = func(path ...string) {
		help := succeed(t, exec.Command(program, append(path, "--help")...))
		assert.Regexp(t, `Examples:\n  .*planday-connect`, help, path)
		for _, flag := range regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[\w-]+)`).FindAllStringSubmatch(help, -1) {
			assert.Contains(t, string(manual), flag[1])
		}
		for _, sub := range regexp.MustCompile(`(?m)^  (\w+) +[A-Z]`).FindAllStringSubmatch(help, -1) {
			if name := strings.Join(append(path, sub[1]), " "); name != "help" {
				assert.Contains(t, string(manual), "`"+name)
				assert.Contains(t, man, ".SS "+name)
				visit(strings.Fields(name)...)
			}
		}
	}
	visit()
}
