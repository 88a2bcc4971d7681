//go:build e2e && linux

package e2e

import (
	"bufio"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"planday-connect/internal/planday"
	"planday-connect/internal/testkit"
)

func TestTheWindowsRelease(t *testing.T) {
	t.Parallel()
	w := startWine(t)
	checks := map[string]func(*testing.T, *user, *testkit.Sandbox){
		"Credential Manager": checkLifeOfAConnection,
		"concurrent token":   checkConcurrentToken,
		"virus scanner":      checkHeldFiles,
		"piped import":       checkPipedImport,
		"rescue command":     checkRescueCommand,
		"paste":              checkPasteIntoTheWizard,
	}
	for name, check := range checks {
		t.Run(name, func(t *testing.T) {
			u, server := w.newUser(t)
			check(t, u, server)
		})
	}
}

// loginByHand runs login, opens the address that it prints, and returns how it ended.
func loginByHand(t *testing.T, u *user) result {
	cmd := u.command(u.program, "login", "--no-browser")
	var stdout, said strings.Builder
	cmd.Stdout = &stdout
	stderr, err := cmd.StderrPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())

	for lines := bufio.NewScanner(stderr); lines.Scan(); {
		said.WriteString(lines.Text() + "\n")
		if strings.HasPrefix(lines.Text(), "http") {
			_, err := browse(lines.Text())
			require.NoError(t, err)
		}
	}
	_ = cmd.Wait() // The result has the status.
	return result{stdout: stdout.String(), stderr: said.String(), code: cmd.ProcessState.ExitCode()}
}

func mustLoginByHand(t *testing.T, u *user) string {
	login := loginByHand(t, u)
	require.Zero(t, login.code, login.stderr)
	return login.stdout
}

func checkLifeOfAConnection(t *testing.T, u *user, server *testkit.Sandbox) {
	u.setenv("PLANDAY_STORE", "auto")
	credentials := func() string { // Wine keeps them in the registry.
		return runCommand(u.command("wine", "reg", "query", `HKCU\Software\Wine\Credential Manager`)).stdout
	}
	assert.Contains(t, mustLoginByHand(t, u), "in the keyring (Credential Manager)")
	assert.Contains(t, credentials(), "planday-connect:")

	first := savedRefreshToken(u)
	u.mustRun("refresh")
	rotated := savedRefreshToken(u)
	assert.NotEqual(t, first, rotated)
	assert.Equal(t, 1, runCommand(u.command("grep", "-r", rotated, "state")).code, "the token is in no file")
	assert.Contains(t, u.mustRun("api", "portal/v1.0/info"), "sample-cafe")

	u.mustRun("revoke")
	assert.Equal(t, 1, server.Count(planday.RevokePath))
	assert.NotContains(t, credentials(), "planday-connect:")
	assert.NoFileExists(t, u.profilePath())
}

func checkConcurrentToken(t *testing.T, u *user, server *testkit.Sandbox) {
	mustLoginByHand(t, u)
	require.NoError(t, expireProfile(u.profilePath()))
	server.Intercept(planday.TokenPath, func(w http.ResponseWriter, r *http.Request, inner http.Handler) {
		time.Sleep(time.Second) // So that the others are all waiting.
		inner.ServeHTTP(w, r)
	})

	results := make([]result, 8)
	var all sync.WaitGroup
	for i := range results {
		all.Go(func() { results[i] = u.run("token") })
	}
	all.Wait()
	want := result{stdout: u.mustRun("token")}
	for _, r := range results {
		assert.Equal(t, want, r)
	}
	assert.Equal(t, 2, server.Count(planday.TokenPath), "the exchange and one refresh")
}

// holdBriefly has another Windows program keep a file to itself for half a second.
func holdBriefly(t *testing.T, u *user, path string) {
	scanner := u.command("wine", "scanner.exe", windowsPath(path))
	stdin, err := scanner.StdinPipe()
	assert.NoError(t, err)
	line, stop, err := serve(scanner)
	if assert.NoError(t, err) {
		t.Cleanup(stop)
		assert.Equal(t, "held", line)
		time.AfterFunc(500*time.Millisecond, func() { stdin.Close() })
	}
}

