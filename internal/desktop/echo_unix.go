//go:build unix

package desktop

import (
	"errors"
	"io"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"github.com/charmbracelet/x/term"
	"golang.org/x/sys/unix"
)

// foregroundPoll is how often a background job looks whether it has the terminal.
// No signal tells a running job of the shell's fg.
const foregroundPoll = 10 * time.Millisecond

// echoGuard keeps a terminal's echo off whenever a hidden prompt has that terminal.
type echoGuard struct {
	mu    sync.Mutex
	tty   *os.File    // Nil while no prompt is hidden.
	saved *term.State // The modes to go back to. Nil while they are in force.
}

// processGuard lasts as long as the process, because Go cannot give a caught SIGTSTP back to the system.
var processGuard = sync.OnceValues(func() (*echoGuard, chan<- os.Signal) {
	guard := &echoGuard{}
	signals := make(chan os.Signal, 2)
	signal.Ignore(syscall.SIGTTIN) // A background job that reads would be stopped, listener and all.
	signal.Notify(signals, syscall.SIGTSTP, syscall.SIGCONT)
	go guard.followJobControl(signals)
	return guard, signals
})

// disableEcho turns off echo and the terminal's own line editing, which
// silently cuts a line at 4,095 characters, or 1,023 on macOS.
func disableEcho(tty *os.File) (restore func()) {
	guard, signals := processGuard()
	guard.setTerminal(tty)
	if waiting := guard.turnEchoOff(); waiting {
		signals <- syscall.SIGCONT // Starts the wait for the foreground.
	}
	return func() { guard.setTerminal(nil) }
}

func (g *echoGuard) followJobControl(signals <-chan os.Signal) {
	var retry <-chan time.Time
	for {
		select {
		case received := <-signals:
			if received == syscall.SIGTSTP && g.suspend() {
				continue // SIGCONT follows.
			}
		case <-retry:
		}

		retry = nil
		if waiting := g.turnEchoOff(); waiting {
			retry = time.After(foregroundPoll)
		}
	}
}

func (g *echoGuard) setTerminal(tty *os.File) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.restoreModes()
	g.tty = tty
}

// turnEchoOff does nothing unless a prompt is hidden. It reports whether it has to wait for the foreground.
func (g *echoGuard) turnEchoOff() (waiting bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if g.tty == nil {
		return false
	}
	if inBackground(g.tty) {
		return true
	}

	current, err := term.GetState(g.tty.Fd())
	if err != nil {
		return false
	}
	if g.saved == nil {
		g.saved = current
	}
	noEcho := *current
	noEcho.Lflag &^= unix.ECHO | unix.ICANON
	noEcho.Cc[unix.VMIN] = 1  // A read returns with the first byte,
	noEcho.Cc[unix.VTIME] = 0 // however long that takes.

	_ = term.SetState(g.tty.Fd(), &noEcho) // At worst, typing shows.
	return false
}

// suspend hands the terminal back and stops the process, as ctrl+z asks. It reports whether it did.
func (g *echoGuard) suspend() bool {
	if !CanSuspend() {
		return false
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.restoreModes()
	return syscall.Kill(os.Getpid(), syscall.SIGSTOP) == nil
}

func (g *echoGuard) restoreModes() {
	if g.saved != nil && !inBackground(g.tty) {
		_ = term.SetState(g.tty.Fd(), g.saved) // The terminal may be gone.
		g.saved = nil
	}
}

func inBackground(tty *os.File) bool {
	group, err := foregroundGroup(tty)
	return err == nil && group != syscall.Getpgrp()
}

func foregroundGroup(tty *os.File) (int, error) {
	return unix.IoctlGetInt(int(tty.Fd()), unix.TIOCGPGRP)
}

// foregroundReader returns a reader of file for which the background is a wait, and not the end of input.
func foregroundReader(file *os.File) io.Reader { return jobReader{file: file} }

type jobReader struct{ file *os.File }

func (r jobReader) Read(p []byte) (int, error) {
	for {
		n, err := r.file.Read(p)
		if !errors.Is(err, syscall.EIO) {
			return n, err
		}
		if _, groupErr := foregroundGroup(r.file); groupErr != nil { // The terminal is gone.
			return n, err
		}
		time.Sleep(foregroundPoll)
	}
}

// CanSuspend reports whether a shell is there to continue the process after ctrl+z.
// Without one, the system does not stop it.
func CanSuspend() bool {
	session, err := unix.Getsid(0)
	return err != nil || session != syscall.Getpgrp()
}
