//go:build unix

package e2e

import (
	"net"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
)

const leaveFullScreen = "\x1b\\[\\?1049l"

const (
	keyEsc     = "\x1b"
	keyUp      = "\x1b[A"
	keyDown    = "\x1b[B"
	pasteStart = "\x1b[200~"
	pasteEnd   = "\x1b[201~"
)

// longParameter makes an address longer than a terminal's own line editing allows.
var longParameter = "pad=" + strings.Repeat("q", 5000)

func TestTheDemoReachesTheClaims(t *testing.T) {
	t.Parallel()
	u := newUser(t, "BROWSER=absent")
	s := u.open("demo")
	s.authorize()
	s.press("\r", "Let this app into Sample Cafe")
	s.press("\r", "Connected to Sample Cafe")
	s.press("2", `sub +100002348117421473`)
	s.press("q", "(?s)"+leaveFullScreen+".*Connected to Sample Cafe.*nothing was saved")
	assert.Zero(t, s.exit())
	assert.True(t, s.Restored())
	assert.NotContains(t, s.Raw(), "eyJ")
	assert.NoDirExists(t, filepath.Join(u.home, "state"))
}

func TestTheWizardSavesAndThenOffersAConnection(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{AutoApprove: true})
	s := u.open("--scope", "shift:read")
	s.await("Which app")
	s.press("\r", "Which scopes")
	s.press("\r", "Connected to Sample Cafe")
	s.press("q", "Profile +default")
	assert.Zero(t, s.exit())

	u.forgetApp()
	s = u.open()
	s.await("(?s)Sample Cafe +default.*" + sandbox.AppID + ".*enter open")
	s.press("\r", "Granted +openid offline_access shift:read")
	s.press("r", "Refreshed")
}

func TestTheFirstScreenLeadsToTheDemo(t *testing.T) {
	t.Parallel()
	s := newUser(t).open("--no-browser")
	s.await("Try the demo")
	s.press(keyUp, "start the demo")
	s.press("\r", "This is the demo")
	s.authorize()
	s.press("x", "Consent was declined")
	s.press("q", "error: consent was declined")
	assert.Equal(t, 1, s.exit())
}

func TestTheWizardTakesATokenThatEnvWrote(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{AutoApprove: true})
	s := u.open("login", "--scope", "shift:read")
	require.Zero(t, s.exit())
	envFile := u.mustRun("env")
	refreshToken := refreshTokenIn(t, envFile)

	s = u.open("--profile", "second")
	s.await("I have a Token")
	s.press(keyDown+keyDown+"\r", "Press Connect App")
	s.press(strings.ReplaceAll(envFile, "\n", "\r"), "Profile +second") // As a terminal that brackets no paste.
	s.press("q", leaveFullScreen)
	assert.Zero(t, s.exit())
	assert.NotContains(t, s.Raw(), refreshToken)
}

func TestTheWizardExplainsAPaste(t *testing.T) {
	t.Parallel()
	s := newUser(t).open()
	s.await("Explain a token or response")
	s.press(keyUp+keyUp+"\r", "It is never shown")
	s.press(pasteStart+"{\r\t\"error\": \"invalid_client\"\r}"+pasteEnd, "does not know this App ID")
	s.press("q", leaveFullScreen)
	assert.Zero(t, s.exit())
}

// A query is what stalls the start on a terminal that never answers.
func TestTheTerminalIsNeverQueried(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	for args, shown := range map[string]string{"--help": "Usage:", "demo": "Which app"} {
		s := u.open(args)
		s.await(shown)
		assert.NotRegexp(t, `\x1b\]1[01];\?|\x1b\[6n|\x1b\[0?c|\x1b\[\?100[0236]h`, s.Raw())
	}
}

func TestEveryWayOutFreesThePortAndRestoresTheTerminal(t *testing.T) {
	t.Parallel()
	waysOut := map[string]func(screen){
		"ctrl+c":  func(s screen) { require.NoError(s.t, s.Type("\x03")) },
		"SIGTERM": func(s screen) { require.NoError(s.t, s.Cmd.Process.Signal(syscall.SIGTERM)) },
		"SIGHUP":  func(s screen) { require.NoError(s.t, s.Cmd.Process.Signal(syscall.SIGHUP)) },
		"hang-up": screen.HangUp,
	}
	for name, leave := range waysOut {
		for _, command := range []string{"--plain=false", "login"} {
			t.Run(name+" "+command, func(t *testing.T) {
				u := newUser(t)
				u.useSandbox(sandbox.Options{})
				s := u.open(command, "--no-browser", "--scope", "shift:read")
				if command != "login" {
					s.authorize()
				}
				s.await("Waiting")

				leave(s)
				assert.Equal(t, 130, s.exit())
				if name != "hang-up" { // After that there is no terminal to look at.
					s.await("Cancelled")
					checkRestored(t, s)
				}
				checkCallbackPortIsFree(t, u)
			})
		}
	}
}

