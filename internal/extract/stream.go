package extract

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

const (
	// A longer line is taken in pieces of this size.
	maxLineLength = 64 << 10
	// Of a long text, only so many lines are scanned before and after each one that has a clue.
	linesBeforeClue = 10
	linesAfterClue  = 30
	// A passage is scanned once it is this large and has had no clue for a while, or else at text.MaxSize.
	passageSize = 256 << 10
)

// Input describes all that was read.
type Input struct {
	Text     string // All of it, unless it is long.
	IsLong   bool
	Lines    int // Unless it is long.
	Entries  int // Of a HAR file.
	IsHAR    bool
	IsCut    bool // The HAR file breaks off.
	IsLegacy bool // Some bytes were not UTF-8, and were read as Windows-1252.
}

// Read calls found for each item in r, in order, and adds the tokens, codes and verifiers in r to secrets.
// R must give UTF-8 with LF line ends, apart from stray bytes.
func Read(r io.Reader, secrets *redact.Set, found func(Item)) (Input, error) {
	head, err := io.ReadAll(io.LimitReader(r, text.MaxSize+1))
	if err != nil {
		return Input{}, err
	}
	whole := io.MultiReader(bytes.NewReader(head), r)
	switch {
	case isHAR(head):
		return readHAR(whole, secrets, found)
	case len(head) > text.MaxSize:
		return Input{IsLong: true}, readLongText(whole, 1, secrets, found)
	}

	input := Input{Text: string(head), IsLegacy: !utf8.Valid(head)}
	input.Lines = strings.Count(input.Text, "\n") + 1
	return input, newSearch(secrets, len(head)).findAll(input.Text, 1, found)
}

func (s *search) findAll(content string, firstLine int, found func(Item)) error {
	items := s.scan(content, 0, false)
	for _, item := range items {
		item.Line += firstLine - 1
		item.LastLine += firstLine - 1
		found(item)
	}
	clear(items) // Or they would keep their text in memory.
	s.room = items[:0]
	return s.err
}

// readLongText scans only the passages around clues, which leaves out nearly all of a log.
func readLongText(r io.Reader, firstLine int, secrets *redact.Set, found func(Item)) error {
	lines := bufio.NewReaderSize(r, maxLineLength)
	clues := newClueFinder()
	p := passage{firstLine: firstLine}
	var room []Item
	for {
		line, err := lines.ReadSlice('\n')
		isLast := errors.Is(err, io.EOF)
		if err != nil && !isLast && !errors.Is(err, bufio.ErrBufferFull) {
			return err
		}

		p.add(line, clues.isIn(line))
		end, isComplete := p.end(isLast)
		if !isComplete {
			continue
		}
		if p.hasClue {
			s := newSearch(secrets, end)
			s.isLong = true
			s.room = room
			if err := s.findAll(string(p.text[:end]), p.firstLine, found); err != nil {
				return err
			}
			room = s.room
		}
		if isLast {
			return nil
		}
		p.drop(end)
	}
}

// passage is the lines of a long text that have been read and not yet scanned or dropped.
type passage struct {
	text      []byte
	firstLine int
	hasClue   bool
	quiet     []int // Where each line since the last clue starts.
}

func (p *passage) add(line []byte, hasClue bool) {
	p.quiet = append(p.quiet, len(p.text))
	p.text = append(p.text, line...)
	if !hasClue {
		return
	}
	if !p.hasClue {
		p.drop(p.startOfLast(linesBeforeClue + 1))
	}
	p.hasClue = true
	p.quiet = p.quiet[:0]
}

// end returns how much of the passage is done with. Its last lines stay, as a clue may follow them.
func (p *passage) end(isLast bool) (end int, isComplete bool) {
	isLarge := len(p.text) > passageSize
	switch {
	case isLast:
		return len(p.text), true
	case len(p.quiet) >= linesAfterClue+linesBeforeClue, isLarge && len(p.quiet) >= 2*linesBeforeClue:
		return p.startOfLast(linesBeforeClue), true
	case len(p.text) > text.MaxSize:
		return p.startOfLast(1), true
	default:
		return 0, false
	}
}

// startOfLast returns where the last count lines without a clue start.
func (p *passage) startOfLast(count int) int {
	if len(p.quiet) == 0 {
		return len(p.text)
	}
	return p.quiet[max(len(p.quiet)-count, 0)]
}

func (p *passage) drop(end int) {
	p.firstLine += bytes.Count(p.text[:end], []byte("\n"))
	p.text = append(p.text[:0], p.text[end:]...)
	p.hasClue = false

	kept := p.quiet[:0]
	for _, start := range p.quiet {
		if start >= end {
			kept = append(kept, start-end)
		}
	}
	p.quiet = kept
}
