//go:build unix

package e2e

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"planday-connect/internal/extract"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

// environment is all that the program inherits. Its issuer is a closed port until a test
// sets one, so that no mistake can reach Planday. CI is left out, as it hides a stalled start.
func environment(t testing.TB, home string) []string {
	testkit.DependOnSources(t) // Every test that runs the program comes through here.
	return []string{
		"PATH=" + binDir + ":" + os.Getenv("PATH"),
		"HOME=" + home,
		"TMPDIR=" + home,
		"TERM=xterm-256color",
		"LANG=C.UTF-8",
		"BROWSER=browse",
		"PLANDAY_CONNECT_HOME=" + filepath.Join(home, "state"),
		"PLANDAY_STORE=file",
		"PLANDAY_ISSUER=http://127.0.0.1:1",
		"PLANDAY_CLIENT_ID=" + sandbox.AppID,
		"PLANDAY_REDIRECT_URI=http://localhost:" + testkit.FreePort(t) + "/callback",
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
	return &user{
		t:       t,
		program: program,
		home:    home,
		env:     append(environment(t, home), env...),
	}
}

func (u *user) setenv(name, value string) { u.env = append(u.env, name+"="+value) }

func (u *user) profilePath() string { return filepath.Join(u.home, "state/profiles/default.json") }

// writeFile puts a file in the user's home, which is also where commands run.
func (u *user) writeFile(name, content string) {
	u.t.Helper()
	require.NoError(u.t, os.WriteFile(filepath.Join(u.home, name), []byte(content), 0o600))
}

func (u *user) readFile(name string) string {
	u.t.Helper()
	content, err := os.ReadFile(filepath.Join(u.home, name))
	require.NoError(u.t, err)
	return string(content)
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
	cmd.Env = u.env
	cmd.Dir = u.home
	return cmd
}

type result struct {
	stdout string
	stderr string
	code   int
}

// runCommand runs a command to its end. One that cannot start gets the code -1.
func runCommand(cmd *exec.Cmd) result {
	var stdout, stderr bytes.Buffer
	cmd.Stdout = &stdout
	cmd.Stderr = &stderr
	err := cmd.Run()
	if cmd.ProcessState == nil {
		return result{stderr: err.Error(), code: -1}
	}
	return result{stdout: stdout.String(), stderr: stderr.String(), code: cmd.ProcessState.ExitCode()}
}

func (u *user) run(args ...string) result { return runCommand(u.command(u.program, args...)) }

// mustRunCommand runs a command that must work, and returns its output.
func mustRunCommand(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	r := runCommand(cmd)
	require.Zero(t, r.code, "%s: %s%s", cmd, r.stdout, r.stderr)
	return r.stdout
}

// mustRun runs the program, which must succeed, and returns its output.
func (u *user) mustRun(args ...string) string {
	u.t.Helper()
	return mustRunCommand(u.t, u.command(u.program, args...))
}

// serve starts a server and returns the first line that it prints.
func serve(cmd *exec.Cmd) (line string, stop func(), err error) {
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return "", nil, err
	}
	if err := cmd.Start(); err != nil {
		return "", nil, err
	}
	line, err = bufio.NewReader(stdout).ReadString('\n')
	return strings.TrimSpace(line), func() { kill(cmd) }, err
}

// kill ends a command that may have ended already.
func kill(cmd *exec.Cmd) {
	_ = cmd.Process.Kill()
	_ = cmd.Wait()
}

// useSandbox points the user at a sandbox in this process.
func (u *user) useSandbox(options sandbox.Options) *testkit.Sandbox {
	server := testkit.NewSandbox(u.t, options)
	u.setenv("PLANDAY_ISSUER", server.URL)
	return server
}

// newRotatingUser has a sandbox that approves at once, and replaces the refresh token at each refresh.
func newRotatingUser(t *testing.T) (*user, *testkit.Sandbox) {
	u := newUser(t)
	return u, u.useSandbox(sandbox.Options{AutoApprove: true, Faults: []sandbox.Fault{sandbox.Rotation}})
}

// consent approves an authorize URL, and returns the callback that it leads to.
func consent(t *testing.T, address string) string {
	callback, err := sandbox.Visitor{}.Consent(t.Context(), address, sandbox.Approve)
	require.NoError(t, err)
	return callback
}

func refreshTokenIn(t *testing.T, envFile string) string {
	found, err := extract.FindCredentials(envFile)
	require.NoError(t, err)
	require.True(t, found.IsNamed)
	return found.RefreshToken
}