func checkRestored(t *testing.T, s screen) {
	assert.True(t, s.Restored())
	enteredFullScreen := strings.Count(s.Raw(), "\x1b[?1049h")
	leftFullScreen := strings.Count(s.Raw(), "\x1b[?1049l")
	assert.Equal(t, enteredFullScreen, leftFullScreen)
}

func checkCallbackPortIsFree(t *testing.T, u *user) {
	redirect, err := url.Parse(u.getenv("PLANDAY_REDIRECT_URI"))
	require.NoError(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:"+redirect.Port())
	require.NoError(t, err)
	listener.Close()
}

func TestOverSSH(t *testing.T) {
	t.Parallel()
	u := newUser(t, "SSH_CONNECTION=192.0.2.1 50000 192.0.2.7 22", "USER=dev")
	server := u.useSandbox(sandbox.Options{AutoApprove: true})
	s := u.open("--scope", "shift:read")
	address := s.authorize()
	s.await(`ssh -L \d+:localhost:\d+ dev@192.0.2.7`)
	s.press("c", "(?s)\x1b]52;c;.*Sent to the terminal")
	s.press("u", "(?s)"+leaveFullScreen+".*"+regexp.QuoteMeta(address)+"(\x1b\\[K)?\r")
	assert.Zero(t, server.Count("/connect/token"), "no browser was started")
	s.press(pasteStart+consent(t, address)+"&"+longParameter+pasteEnd, "Connected to Sample Cafe")
}

func TestLoginTakesALongPasteWithoutShowingIt(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{})
	s := u.open("login", "--no-browser", "--qr", "blocks")
	address := s.await(`(?m)^(http\S+)\r$`)
	s.await(`(?s)▀.*Waiting`)
	s.press("nonsense\r", "that paste was not used")
	callback := consent(t, address)
	s.press(strings.Replace(callback, "?", "?"+longParameter+"&", 1)+"\r", "Connected to Sample Cafe")
	assert.Zero(t, s.exit())
	assert.NotContains(t, s.Raw(), "code=")
}

func TestADumbTerminalGetsPlainPrompts(t *testing.T) {
	t.Parallel()
	s := newUser(t, "TERM=dumb").open("demo", "--no-browser")
	s.await(`App ID \[`)
	s.press("\n", `Redirect URL \[`)
	s.press("nowhere\n", `(?s)must start with http.*Redirect URL \[`)
	s.press("\n", `Scopes.*: `)
	s.press("skill:read\n", "Waiting")
	s.press("approve\n", `(?s)sub +100002348117421473.*Connected to Sample Cafe.*skill:read`)
	assert.Zero(t, s.exit())
	assert.NotContains(t, s.Raw(), "\x1b")
}

func TestNoColourAndNoUnicode(t *testing.T) {
	t.Parallel()
	forbiddenOutput := map[string]string{
		"NO_COLOR=1": `\x1b\[(\d+;)*(3|4|9|10)\d(;\d+)*m`,
		"LC_ALL=C":   `[^\x00-\x7f]`,
	}
	for env, forbidden := range forbiddenOutput {
		s := newUser(t, env).open("demo", "--no-browser")
		s.authorize()
		require.NoError(t, s.Resize(120, 40))
		s.await("(?s)Waiting.*Waiting") // Drawn again, now with a QR code if the locale allows.
		s.press("t", "Not granted")
		assert.NotRegexp(t, forbidden, s.Raw())
	}
}

func TestInspectUsesTheResultViewEvenWhenPiped(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	cmd := u.command(program, "inspect")
	cmd.Stdin = strings.NewReader(`{"error":"invalid_client"}`)
	s := u.attach(cmd)
	s.await(`(?s)\[Summary\].*does not know this App ID`)
	s.press("q", leaveFullScreen)
	assert.Zero(t, s.exit())
}

func TestTheDemoOnAGivenAddress(t *testing.T) {
	t.Parallel()
	listener, err := net.Listen("tcp", "127.0.0.2:0")
	if err != nil {
		t.Skip("this machine's loopback has only 127.0.0.1")
	}
	listener.Close()
	u := newUser(t)
	s := u.open("demo", "--no-browser", "--listen", "127.0.0.2")
	address := s.authorize()
	assert.Regexp(t, `^http://127.0.0.2:\d+/.*redirect_uri=http%3A%2F%2F127.0.0.2%3A`, address)
	page, err := browse(consent(t, address))
	require.NoError(t, err)
	assert.Contains(t, page, "Connected to Sample Cafe")
	s.await("Connected to Sample Cafe")
	s.press("w", "report without secrets")
	files, err := os.ReadDir(u.home)
	require.NoError(t, err)
	assert.Len(t, files, 1)
}
