//go:build unix

package e2e

import (
	"errors"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/scripts",
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, environment(t, env.WorkDir)...)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"sandbox": startSandbox,
			"exits":   exits,
			"expire":  expire,
			"capture": capture,
		},
	})
}

// startSandbox is "sandbox [flags]": it runs that command, approving everything, and makes it the issuer.
func startSandbox(ts *testscript.TestScript, _ bool, args []string) {
	args = append([]string{"sandbox", "--auto-approve"}, args...)
	issuer, stop, err := serve(exec.Command(program, args...))
	ts.Check(err)
	ts.Defer(stop)
	ts.Setenv("PLANDAY_ISSUER", issuer)
}

// exits is "exits CODE args": it runs the program and requires that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec(program, args[1:]...)
	var code int
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		code = failed.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// expire is "expire FILE": it makes a profile's access token an old one.
func expire(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(expireProfile(ts.MkAbs(args[0])))
}

func expireProfile(path string) error {
	doc, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	expiryYear := regexp.MustCompile(`"expires_at": "\d+`)
	doc = expiryYear.ReplaceAll(doc, []byte(`"expires_at": "2020`))
	return os.WriteFile(path, doc, 0o600)
}

// capture is "capture NAME PATTERN": it sets a variable to the pattern's group in the last stdout.
func capture(ts *testscript.TestScript, _ bool, args []string) {
	match := regexp.MustCompile(args[1]).FindStringSubmatch(ts.ReadFile("stdout"))
	if match == nil {
		ts.Fatalf("stdout has no %s", args[1])
	}
	ts.Setenv(args[0], strings.TrimSpace(match[1]))
}
