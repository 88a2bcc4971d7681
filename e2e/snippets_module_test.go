//go:build e2e && linux

package e2e

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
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

// moduleDriver talks to a program from testdata/snippets, which imports a snippet.
type moduleDriver struct {
	*user
	server *testkit.Sandbox
	args   []string
	input  io.Writer
	output *bufio.Reader
}

func TestEachSnippetWorksAsAModule(t *testing.T) {
	t.Parallel()
	forEachSnippet(t, moduleSnippets, func(test snippetTest, t *testing.T) {
		d := newModuleDriver(t, test)
		d.connect("cafe", "1001")
		d.connect("hotel", "1002")
		d.expect("cafe get "+planday.PortalPath, "^ok .*Sample Cafe")
		d.expect("hotel get "+planday.PortalPath, "^ok .*Sample Hotel")
		assert.Equal(t, 2, d.server.Count(planday.TokenPath), "the exchanges' access tokens are kept")

		d.checkOneRefresh()
		d.checkShortLifetime()
		d.checkRateLimit()
		d.checkLongQueue()
		d.checkOtherHosts()
		d.checkFailedSave()
		d.checkEnding()
		expectNoFindings(t, d.server)
	})
}

func newModuleDriver(t *testing.T, test snippetTest) *moduleDriver {
	d := &moduleDriver{user: newUser(t)}
	d.server = d.useSandbox(sandbox.Options{AutoApprove: true, Faults: []sandbox.Fault{sandbox.Rotation}})
	d.install(test, d.mustRun("snippet", test.language), "driver")
	d.startProcess()
	return d
}

// install saves a snippet's source beside the named driver.
func (d *moduleDriver) install(test snippetTest, source, name string) {
	t := d.t
	driverFile := name + filepath.Ext(test.file)
	driver, err := os.ReadFile(filepath.Join("testdata/snippets", driverFile))
	require.NoError(t, err)
	d.writeFile(driverFile, string(driver))

	if test.language == "go" {
		require.NoError(t, os.Mkdir(filepath.Join(d.home, "planday"), 0o700))
		d.writeFile("planday/planday.go", strings.Replace(source, "package main", "package planday", 1))
		d.writeFile("go.mod", "module partner\n\ngo 1.21\n")
		runGo(d.user, "vet", "./planday")
		runGo(d.user, "build", driverFile)
		d.args = []string{"./" + name}
	} else {
		d.writeFile(test.file, source)
		d.args = []string{test.command[0], driverFile}
	}
}

// startProcess begins a run that knows only what is on disk.
func (d *moduleDriver) startProcess() {
	cmd := d.command(d.args[0], d.args[1:]...)
	stderr, err := os.Create(filepath.Join(d.home, "stderr"))
	require.NoError(d.t, err)
	defer stderr.Close()
	cmd.Stderr = stderr
	input, err := cmd.StdinPipe()
	require.NoError(d.t, err)
	output, err := cmd.StdoutPipe()
	require.NoError(d.t, err)
	require.NoError(d.t, cmd.Start())
	d.t.Cleanup(func() { kill(cmd) })
	d.input = input
	d.output = bufio.NewReader(output)
}

// expect sends a line, and returns the answer, which must match pattern.
func (d *moduleDriver) expect(line, pattern string) string {
	d.t.Helper()
	fmt.Fprintln(d.input, line)
	answer, err := d.output.ReadString('\n')
	require.NoError(d.t, err, "%s: %s", line, d.readFile("stderr"))
	answer = strings.TrimSpace(answer)
	require.Regexp(d.t, pattern, answer, line)
	return answer
}

// expectRefreshes is expect for a line that must cause just so many token requests.
func (d *moduleDriver) expectRefreshes(want int, line, pattern string) {
	d.t.Helper()
	before := d.server.Count(planday.TokenPath)
	d.expect(line, pattern)
	assert.Equal(d.t, want, d.server.Count(planday.TokenPath)-before, line)
}

func (d *moduleDriver) connect(key, portal string) {
	scope := planday.Escape("openid offline_access employee:read")
	endpoint := d.server.URL + planday.AuthorizePath
	link := planday.AuthorizeURL(endpoint, sandbox.AppID, d.getenv("PLANDAY_REDIRECT_URI"), scope)
	callback, err := url.Parse(consent(d.t, link+"&portal="+portal+"&state=state-of-"+key))
	require.NoError(d.t, err)
	d.expect(key+" connect "+callback.Query().Get("code"), "^ok")
}

