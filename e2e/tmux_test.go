//go:build e2e && linux

package e2e

import (
	"encoding/base64"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
)

// tmuxServer is a tmux of one user's own.
type tmuxServer struct{ user *user }

func (s tmuxServer) run(args ...string) string {
	args = append([]string{"-u", "-S", "tmux.socket"}, args...)
	return mustRunCommand(s.user.t, s.user.command("tmux", args...))
}

// press sends keys, if any, and waits for a screen that has shown and nothing of gone.
func (s tmuxServer) press(keys, shown string, gone ...string) {
	s.user.t.Helper()
	if keys != "" {
		s.run("send-keys", keys)
	}
	check := func(t *assert.CollectT) {
		screen := s.run("capture-pane", "-p")
		assert.Contains(t, screen, shown)
		for _, stale := range gone {
			assert.NotContains(t, screen, stale)
		}
	}
	for range 2 { // The second time shows that the screen stays that way.
		require.EventuallyWithT(s.user.t, check, 10*time.Second, 20*time.Millisecond, "after %s", keys)
		time.Sleep(100 * time.Millisecond)
	}
}

// Golden files show what the model wants drawn. This shows what a terminal ends up with,
// when one state follows another within a frame.
func TestNothingStaleStaysOnARealScreen(t *testing.T) {
	t.Parallel()
	tmux := tmuxServer{user: newUser(t)}
	tmux.run("new-session", "-d", "-x", "80", "-y", "24", "planday-connect demo --no-browser; sleep 60")
	defer tmux.run("kill-server")

	tmux.press("", "Which app")
	tmux.press("Enter", "Which scopes", "Which app")
	tmux.press("Enter", "let phones in", "Getting ready")
	tmux.press("u", "press any key", "planday-connect ")
	tmux.press("Enter", "esc back", "press any key")
	tmux.run("resize-window", "-x", "120", "-y", "40")
	tmux.press("", "sign in and approve")
	tmux.press("Enter", "Let this app into", "▀")
	tmux.press("Enter", "Connected", "Approve ]")
	tmux.press("r", "Refreshed")
	tmux.press("r", "Refreshed", "Refreshing")
	tmux.press("x", "(y/n)")
	tmux.press("y", "Revoked the connection to Sample Cafe", "Revoking", "r refresh")
	tmux.press("q", "revoked: a refresh now fails", "planday-connect ")

	lines := strings.Split(tmux.run("capture-pane", "-p"), "\n")
	assert.Contains(t, lines, "Paste the address that the browser ends on, or press any key to go back.")
}

// attachToTmux starts a tmux with its default settings, on a terminal that gives this answer when asked for its name.
func attachToTmux(u *user, identity string) (tmuxServer, screen) {
	tmux := tmuxServer{user: u}
	tmux.run("-f", "/dev/null", "new-session", "-d", "sh")
	terminal := u.attach(u.command("tmux", "-u", "-S", "tmux.socket", "attach"))
	terminal.await(regexp.QuoteMeta("\x1b[>q"))
	require.NoError(u.t, terminal.Type("\x1bP>|"+identity+"\x1b\\"))
	require.EventuallyWithT(u.t, func(t *assert.CollectT) {
		assert.Contains(t, tmux.run("list-clients", "-F", "#{client_termtype}"), identity)
	}, 10*time.Second, 20*time.Millisecond)
	return tmux, terminal
}

// authorize runs the wizard as far as the Authorize screen.
func (s tmuxServer) authorize() {
	s.run("send-keys", "planday-connect --no-browser --scope shift:read", "Enter")
	s.press("", "Which app")
	s.press("Enter", "Which scopes")
	s.press("Enter", "c copy")
}

func TestCopyGetsThroughADefaultTmux(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{})
	tmux, terminal := attachToTmux(u, "XTerm(390)")
	defer tmux.run("kill-server")
	tmux.authorize()

	sent := terminal.press("c", "\x1b]52;c?;([A-Za-z0-9+/=]+)\a")
	address, err := base64.StdEncoding.DecodeString(sent)
	require.NoError(t, err)
	assert.Contains(t, string(address), server.URL+"/connect/authorize?")
	assert.Equal(t, string(address), tmux.run("show-buffer"))
	tmux.press("", "Copied to tmux's buffer")
}

func TestTheTerminalThatIsAttachedToTmuxChoosesTheCells(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		identity  string
		inherited string
		want      bool
	}{
		{identity: "ghostty 1.1.3", inherited: "VTE_VERSION=", want: true},
		{identity: "XTerm(390)", inherited: "VTE_VERSION=7006", want: false},
	} {
		t.Run(test.identity, func(t *testing.T) {
			t.Parallel()
			u := newUser(t, test.inherited)
			u.useSandbox(sandbox.Options{})
			tmux, _ := attachToTmux(u, test.identity)
			defer tmux.run("kill-server")
			tmux.run("set", "status", "off") // The code needs all 24 rows.
			tmux.authorize()

			shown := tmux.run("capture-pane", "-p")
			hasSextants := regexp.MustCompile(`[\x{1FB00}-\x{1FB3B}]`).MatchString(shown)
			assert.Equal(t, test.want, hasSextants, shown)
		})
	}
}

func TestOtherCommandsDoNotAskTmux(t *testing.T) {
	t.Parallel()
	u := newUser(t, "TMUX=absent.socket")
	u.useSandbox(sandbox.Options{AutoApprove: true})
	u.setenv("PATH", u.home+":"+u.getenv("PATH"))
	require.NoError(t, os.WriteFile(filepath.Join(u.home, "tmux"), []byte("#!/bin/sh\n: >asked\n"), 0o700))

	for _, command := range []string{"login", "token", "api portal/v1.0/info", "scopes"} {
		require.Zero(t, u.open(strings.Fields(command)...).exit(), command)
		assert.NoFileExists(t, filepath.Join(u.home, "asked"), command)
	}
	u.open("demo").await("Which app")
	assert.FileExists(t, filepath.Join(u.home, "asked"))
}