func checkHeldFiles(t *testing.T, u *user, server *testkit.Sandbox) {
	mustLoginByHand(t, u)
	for _, path := range []string{u.profilePath() + ".new", u.profilePath()} {
		server.Intercept(planday.TokenPath, func(w http.ResponseWriter, r *http.Request, inner http.Handler) {
			holdBriefly(t, u, path) // The save comes next.
			inner.ServeHTTP(w, r)
		})
		before := savedRefreshToken(u)
		u.mustRun("refresh")
		assert.NotEqual(t, before, savedRefreshToken(u))
		assert.NoFileExists(t, u.profilePath()+".new")
	}
}

func checkPipedImport(t *testing.T, u *user, _ *testkit.Sandbox) {
	mustLoginByHand(t, u)
	asUTF16 := func(s string) string {
		encoded, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s)
		require.NoError(t, err)
		return encoded
	}
	withMark := func(s string) string { return "\ufeff" + s }
	contents := []func() string{
		func() string { return savedRefreshToken(u) + "\n" },
		func() string { return u.mustRun("env") },
		func() string { return u.mustRun("env", "--format", "powershell") },
	}

	for _, encode := range []func(string) string{withMark, asUTF16} {
		for _, content := range contents {
			cmd := u.command(u.program, "login", "--with-refresh-token")
			cmd.Stdin = strings.NewReader(encode(strings.ReplaceAll(content(), "\n", "\r\n")))
			assert.Contains(t, mustRunCommand(t, cmd), "Connected to Sample Cafe")
		}
	}
}

func checkRescueCommand(t *testing.T, u *user, server *testkit.Sandbox) {
	obstacle := u.profilePath() + ".new"
	server.Intercept(planday.TokenPath, func(w http.ResponseWriter, r *http.Request, inner http.Handler) {
		assert.NoError(t, os.MkdirAll(filepath.Join(obstacle, "full"), 0o700))
		inner.ServeHTTP(w, r)
	})
	said := loginByHand(t, u).stderr
	command := regexp.MustCompile("`(type (\\S+) [^`]+)`").FindStringSubmatch(said)
	require.NotNil(t, command, said)

	server.Intercept(planday.TokenPath, nil)
	require.NoError(t, os.RemoveAll(obstacle))
	u.writeFile("rescue.bat", command[1]+"\r\n")
	mustRunCommand(t, u.command("wine", "cmd", "/c", "rescue.bat"))
	u.mustRun("refresh")
	mustRunCommand(t, u.command("wine", "cmd", "/c", "del", command[2])) // The prefix is shared.
}

// Wine's console takes keys but does not draw escape sequences, so what counts is the request.
func checkPasteIntoTheWizard(t *testing.T, u *user, _ *testkit.Sandbox) {
	redirect := "http://localhost:" + testkit.FreePort(t) + "/pasted"
	s := u.open()
	s.await("Redirect")
	for _, keys := range []string{"\t", redirect, "\r", "shift:read absence:read\r", "\r"} {
		time.Sleep(500 * time.Millisecond) // Only a pause parts a paste from the next key.
		s.press(keys, `.`)                 // Any output shows that they arrived. Wine takes seconds over the first.
	}

	awaitFile(t, filepath.Join(u.home, "opened.txt"))
	address, err := url.Parse(u.readFile("opened.txt"))
	require.NoError(t, err)
	assert.Equal(t, "openid offline_access shift:read absence:read", address.Query().Get("scope"))
	require.Equal(t, redirect, address.Query().Get("redirect_uri"))

	require.NoError(t, s.Type(consent(t, address.String())))
	awaitFile(t, u.profilePath())
	assert.Contains(t, u.mustRun("api", "portal/v1.0/info"), "sample-cafe")
}

func awaitFile(t *testing.T, path string) {
	exists := func() bool {
		_, err := os.Stat(path)
		return err == nil
	}
	require.Eventually(t, exists, 30*time.Second, 50*time.Millisecond, "there is no %s", path)
}
