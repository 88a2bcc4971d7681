//go:build e2e && linux

package e2e

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Golden files show what the model wants drawn. This shows what a terminal ends up with,
// when one state follows another within a frame.
func TestNothingStaleStaysOnARealScreen(t *testing.T) {
	u := newUser(t)
	tmux := func(args ...string) string {
		return succeed(t, u.command("tmux", append([]string{"-u", "-S", "tmux.socket"}, args...)...))
	}
	tmux("new-session", "-d", "-x", "80", "-y", "24", "planday-connect demo --no-browser; sleep 60")
	defer tmux("kill-server")
	settles := func(keys, shown string, gone ...string) {
		t.Helper()
		if keys != "" {
			tmux("send-keys", keys)
		}
		for range 2 { // The second time, Bubble Tea has had its turn too.
			require.EventuallyWithT(t, func(t *assert.CollectT) {
				screen := tmux("capture-pane", "-p")
				assert.Contains(t, screen, shown)
				for _, stale := range gone {
					assert.NotContains(t, screen, stale)
				}
			}, 10*time.Second, 20*time.Millisecond, fmt.Sprint("after ", keys))
			time.Sleep(100 * time.Millisecond)
		}
	}
	settles("", "Which app")
	settles("Enter", "Which scopes", "Which app")
	settles("Enter", "Waiting", "Getting ready")
	settles("u", "press any key", "planday-connect ")
	settles("Enter", "esc back", "press any key")
	tmux("resize-window", "-x", "120", "-y", "40")
	settles("", "or scan this", "does not fit")
	settles("a", "Connected", "▀")
	settles("r", "Refreshed")
	settles("r", "Refreshed", "Refreshing")
	settles("x", "(y/n)")
	settles("y", "Disconnected", "Revoking", "r refresh")
	settles("q", "revoked: a refresh now fails", "planday-connect ")
	assert.Contains(t, strings.Split(tmux("capture-pane", "-p"), "\n"), "Paste the answer here, or press any key to go back.")
}
