package peel

import (
	"errors"
	"slices"
	"sort"
	"strings"

	"planday-connect/internal/redact"
)

const (
	maxLayers = 16
	// Readers may go over the same text again, but only this often, which keeps the time linear.
	maxPasses = 80
	minWork   = 1 << 16
)

// The ways in which text is refused, besides token.ErrTooDeep.
var (
	ErrTooManyLayers = errors.New("it is wrapped in more than 16 layers")
	ErrTangled       = errors.New("its brackets and quotes are too tangled to follow")
)

// search is what the scanners of one text and of all its layers share.
type search struct {
	secrets   *redact.Set
	anyObject bool // Every whole object is an item, whatever it holds.
	work      int  // How many more bytes may be read.
	err       error
}

func newSearch(secrets *redact.Set, size int) *search {
	return &search{secrets: secrets, work: minWork + maxPasses*size}
}

// spend counts bytes that were read.
func (s *search) spend(size int) {
	s.work -= size
	if s.work < 0 {
		s.fail(ErrTangled)
	}
}

func (s *search) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

// scanner goes through one layer of text.
type scanner struct {
	*search
	text   string
	lines  []line
	starts []int // Of each line in text.
	depth  int
	items  []Item

	row     int    // The index of the line that the scanner is on.
	word    string // The word that it is at, if any.
	inError bool   // The text around this layer speaks of an error.

	formEnd   int // The end of the last query that was not OAuth's.
	objectEnd int // The end of the last such object.

	lastRequest printedRequest
}

// scan returns the items in lines, whose secrets must have been learned.
func (s *search) scan(lines []line, depth int, inError bool) []Item {
	sc := &scanner{search: s, lines: s.unwrap(lines), depth: depth, inError: inError}
	sc.text, sc.starts = join(sc.lines)
	sc.run()
	return sc.items
}

func (s *scanner) run() {
	atWord, atMark := readers()
	for i := 0; i < len(s.text) && s.err == nil; {
		if isSpace(s.text[i]) {
			i++
			continue
		}
		for s.row+1 < len(s.starts) && s.starts[s.row+1] <= i {
			s.row++
		}

		s.word = s.text[i:skip(s.text, i, isWordByte)]
		if s.word == "" {
			i = max(s.try(atMark, i), i+1)
		} else {
			i = max(s.try(atWord, i), i+len(s.word))
		}
	}
}

// try returns where the first reader that applies at i stopped, or else i.
func (s *scanner) try(readers []reader, i int) int {
	for _, read := range readers {
		known := len(s.items)
		end := read(s, i)
		if len(s.items) > known {
			s.locate(s.items[known:], i, end)
		}
		if end > i {
			return end
		}
	}
	return i
}

// locate records where items were found, and what had been peeled off those lines.
func (s *scanner) locate(items []Item, start, end int) {
	last := s.rowAt(max(start, end-1))
	var peeled []string
	for _, l := range s.lines[s.row : last+1] {
		peeled = Merge(peeled, l.peeled)
	}
	if start < s.objectEnd {
		peeled = Merge(peeled, []string{"an enclosing object"})
	}
	for i := range items {
		items[i].Line = s.lines[s.row].number
		items[i].LastLine = s.lines[last].number
		items[i].Peeled = slices.Concat(peeled, items[i].Peeled)
	}
}

// Merge returns names, followed by those of more that it lacks.
func Merge(names, more []string) []string {
	for _, name := range more {
		if !slices.Contains(names, name) {
			names = append(slices.Clip(names), name)
		}
	}
	return names
}

// add records an item, and the notation that it was written in, if any.
func (s *scanner) add(item Item, notation string) {
	if s.isReprint(item) {
		return
	}
	if notation != "" {
		item.Peeled = slices.Insert(item.Peeled, 0, notation)
	}
	s.items = append(s.items, item)
}

// open scans the text that was inside a carrier, and reports whether it held anything.
func (s *scanner) open(inner, carrier string) bool {
	items := s.itemsIn(inner)
	for _, item := range items {
		s.add(item, carrier)
	}
	return len(items) > 0
}

func (s *scanner) itemsIn(inner string) []Item {
	if s.depth >= maxLayers {
		s.fail(ErrTooManyLayers)
		return nil
	}
	s.spend(len(inner))
	s.secrets.Learn(inner)
	return s.scan(splitLines(inner), s.depth+1, s.speaksOfError())
}

func (s *scanner) at(i int) byte { return byteAt(s.text, i) }

func (s *scanner) rowAt(i int) int { return sort.SearchInts(s.starts, i+1) - 1 }

// lineEnd returns the index of the line break after i, or the end of the text.
func (s *scanner) lineEnd(i int) int {
	row := s.rowAt(i)
	return s.starts[row] + len(s.lines[row].text)
}

// restOfLine returns the line from i on, but at most limit bytes of it.
func (s *scanner) restOfLine(i, limit int) string {
	rest, _, _ := strings.Cut(window(s.text, i, limit), "\n")
	return rest
}
