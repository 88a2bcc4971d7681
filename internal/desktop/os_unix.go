//go:build unix

package desktop

import (
	"os"
	"os/exec"
	"os/signal"
	"syscall"

	"github.com/charmbracelet/x/term"
	"golang.org/x/sys/unix"
)

// detach keeps a browser away from this terminal, and alive after ctrl+c.
func detach(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }

// disableEcho turns off echo and the terminal's own line editing, which
// silently cuts a line at 4,095 characters, or 1,023 on macOS.
func disableEcho(tty *os.File) (restore func()) {
	// A background job that touches its terminal would be stopped, listener and all.
	signal.Ignore(syscall.SIGTTIN)
	if owner, err := unix.IoctlGetInt(int(tty.Fd()), unix.TIOCGPGRP); err == nil && owner != syscall.Getpgrp() {
		return func() {}
	}
	old, err := term.GetState(tty.Fd())
	if err != nil {
		return func() {}
	}
	hidden := *old
	hidden.Lflag &^= unix.ECHO | unix.ICANON
	hidden.Cc[unix.VMIN], hidden.Cc[unix.VTIME] = 1, 0
	_ = term.SetState(tty.Fd(), &hidden) // At worst, typing shows.
	return func() { _ = term.SetState(tty.Fd(), old) }
}
