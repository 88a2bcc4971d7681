//go:build e2e && linux

package e2e

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

// debianPython sees the libraries that apt installs, which another Python on the path may not.
const debianPython = "/usr/bin/python3"

// Each program prints an authorize URL, reads the callback's address, and then refreshes and lists the departments.
var libraryClients = map[string]string{
	"Authlib":           "testdata/clients/with_authlib.py",
	"requests-oauthlib": "testdata/clients/with_requests_oauthlib.py",
	"openid-client":     "node/with_openid_client.js",
	"oauth2":            "testdata/clients/with_oauth2.go",
}

func libraryCommand(u *user, source string) *exec.Cmd {
	path, err := filepath.Abs(source)
	require.NoError(u.t, err)
	switch filepath.Ext(source) {
	case ".py":
		return u.command(debianPython, "-u", path)
	case ".js":
		return u.command("node", path)
	default:
		built := filepath.Join(u.home, "client")
		mustRunCommand(u.t, exec.Command("go", "build", "-o", built, source))
		return u.command(built)
	}
}

func TestOAuthLibrariesSignInRefreshAndCall(t *testing.T) {
	t.Parallel()
	for name, source := range libraryClients {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// These variables let the Python libraries use plain http.
			u := newUser(t, "AUTHLIB_INSECURE_TRANSPORT=1", "OAUTHLIB_INSECURE_TRANSPORT=1")
			server := u.useSandbox(sandbox.Options{Faults: []sandbox.Fault{sandbox.Rotation}})
			u.setenv("PLANDAY_API_URL", server.URL)

			cmd := libraryCommand(u, source)
			var stderr strings.Builder
			cmd.Stderr = &stderr
			stdin, err := cmd.StdinPipe()
			require.NoError(t, err)
			stdout, err := cmd.StdoutPipe()
			require.NoError(t, err)
			require.NoError(t, cmd.Start())

			output := bufio.NewReader(stdout)
			if address, err := output.ReadString('\n'); err == nil { // Otherwise Wait says why there is none.
				fmt.Fprintln(stdin, consent(t, strings.TrimSpace(address)))
			}
			reply, err := io.ReadAll(output)
			require.NoError(t, err)
			require.NoError(t, cmd.Wait(), stderr.String())

			assert.Contains(t, string(reply), "Kitchen")
			assert.Equal(t, 2, server.Count(planday.TokenPath), "the exchange and the refresh each work at once")
			findings, err := browse(server.URL + "/sandbox/findings")
			require.NoError(t, err)
			assert.NotContains(t, findings, `"fail"`)
		})
	}
}

func TestTheManualsRecipesAreThosePrograms(t *testing.T) {
	t.Parallel()
	manual, err := os.ReadFile("../docs/integrating.md")
	require.NoError(t, err)
	for _, name := range []string{"Authlib", "openid-client", "oauth2"} {
		source, err := os.ReadFile(libraryClients[name])
		require.NoError(t, err)
		_, recipe, found := strings.Cut(string(source), "The recipe begins.\n")
		require.True(t, found, name)
		recipe, _, _ = strings.Cut(recipe, "The recipe ends.")
		recipe = recipe[:strings.LastIndex(recipe, "\n")]

		withoutIndentation := func(s string) string { return strings.Join(strings.Fields(s), " ") }
		assert.Contains(t, withoutIndentation(string(manual)), withoutIndentation(recipe), name)
	}
}
