//go:build unix

package e2e

import (
	"os/exec"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"

	"planday-connect/internal/testkit/terminal"
)

// authorizeLink matches the hyperlink on the Authorize screen, which holds the address in one piece.
const authorizeLink = "\x1b]8;id=authorize;([^\a]+)\a"

// screen is the program on a terminal, with failures turned into the test's.
type screen struct {
	*terminal.Session
	t *testing.T
}

func (u *user) open(args ...string) screen { return u.attach(u.command(u.program, args...)) }

func (u *user) attach(cmd *exec.Cmd) screen {
	session, err := terminal.Start(cmd, 80, 24)
	require.NoError(u.t, err)
	u.t.Cleanup(session.Close)
	return screen{Session: session, t: u.t}
}

func (s screen) await(pattern string) string {
	s.t.Helper()
	match, err := s.Await(regexp.MustCompile(pattern))
	require.NoError(s.t, err)
	return match
}

// press types keys and waits for what they should bring up.
func (s screen) press(keys, pattern string) string {
	s.t.Helper()
	require.NoError(s.t, s.Type(keys))
	return s.await(pattern)
}

// authorize accepts the first two screens and returns the authorize URL.
func (s screen) authorize() string {
	s.t.Helper()
	s.await("Which app")
	s.press("\r", "Which scopes")
	return s.press("\r", authorizeLink)
}

func (s screen) exit() int {
	s.t.Helper()
	code, err := s.Exit()
	require.NoError(s.t, err)
	return code
}
