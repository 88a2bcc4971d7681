package peel

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

const (
	// Text is scanned a window at a time. What starts in the overlap is left to the next window, which has it whole.
	windowSize  = text.MaxSize
	overlapSize = 64 << 10
	// A window has only so many lines, since each costs more memory than a short one's text.
	maxWindowLines = 1 << 15
	overlapLines   = 1 << 10

	sniffLength = 4 << 10
)

// Input describes all that was read.
type Input struct {
	Text     string // All of it, unless it is long.
	IsLong   bool
	Lines    int
	Entries  int // Of a HAR file.
	IsHAR    bool
	IsCut    bool // The HAR file breaks off.
	IsLegacy bool // Some bytes were not UTF-8, and were read as Windows-1252.
}

// Read calls found for each item in r, in order. It adds the secrets in r, and in each of its layers, to secrets.
// R must give UTF-8 with LF line ends, apart from stray bytes.
func Read(r io.Reader, secrets *redact.Set, found func(Item)) (Input, error) {
	buffered := bufio.NewReaderSize(r, overlapSize)
	head, err := buffered.Peek(sniffLength)
	if err != nil && !errors.Is(err, io.EOF) {
		return Input{}, err
	}
	if isHAR(head) {
		return readHAR(buffered, secrets, found)
	}
	return readText(buffered, secrets, found)
}

func readHAR(r *bufio.Reader, secrets *redact.Set, found func(Item)) (Input, error) {
	input := Input{IsHAR: true}
	emit := func(entry []byte) {
		if !utf8.Valid(entry) {
			input.IsLegacy = true
			entry = []byte(text.FromWindows1252(string(entry)))
		}
		items := harReader{secrets: secrets}.items(entry)
		if len(items) > 0 {
			input.Entries++
		}
		for _, item := range items {
			item.Entry = input.Entries
			item.Line = 0
			item.LastLine = 0
			item.Peeled = slices.Insert(slices.Clip(item.Peeled), 0, harName)
			found(item)
		}
	}

	splitter := harSplitter{secrets: secrets, emit: emit}
	isWhole, err := splitter.split(r)
	input.IsCut = !isWhole
	return input, err
}

func readText(r io.Reader, secrets *redact.Set, found func(Item)) (Input, error) {
	var input Input
	buffer := make([]byte, 0, sniffLength)
	for {
		var err error
		buffer, err = fill(buffer, r)
		isLast := errors.Is(err, io.EOF)
		if err != nil && !isLast {
			return input, err
		}

		w := newWindow(string(buffer), isLast)
		input.IsLong = input.IsLong || !w.isLast
		if !input.IsLong {
			input.Text = w.text
		}
		done, err := w.scan(secrets, input.Lines, found)
		if err != nil {
			return input, err
		}
		input.IsLegacy = input.IsLegacy || !utf8.ValidString(w.text[:done])
		input.Lines += strings.Count(w.text[:done], "\n")
		if w.isLast {
			input.Lines++
			return input, nil
		}
		buffer = append(buffer[:0], buffer[done:]...)
	}
}

// fill reads until buffer holds more than a window, or r ends.
func fill(buffer []byte, r io.Reader) ([]byte, error) {
	for len(buffer) <= windowSize {
		buffer = slices.Grow(buffer, sniffLength)
		n, err := r.Read(buffer[len(buffer):min(cap(buffer), windowSize+1)])
		buffer = buffer[:len(buffer)+n]
		if err != nil {
			return buffer, err
		}
	}
	return buffer, nil
}
