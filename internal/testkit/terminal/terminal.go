// Package terminal runs a program on a pseudo-terminal that records everything and answers nothing.
package terminal

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"reflect"
	"regexp"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
	"github.com/creack/pty"
)

// patience only bounds a run that has already gone wrong.
const patience = 30 * time.Second

// Session is a running program.
type Session struct {
	Cmd *exec.Cmd

	master, slave *os.File
	before        *term.State
	exited        chan struct{}
	wrote         chan struct{}

	mu     sync.Mutex
	output []byte
	mark   int
}

// Start runs cmd as the leader of a new session on a terminal of this size.
func Start(cmd *exec.Cmd, width, height uint16) (*Session, error) {
	master, slave, err := open()
	if err != nil {
		return nil, err
	}
	s := &Session{Cmd: cmd, master: master, slave: slave, exited: make(chan struct{}), wrote: make(chan struct{}, 1)}
	s.before, err = term.GetState(slave.Fd())
	if cmd.Stdin == nil {
		cmd.Stdin = slave
	}
	cmd.Stdout, cmd.Stderr = slave, slave
	lead(cmd)
	if err = errors.Join(err, s.Resize(width, height), cmd.Start()); err != nil {
		return nil, err
	}
	go func() { _ = cmd.Wait(); close(s.exited) }() // Exit reports the status.
	go func() {
		for chunk := make([]byte, 32<<10); ; {
			n, err := master.Read(chunk)
			s.mu.Lock()
			s.output = append(s.output, chunk[:n]...)
			s.mu.Unlock()
			select {
			case s.wrote <- struct{}{}:
			default:
			}
			if err != nil {
				return
			}
		}
	}()
	return s, nil
}

// Resize changes the terminal's size.
func (s *Session) Resize(width, height uint16) error {
	return pty.Setsize(s.slave, &pty.Winsize{Cols: width, Rows: height})
}

// Type sends keys. Await then looks only at what is written afterwards.
func (s *Session) Type(keys string) error {
	s.mu.Lock()
	s.mark = len(s.output)
	s.mu.Unlock()
	_, err := s.master.WriteString(keys)
	return err
}

// Raw returns all that the program has written.
func (s *Session) Raw() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return string(s.output)
}

// Await waits for output that matches, with or without its escape sequences, and returns the last group.
func (s *Session) Await(pattern *regexp.Regexp) (string, error) {
	for timeout := time.After(patience); ; {
		s.mu.Lock()
		recent := string(bytes.Clone(s.output[s.mark:]))
		s.mu.Unlock()
		for _, form := range []string{ansi.Strip(recent), recent} {
			if m := pattern.FindStringSubmatch(form); m != nil {
				return m[len(m)-1], nil
			}
		}
		select {
		case <-s.wrote:
		case <-timeout:
			return "", fmt.Errorf("nothing matched %q in:\n%s", pattern, ansi.Strip(recent))
		}
	}
}

// Exit waits for the program to end and returns its exit code.
func (s *Session) Exit() (int, error) {
	select {
	case <-s.exited:
		return s.Cmd.ProcessState.ExitCode(), nil
	case <-time.After(patience):
		return 0, fmt.Errorf("the program did not end:\n%s", ansi.Strip(s.Raw()))
	}
}

// Restored reports whether the terminal's modes are as they were at the start.
func (s *Session) Restored() bool {
	now, err := term.GetState(s.slave.Fd())
	return err == nil && reflect.DeepEqual(now, s.before)
}

// HangUp closes the terminal, as closing its window does.
func (s *Session) HangUp() { _ = s.master.Close() }

// Close ends the program if it is still running, and releases the terminal.
func (s *Session) Close() {
	_ = s.Cmd.Process.Kill()
	<-s.exited
	s.HangUp()
	_ = s.slave.Close()
}
