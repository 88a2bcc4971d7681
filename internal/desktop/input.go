package desktop

import (
	"bufio"
	"context"
	"io"
	"os"
	"runtime"
	"sync"

	"planday-connect/internal/text"
)

// The keys that readLines acts on.
const (
	keyCtrlD     = 0x04
	keyBackspace = 0x08
	keyCtrlU     = 0x15
	keyDelete    = 0x7f
)

// Input is standard input, read in a way that ctrl+c can interrupt.
type Input struct {
	File *os.File

	start sync.Once
	lines chan string // Closed at the end of input.
}

// DisableEcho stops what is typed at a terminal from showing, until restore is called.
// While the program is stopped or in the background, the terminal is the shell's and is left as it was.
func (in *Input) DisableEcho() (restore func()) {
	if !IsTerminal(in.File) {
		return func() {}
	}
	return disableEcho(in.File)
}

// Keyboard returns the input itself if it is a terminal, and otherwise the process's own terminal, if it has one.
func (in *Input) Keyboard() (keyboard *Input, ok bool) {
	if IsTerminal(in.File) {
		return in, true
	}
	name := "/dev/tty"
	if runtime.GOOS == "windows" {
		name = "CONIN$"
	}
	terminal, err := os.Open(name)
	return &Input{File: terminal}, err == nil
}

// Line waits for one line. It returns io.EOF at the end of input.
func (in *Input) Line(ctx context.Context) (string, error) {
	in.start.Do(in.startReading)
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case line, ok := <-in.lines:
		if !ok {
			return "", io.EOF
		}
		return line, nil
	}
}

// startReading reads in the background, because a read of a file cannot be cancelled.
func (in *Input) startReading() {
	in.lines = make(chan string)
	go func() {
		defer close(in.lines)
		readLines(foregroundReader(in.File), func(line string) { in.lines <- line })
	}()
}

// readLines does the line editing that DisableEcho takes from the terminal.
func readLines(r io.Reader, emit func(string)) {
	reader := bufio.NewReader(r)
	var line []byte
	var previous byte
	for {
		b, err := reader.ReadByte()
		if err != nil || b == keyCtrlD {
			break
		}
		if isUTF16Residue(b, line) {
			continue
		}
		endsCRLF := previous == '\r' && b == '\n'
		previous = b
		if endsCRLF {
			continue
		}

		if b == '\r' || b == '\n' {
			emit(text.Decode(line))
			line = line[:0]
		} else {
			line = editLine(line, b)
		}
	}
	if len(line) > 0 {
		emit(text.Decode(line))
	}
}

// isUTF16Residue reports whether b is what UTF-16 adds to ASCII: a zero, or part of the byte order mark.
func isUTF16Residue(b byte, line []byte) bool {
	isMark := len(line) == 0 && b >= 0xfe
	return b == 0 || isMark
}

// editLine applies one key to a line. A line past the limit is kept just long enough
// for its reader to see that it is too long.
func editLine(line []byte, key byte) []byte {
	switch {
	case key == keyBackspace || key == keyDelete:
		return line[:max(len(line)-1, 0)]
	case key == keyCtrlU:
		return line[:0]
	case len(line) > text.MaxSize:
		return line
	}
	return append(line, key)
}

// ReadContext runs a read that may block, and stops waiting for it when ctx ends.
func ReadContext[T any](ctx context.Context, read func() (T, error)) (T, error) {
	type result struct {
		value T
		err   error
	}
	done := make(chan result, 1)
	go func() {
		value, err := read()
		done <- result{value: value, err: err}
	}()

	select {
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	case r := <-done:
		return r.value, r.err
	}
}
