//go:build unix

package e2e

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/cookiejar"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	_ "planday-connect/internal/cli" // So that a change to the program empties the test cache.
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
	"planday-connect/internal/testkit/terminal"
)

// bin holds the built program, and a link to this test binary that acts as a browser.
var bin, program string

func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "browse" {
		if _, err := browse(os.Args[1] + os.Getenv("BROWSE_SUFFIX")); err != nil {
			log.Fatal(err)
		}
		return
	}
	if err := build(); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(bin)
	m.Run()
}

func build() (err error) {
	if bin, err = os.MkdirTemp("", "planday-connect-e2e"); err != nil {
		return err
	}
	program = filepath.Join(bin, "planday-connect")
	if out, err := exec.Command("go", "build", "-o", program, "..").CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	return os.Symlink(self, filepath.Join(bin, "browse"))
}

// browse follows an address to its last page.
func browse(address string) (string, error) {
	jar, _ := cookiejar.New(nil)
	resp, err := (&http.Client{Jar: jar}).Get(address)
	if err != nil {
		return "", err
	}
	defer resp.Body.Close()
	page, err := io.ReadAll(resp.Body)
	return string(page), err
}

// environment is all that the program inherits. Its issuer is a closed port until a test
// sets one, so that no mistake can reach Planday. CI is left out, as it hides a stalled start.
func environment(t testing.TB, home string) []string {
	return []string{
		"PATH=" + bin + ":" + os.Getenv("PATH"), "HOME=" + home, "TMPDIR=" + home, "TERM=xterm-256color", "LANG=C.UTF-8", "BROWSER=browse",
		"PLANDAY_CONNECT_HOME=" + filepath.Join(home, "state"), "PLANDAY_STORE=file", "PLANDAY_ISSUER=http://127.0.0.1:1",
		"PLANDAY_CLIENT_ID=" + sandbox.AppID, "PLANDAY_REDIRECT_URI=http://localhost:" + testkit.FreePort(t) + "/callback",
	}
}

// user is someone with a home folder and an environment of their own.
type user struct {
	t       *testing.T
	program string
	home    string
	env     []string
}

func newUser(t *testing.T, env ...string) *user {
	home := t.TempDir()
	return &user{t, program, home, append(environment(t, home), env...)}
}

func (u *user) getenv(name string) string {
	for _, entry := range slices.Backward(u.env) {
		if value, ok := strings.CutPrefix(entry, name+"="); ok {
			return value
		}
	}
	return ""
}

func (u *user) command(name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(u.t.Context(), name, args...)
	cmd.Env, cmd.Dir = u.env, u.home
	return cmd
}

type result struct {
	out, err string
	code     int
}

func finish(cmd *exec.Cmd) result {
	var out, errOut bytes.Buffer
	cmd.Stdout, cmd.Stderr = &out, &errOut
	if err := cmd.Run(); cmd.ProcessState == nil {
		return result{"", err.Error(), -1}
	}
	return result{out.String(), errOut.String(), cmd.ProcessState.ExitCode()}
}

func (u *user) run(args ...string) result { return finish(u.command(u.program, args...)) }

// succeed runs a command that must work, and returns its output.
func succeed(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	r := finish(cmd)
	require.Zero(t, r.code, "%s: %s%s", cmd, r.out, r.err)
	return r.out
}

func (u *user) must(args ...string) string {
	u.t.Helper()
	return succeed(u.t, u.command(u.program, args...))
}

// serve starts a server and returns the first line that it prints.
func serve(cmd *exec.Cmd) (line string, stop func(), err error) {
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return "", nil, err
	}
	line, err = bufio.NewReader(out).ReadString('\n')
	return strings.TrimSpace(line), func() { _ = cmd.Process.Kill(); _ = cmd.Wait() }, err
}

// useSandbox points the user at a sandbox in this process.
func (u *user) useSandbox(options sandbox.Options) *testkit.Sandbox {
	server := testkit.NewSandbox(u.t, options)
	u.env = append(u.env, "PLANDAY_ISSUER="+server.URL)
	return server
}

// screen is the program on a terminal, with failures turned into the test's.
type screen struct {
	*terminal.Session
	t *testing.T
}

func (u *user) open(args ...string) screen { return u.attach(u.command(u.program, args...)) }

func (u *user) attach(cmd *exec.Cmd) screen {
	session, err := terminal.Start(cmd, 80, 24)
	require.NoError(u.t, err)
	u.t.Cleanup(session.Close)
	return screen{session, u.t}
}

func (s screen) await(pattern string) string {
	s.t.Helper()
	match, err := s.Await(regexp.MustCompile(pattern))
	require.NoError(s.t, err)
	return match
}

// press types keys and waits for what they should bring up.
func (s screen) press(keys, pattern string) string {
	s.t.Helper()
	require.NoError(s.t, s.Type(keys))
	return s.await(pattern)
}

// authorize accepts the first two screens and returns the authorize URL.
func (s screen) authorize() string {
	s.t.Helper()
	s.await("Which app")
	s.press("\r", "Which scopes")
	return s.press("\r", "\x1b]8;id=authorize;([^\a]+)\a")
}

func (s screen) exit() int {
	s.t.Helper()
	code, err := s.Exit()
	require.NoError(s.t, err)
	return code
}
