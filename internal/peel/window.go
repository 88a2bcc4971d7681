package peel

import (
	"strings"
	"unicode/utf8"

	"planday-connect/internal/redact"
)

// textWindow is as much of a text as is scanned at once.
type textWindow struct {
	text   string
	stop   int // What starts from here on is left to the next window.
	isLast bool
}

func newWindow(text string, isLast bool) textWindow {
	if strings.Count(text, "\n") > maxWindowLines {
		end := lineStart(text, maxWindowLines)
		return textWindow{text: text[:end], stop: lineStart(text, maxWindowLines-overlapLines)}
	}
	if isLast {
		return textWindow{text: text, stop: len(text), isLast: true}
	}

	stop := strings.LastIndexByte(text[:len(text)-overlapSize], '\n') + 1
	if stop < len(text)/2 {
		return textWindow{text: text, stop: breakInLine(text)}
	}
	return textWindow{text: text, stop: stop}
}

// lineStart returns the index after so many line breaks, or the end of text.
func lineStart(text string, breaks int) int {
	i := 0
	for range breaks {
		length := strings.IndexByte(text[i:], '\n')
		if length < 0 {
			return len(text)
		}
		i += length + 1
	}
	return i
}

// breakInLine chooses where to break an enormous line: far from any word of OAuth's
// if it can be, and at the likeliest end of a record.
func breakInLine(text string) int {
	const reach = 4 << 10
	last := len(text) - overlapSize
	around := last
	for i := last; i > len(text)/2; i -= reach {
		if !containsAny(text[i-2*reach:i+reach], "token", "error", "code", "state", "client", "eyJ", "HTTP") {
			around = i
			break
		}
	}
	for _, boundary := range []string{"},{", "}{", `\n`, "} ", " ", ","} {
		if i := strings.LastIndex(text[around-reach:around], boundary); i >= 0 {
			return around - reach + i + len(strings.TrimSuffix(boundary, "{"))
		}
	}
	for around > last-utf8.UTFMax && !utf8.RuneStart(text[around]) {
		around--
	}
	return around
}

// scan calls found for the items that start before w.stop, and returns how much of the text is done with.
func (w textWindow) scan(secrets *redact.Set, linesBefore int, found func(Item)) (done int, err error) {
	// First of all: joining and parsing can part a secret from its name.
	secrets.Learn(w.text)

	text := w.text
	lastLine := strings.Count(text[:w.stop], "\n")
	endsInLine := w.isLast || text[w.stop-1] != '\n'
	if endsInLine {
		text = text[:w.stop]
		lastLine++
	}

	s := newSearch(secrets, len(text))
	items := s.scan(splitLines(text), 0, false)
	if s.err != nil {
		return 0, s.err
	}
	for _, item := range items {
		if item.Line > lastLine {
			break
		}
		lastLine = max(lastLine, item.LastLine)
		item.Line += linesBefore
		item.LastLine += linesBefore
		found(item)
	}
	if endsInLine {
		return w.stop, nil
	}
	return lineStart(text, lastLine), nil
}
