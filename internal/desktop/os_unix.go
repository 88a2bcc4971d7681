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
	if inBackground(tty) {
		return func() {}
	}

	old, err := term.GetState(tty.Fd())
	if err != nil {
		return func() {}
	}
	noEcho := *old
	noEcho.Lflag &^= unix.ECHO | unix.ICANON
	noEcho.Cc[unix.VMIN] = 1  // A read returns with the first byte,
	noEcho.Cc[unix.VTIME] = 0 // however long that takes.

	_ = term.SetState(tty.Fd(), &noEcho) // At worst, typing shows.
	return func() { _ = term.SetState(tty.Fd(), old) }
}

func inBackground(tty *os.File) bool {
	foregroundGroup, err := unix.IoctlGetInt(int(tty.Fd()), unix.TIOCGPGRP)
	return err == nil && foregroundGroup != syscall.Getpgrp()
}
