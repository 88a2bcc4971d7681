//go:build e2e && linux

package e2e

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/snippet"
	"planday-connect/internal/testkit"
)

const manualsSandbox = "http://127.0.0.1:9000"

var fencedBlock = regexp.MustCompile("(?ms)^```\\w+\n(.*?)^```$")

// manualsSection returns the text of integrating.md from a heading's line to the next heading.
func manualsSection(t *testing.T, heading string) string {
	_, section, found := strings.Cut(readPage(t, "../docs/integrating.md"), "\n"+heading+"\n")
	require.True(t, found, heading)
	section, _, _ = strings.Cut(section, "\n##")
	return section
}

// blocksUnder returns the code under a heading, aimed at the sandbox at address.
func blocksUnder(t *testing.T, heading, address string) []string {
	section := manualsSection(t, "## "+heading)
	require.Contains(t, section, manualsSandbox)

	var blocks []string
	for _, match := range fencedBlock.FindAllStringSubmatch(section, -1) {
		blocks = append(blocks, strings.ReplaceAll(match[1], manualsSandbox, address))
	}
	return blocks
}

func TestTheManualsFirstScriptsListTheEmployees(t *testing.T) {
	t.Parallel()
	forEachSnippet(t, clientSnippets, func(test snippetTest, t *testing.T) {
		u := newUser(t, "PLANDAY_CLIENT_ID=")
		u.setenv("GOCACHE", strings.TrimSpace(runGo(u, "env", "GOCACHE")))
		u.setenv("TMPDIR", t.TempDir()) // Go ignores a go.mod in that folder.
		unsetIssuer := u.getenv("PLANDAY_ISSUER")
		server := u.useSandbox(sandbox.Options{AutoApprove: true})
		u.setenv("PLANDAY_ISSUER", unsetIssuer) // The manual's own lines must set it.

		blocks := blocksUnder(t, "A first script", server.URL)
		script := blocks[0]
		for _, block := range blocks[1:] {
			if strings.Contains(block, "snippet "+test.language) {
				script += block
			}
		}
		assert.Regexp(t, `\n120 employees\n$`, mustRunCommand(t, u.command("sh", "-ec", script)))
		expectNoFindings(t, server)
	})
}

func TestTheManualsProductSignsIn(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{})
	u.writeFile("planday.py", u.mustRun("snippet", "python", "--client"))
	u.writeFile("example.py", blocksUnder(t, "Signing in from your product", server.URL)[0])

	cmd := u.command("python3", "-u", "example.py")
	cmd.Stderr = t.Output()
	input, err := cmd.StdinPipe()
	require.NoError(t, err)
	stdout, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	defer kill(cmd)

	output := bufio.NewReader(stdout)
	line, err := output.ReadString('\n')
	require.NoError(t, err)
	fmt.Fprintln(input, consent(t, strings.TrimSpace(strings.TrimPrefix(line, "Open "))))
	rest, err := io.ReadAll(output)
	require.NoError(t, err)
	assert.Contains(t, string(rest), "120 employees\n403 Forbidden\n")
}

// The wizard's Code tab shows these lines. They name the sandbox themselves.
func TestTheLinesForAConnectionRun(t *testing.T) {
	t.Parallel()
	forEachSnippet(t, clientSnippets, func(test snippetTest, t *testing.T) {
		u := newUser(t, "PLANDAY_REFRESH_TOKEN="+givenToken)
		server := testkit.NewSandbox(t, sandbox.Options{Tokens: []string{givenToken}})
		for scope, want := range map[string]string{"employee:read": "120 rows", "openid": "Sample Cafe"} {
			connection := profile.Profile{Issuer: server.URL, APIURL: server.URL, Granted: []string{scope}}
			usage, err := snippet.UsageOf(test.language, connection)
			require.NoError(t, err)
			assert.Contains(t, test.runLines(u, usage), want)
		}
	})
}

const goAroundLines = `package main
import ("context"; "fmt"; "os"; "partner/planday")
func main() { if err := run(context.Background()); err != nil { panic(err) } }
func run(ctx context.Context) error { %s return nil }`

func (test snippetTest) runLines(u *user, usage snippet.Usage) string {
	require.NoError(u.t, os.MkdirAll(filepath.Join(u.home, filepath.Dir(usage.FileName)), 0o700))
	u.writeFile(usage.FileName, usage.File)
	name := "lines" + filepath.Ext(usage.FileName)
	if test.language != "go" {
		u.writeFile(name, usage.Lines)
		return mustRunCommand(u.t, u.command(test.command[0], name))
	}
	u.writeFile("go.mod", "module partner\n\ngo 1.21\n")
	u.writeFile(name, fmt.Sprintf(goAroundLines, usage.Lines))
	runGo(u, "build", name)
	return mustRunCommand(u.t, u.command("./lines"))
}
