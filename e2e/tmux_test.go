//go:build e2e && linux

package e2e

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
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
	tmux.press("y", "Disconnected", "Revoking", "r refresh")
	tmux.press("q", "revoked: a refresh now fails", "planday-connect ")

	lines := strings.Split(tmux.run("capture-pane", "-p"), "\n")
	assert.Contains(t, lines, "Paste the address that the browser ends on, or press any key to go back.")
}
