package desktop

import (
	"bufio"
	"context"
	"io"
	"os"
	"sync"

	"github.com/charmbracelet/x/term"

	"planday-connect/internal/text"
)

// Input is standard input, read in a way that ctrl+c can interrupt.
type Input struct {
	File *os.File

	start sync.Once
	lines chan string
}

// IsTerminal reports whether file is a terminal.
func IsTerminal(file *os.File) bool { return term.IsTerminal(file.Fd()) }

// Columns returns a terminal's width, or zero if it has none.
func Columns(file *os.File) int {
	width, _, _ := term.GetSize(file.Fd())
	return width
}

// DisableEcho stops what is typed at a terminal from showing, until restore is called.
func (in *Input) DisableEcho() (restore func()) {
	if !IsTerminal(in.File) {
		return func() {}
	}
	return disableEcho(in.File)
}

// Lines delivers each line, and is closed at the end of input.
func (in *Input) Lines() <-chan string {
	in.start.Do(func() {
		in.lines = make(chan string)
		go func() {
			defer close(in.lines)
			readLines(in.File, func(line string) { in.lines <- line })
		}()
	})
	return in.lines
}

// readLines does the line editing that DisableEcho takes from the terminal. A line past
// the limit is kept just long enough for its reader to see that it is too long.
func readLines(r io.Reader, emit func(string)) {
	const backspace, del, ctrlU, ctrlD = 0x08, 0x7f, 0x15, 0x04
	var line []byte
	var previous byte
	for reader := bufio.NewReader(r); ; {
		b, err := reader.ReadByte()
		switch {
		case err != nil || b == ctrlD:
			if len(line) > 0 {
				emit(text.Decode(line))
			}
			return
		case b == 0, len(line) == 0 && b >= 0xfe:
			continue // What is left of ASCII in UTF-16, and its mark.
		case b == '\n' && previous == '\r':
		case b == '\n' || b == '\r':
			emit(text.Decode(line))
			line = line[:0]
		case b == backspace || b == del:
			line = line[:max(len(line)-1, 0)]
		case b == ctrlU:
			line = line[:0]
		case len(line) <= text.MaxSize:
			line = append(line, b)
		}
		previous = b
	}
}

// Line waits for one line. It returns io.EOF at the end of input.
func (in *Input) Line(ctx context.Context) (string, error) {
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case line, ok := <-in.Lines():
		if !ok {
			return "", io.EOF
		}
		return line, nil
	}
}

// ReadContext runs a read of standard input, and stops waiting for it when ctx ends.
func ReadContext[T any](ctx context.Context, read func() (T, error)) (value T, err error) {
	var got T
	done := make(chan error, 1)
	go func() {
		var err error
		got, err = read()
		done <- err
	}()
	select {
	case <-ctx.Done():
		return value, ctx.Err()
	case err := <-done:
		return got, err
	}
}