func (d *moduleDriver) checkOneRefresh() {
	const crowd = "hotel crowd " + planday.PortalPath
	const allGotTheHotel = `^ok [^|]*Sample Hotel[^|]*$`
	d.server.Intercept(planday.TokenPath, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		time.Sleep(500 * time.Millisecond) // So that the others are all waiting.
		next.ServeHTTP(w, r)
	})
	defer d.server.Intercept(planday.TokenPath, nil)

	stageEvent(d.t, d.server, "expire-tokens")
	d.expectRefreshes(1, crowd, allGotTheHotel)

	d.startProcess()
	stageEvent(d.t, d.server, "outage")
	d.expectRefreshes(1, crowd, `^outage 503[^|]*$`)
	resetSandbox(d.t, d.server)
	d.expectRefreshes(1, crowd, allGotTheHotel)
}

func (d *moduleDriver) checkShortLifetime() {
	const call = "cafe get " + planday.PortalPath
	setLifetime := func(seconds string) {
		d.server.Edit(planday.TokenPath, strings.NewReplacer(`"expires_in":3600`, `"expires_in":`+seconds).Replace)
		stageEvent(d.t, d.server, "expire-tokens")
		d.expectRefreshes(1, call, "^ok")
		d.server.Intercept(planday.TokenPath, nil)
	}

	setLifetime(`"30"`)
	d.expectRefreshes(0, call, "^ok")
	setLifetime("1")
	time.Sleep(time.Second / 2)
	d.expectRefreshes(1, call, "^ok")
}

func (d *moduleDriver) checkRateLimit() {
	stageEvent(d.t, d.server, "rate-limit")
	d.expect("cafe crowd "+planday.PortalPath, `^ok [^|]*$`)
}

// One caller gets through after each wait, so most of the crowd meets more 429s than a lone request puts up with.
func (d *moduleDriver) checkLongQueue() {
	const slowRounds = 7
	var mu sync.Mutex
	var passed int
	var passedAt time.Time
	d.server.Intercept("/queue", func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		mu.Lock()
		defer mu.Unlock()
		if passed < slowRounds && time.Since(passedAt) < time.Second {
			w.WriteHeader(http.StatusTooManyRequests)
			return
		}
		passed++
		passedAt = time.Now()
		fmt.Fprint(w, "{}")
	})
	d.expect("cafe crowd /queue", `^ok [^|]*$`)
}

func (d *moduleDriver) checkOtherHosts() {
	other := testkit.NewSandbox(d.t, sandbox.Options{})
	otherHost := strings.TrimPrefix(other.URL, "http://")
	for _, address := range []string{other.URL, "//" + otherHost, d.server.URL + "@" + otherHost} {
		d.expect("cafe get "+address+"/away", "^error Only addresses at")
	}
	assert.Zero(d.t, other.Count("/away"))
}

// A folder takes the token file's place while the refresh is under way.
func (d *moduleDriver) checkFailedSave() {
	const call = "cafe get " + planday.PortalPath
	path := filepath.Join(d.home, "planday-refresh-token.cafe")
	d.server.Edit(planday.TokenPath, func(body string) string {
		assert.NoError(d.t, os.Remove(path))
		assert.NoError(d.t, os.Mkdir(path, 0o700))
		return body
	})
	stageEvent(d.t, d.server, "expire-tokens")
	d.expect(call, "^error")

	d.server.Intercept(planday.TokenPath, nil)
	require.NoError(d.t, os.Remove(path))
	d.expect(call, "^ok")
	d.startProcess()
	d.expect(call, "^ok")
}

func (d *moduleDriver) checkEnding() {
	const call = "cafe get " + planday.PortalPath
	stageEvent(d.t, d.server, "revoke")
	stageEvent(d.t, d.server, "expire-tokens")
	for range 3 {
		d.expect(call, "^reconnect .*invalid_grant")
	}
	d.expectRefreshes(0, call, "^reconnect")

	d.expect("cafe disconnect", "^ok")
	assert.NoFileExists(d.t, filepath.Join(d.home, "planday-refresh-token.cafe"))
	d.expect(call, "^reconnect No refresh token")
}
