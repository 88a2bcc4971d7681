// Package terminal runs a program on a pseudo-terminal that records everything and answers nothing.
package terminal

import (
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

// timeout only bounds a run that has already gone wrong.
const timeout = 30 * time.Second

// Session is a running program.
type Session struct {
	Cmd *exec.Cmd

	master       *os.File
	slave        *os.File
	initialState *term.State
	exited       chan struct{}
	newOutput    chan struct{}

	mu      sync.Mutex
	output  []byte
	typedAt int // The length of output when keys were last sent.
}

// Start runs cmd as the leader of a new session on a terminal of this size.
func Start(cmd *exec.Cmd, width, height uint16) (*Session, error) {
	master, slave, err := openPTY()
	if err != nil {
		return nil, err
	}
	initialState, err := term.GetState(slave.Fd())
	if err != nil {
		return nil, err
	}
	s := &Session{
		Cmd:          cmd,
		master:       master,
		slave:        slave,
		initialState: initialState,
		exited:       make(chan struct{}),
		newOutput:    make(chan struct{}, 1),
	}
	if err := s.Resize(width, height); err != nil {
		return nil, err
	}

	if cmd.Stdin == nil {
		cmd.Stdin = slave
	}
	cmd.Stdout = slave
	cmd.Stderr = slave
	setControllingTerminal(cmd)
	if err := cmd.Start(); err != nil {
		return nil, err
	}

	go s.waitForExit()
	go s.recordOutput()
	return s, nil
}

func (s *Session) waitForExit() {
	_ = s.Cmd.Wait() // Exit reports the status.
	close(s.exited)
}

func (s *Session) recordOutput() {
	chunk := make([]byte, 32<<10)
	for {
		n, err := s.master.Read(chunk)
		s.mu.Lock()
		s.output = append(s.output, chunk[:n]...)
		s.mu.Unlock()

		select {
		case s.newOutput <- struct{}{}:
		default: // A signal is waiting already.
		}
		if err != nil {
			return
		}
	}
}

// Resize changes the terminal's size.
func (s *Session) Resize(width, height uint16) error {
	return pty.Setsize(s.slave, &pty.Winsize{Cols: width, Rows: height})
}

// Type sends keys. Await then looks only at what is written afterwards.
func (s *Session) Type(keys string) error {
	s.mu.Lock()
	s.typedAt = len(s.output)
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
	deadline := time.After(timeout)
	for {
		raw := s.outputSinceTyping()
		plain := ansi.Strip(raw)
		for _, output := range []string{plain, raw} {
			if groups := pattern.FindStringSubmatch(output); groups != nil {
				return groups[len(groups)-1], nil
			}
		}

		select {
		case <-s.newOutput:
			continue
		case <-deadline:
			return "", fmt.Errorf("nothing matched %q in:\n%s", pattern, plain)
		}
	}
}

func (s *Session) outputSinceTyping() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return string(s.output[s.typedAt:])
}

// Exit waits for the program to end and returns its exit code.
func (s *Session) Exit() (int, error) {
	select {
	case <-s.exited:
		return s.Cmd.ProcessState.ExitCode(), nil
	case <-time.After(timeout):
		return 0, fmt.Errorf("the program did not end:\n%s", ansi.Strip(s.Raw()))
	}
}

// Restored reports whether the terminal's modes are as they were at the start.
func (s *Session) Restored() bool {
	state, err := term.GetState(s.slave.Fd())
	return err == nil && reflect.DeepEqual(state, s.initialState)
}

// HangUp closes the terminal, as closing its window does.
func (s *Session) HangUp() {
	_ = s.master.Close()
}

// Close ends the program if it is still running, and releases the terminal.
func (s *Session) Close() {
	_ = s.Cmd.Process.Kill()
	<-s.exited
	s.HangUp()
	_ = s.slave.Close()
}
