//go:build e2e && unix

package compat

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"planday-connect/internal/testkit"
)

// scriptTimeout only ends a script that hangs. It is no measure of speed.
const scriptTimeout = 3 * time.Minute

// step is what one `check` or `check_text` line of a script recorded.
type step struct {
	name     string
	isText   bool
	wantCode string // What the release that the script was written against exits with.
	code     string
	stdout   string
	stderr   string
}

// environment is all that a program inherits. Its issuer is a closed port until a script
// starts a sandbox, so that no mistake can reach Planday.
func environment(home string) []string {
	return []string{
		"HOME=" + home,
		"TMPDIR=" + home,
		"LANG=C.UTF-8",
		"PLANDAY_STORE=file",
		"PLANDAY_ISSUER=http://127.0.0.1:1",
	}
}

// runScript runs a script in a fresh home, where `planday-connect` is tested and `released` is old.
func runScript(t *testing.T, script string, tested, old build) []step {
	testdata, err := filepath.Abs("testdata")
	require.NoError(t, err)
	script, err = filepath.Abs(script)
	require.NoError(t, err)
	home := t.TempDir()
	results := t.TempDir()
	ctx, cancel := context.WithTimeout(t.Context(), scriptTimeout)
	defer cancel()

	cmd := exec.CommandContext(ctx, "bash", filepath.Join(testdata, "run.sh"), script)
	cmd.Dir = home
	cmd.Env = append(environment(home),
		"PATH="+filepath.Dir(tested.program)+":"+os.Getenv("PATH"),
		"BROWSER="+filepath.Join(testdata, "browser.sh"),
		"PLANDAY_CLIENT_ID=5a4db0c5-0000-4000-8000-000000000001",
		"PLANDAY_REDIRECT_URI=http://localhost:"+testkit.FreePort(t)+"/callback",
		"RELEASED="+old.program,
		"RESULTS="+results,
	)
	// A script that hangs has a sandbox running, so its whole process group must end.
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	printed, err := cmd.CombinedOutput()
	require.NoError(t, err, "with %s:\n%s", tested.program, printed)

	return readSteps(t, results, home)
}

func readSteps(t *testing.T, results, home string) []step {
	read := func(name string) string {
		content, err := os.ReadFile(filepath.Join(results, name))
		require.NoError(t, err)
		return strings.ReplaceAll(string(content), home, "HOME")
	}
	var steps []step
	for line := range strings.Lines(read("steps")) {
		fields := strings.Fields(line)
		require.Len(t, fields, 4, "a step's name is one word")
		name := fields[0]
		steps = append(steps, step{
			name:     name,
			isText:   fields[1] == "text",
			wantCode: fields[2],
			code:     fields[3],
			stdout:   read(name + ".stdout"),
			stderr:   read(name + ".stderr"),
		})
	}
	return steps
}
