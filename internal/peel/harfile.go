package peel

import (
	"bufio"
	"errors"
	"io"

	"planday-connect/internal/redact"
	"planday-connect/internal/token"
)

const (
	entryDepth      = 4         // The file, its log, the list of entries, and an entry.
	maxStringLength = 256 << 10 // No message of OAuth's is longer.
	maxEntryLength  = 4 << 20
	spillOverlap    = 4 << 10
)

var (
	harOpening = lazyRegexp(`^\s*\{\s*"log"\s*:\s*\{`)
	harMember  = lazyRegexp(`"(?:entries|pages|creator)"\s*:`)
)

func isHAR(head []byte) bool { return harOpening().Match(head) && harMember().Match(head) }

// harSplitter cuts a HAR file into entries of a bounded size. A json.Decoder would hold
// each entry whole, and one download can make up most of a file.
type harSplitter struct {
	secrets *redact.Set
	emit    func(entry []byte)

	depth        int
	inString     bool
	escapeLength int // How many more bytes the current escape has.
	stringLength int
	isCutting    bool // The rest of this string is left out.

	entry       []byte
	memberStart int    // In entry.
	spill       []byte // What is left out, kept until its secrets have been learned.
}

// split calls emit for each entry, and reports whether the file is whole.
func (h *harSplitter) split(r *bufio.Reader) (isWhole bool, err error) {
	for {
		b, err := r.ReadByte()
		if errors.Is(err, io.EOF) {
			h.spill = append(h.spill, h.entry...)
			h.learnSpill()
			return h.depth == 0, nil
		}
		if err != nil {
			return false, err
		}

		if h.inString {
			h.stringByte(b)
		} else if err := h.structureByte(b); err != nil {
			return false, err
		}
	}
}

func (h *harSplitter) stringByte(b byte) {
	const unknownLength = -1 // The byte after the backslash will tell.
	if h.escapeLength == 0 && h.stringLength >= maxStringLength && !h.isCutting {
		h.isCutting = true
		h.spill = append(h.spill, h.entry[max(len(h.entry)-spillOverlap, 0):]...)
	}
	h.stringLength++

	switch {
	case h.escapeLength == unknownLength && b == 'u':
		h.escapeLength = len("0000")
	case h.escapeLength == unknownLength:
		h.escapeLength = 0
	case h.escapeLength > 0:
		h.escapeLength--
	case b == '\\':
		h.escapeLength = unknownLength
	case b == '"':
		h.inString = false
		if h.isCutting {
			h.spill = append(h.spill, "\"\n"...)
		}
		h.isCutting = false
	}
	h.keep(b)
}

func (h *harSplitter) structureByte(b byte) error {
	switch b {
	case ' ', '\t', '\n', '\r':
		return nil
	case '"':
		h.inString = true
		h.stringLength = 0
	case '{', '[':
		h.depth++
		if h.depth > token.MaxDepth {
			return token.ErrTooDeep
		}
	case ',':
		if h.depth == entryDepth {
			h.endMember()
		}
	case '}', ']':
		if h.depth == entryDepth {
			h.endEntry()
			return nil
		}
		h.keep(b)
		h.depth--
		return nil
	}
	h.keep(b)
	return nil
}

func (h *harSplitter) keep(b byte) {
	if h.depth >= entryDepth && !h.isCutting && len(h.entry) < maxEntryLength {
		h.entry = append(h.entry, b)
		return
	}
	h.spill = append(h.spill, b)
	if len(h.spill) >= maxStringLength {
		h.learnSpill()
	}
}

// endMember leaves out a member that did not fit, such as a WebSocket's messages.
func (h *harSplitter) endMember() {
	if len(h.entry) >= maxEntryLength {
		for rest := h.entry[h.memberStart:]; len(rest) > 0; rest = rest[min(len(rest), maxStringLength):] {
			h.spill = append(h.spill, rest[:min(len(rest), maxStringLength)]...)
			h.learnSpill()
		}
		h.entry = h.entry[:h.memberStart]
		if h.memberStart == 0 {
			h.entry = append(h.entry, `{"":0`...)
		}
	}
	h.memberStart = len(h.entry)
}

func (h *harSplitter) endEntry() {
	h.endMember()
	h.emit(append(h.entry, '}'))
	h.entry = h.entry[:0]
	h.memberStart = 0
	h.depth--
}

func (h *harSplitter) learnSpill() {
	h.secrets.LearnFromCode(string(h.spill))
	h.spill = append(h.spill[:0], h.spill[max(len(h.spill)-spillOverlap, 0):]...)
}
