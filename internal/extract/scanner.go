package extract

import (
	"errors"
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

// The ways in which text is refused, besides ordered.ErrTooDeep.
var (
	errTooManyLayers = errors.New("it is wrapped in more than 16 layers")
	errTooComplex    = errors.New("it is too complex to scan; give only the failing request and response")
)

// search is what the scanners of one text and of all its layers share.
type search struct {
	secrets *redact.Set
	work    int // How many more bytes may be read.
	err     error
	isLong  bool   // The text is one passage of many.
	room    []Item // For the outermost layer's items. One passage hands it on to the next.
}

func newSearch(secrets *redact.Set, size int) *search {
	return &search{secrets: secrets, work: minWork + maxPasses*size}
}

// spend counts bytes that were read.
func (s *search) spend(size int) {
	s.work -= size
	if s.work < 0 {
		s.fail(errTooComplex)
	}
}

// remember has a secret hidden wherever else it turns up. A long log's JWTs would take most of the memory for that,
// and each is hidden by its shape anyway.
func (s *search) remember(secret string) {
	if !s.isLong || !startsJWT(secret) {
		s.secrets.Add(secret)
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
	text    string
	lines   []line
	starts  []int // Of each line in text.
	depth   int
	inError bool // The text around this layer speaks of an error.
	items   []Item

	row  int    // The index of the line that the scanner is on.
	word string // The word that it is at, if any.

	fields       fieldList // The names and values that may yet make a message.
	queryEnd     int       // The end of the last query that was not OAuth's.
	lastRequest  int       // One more than the index in items of the last token request.
	refreshFrame int       // One more than the row of a traceback's frame that is in a refresh.
}

// scan returns the items in a text, which is depth layers inside the input.
func (s *search) scan(content string, depth int, inError bool) []Item {
	if depth > maxLayers {
		s.fail(errTooManyLayers)
		return nil
	}
	s.spend(len(content))
	sc := &scanner{search: s, lines: s.unwrap(splitLines(content)), depth: depth, inError: inError}
	sc.text, sc.starts = join(sc.lines)
	if depth == 0 {
		sc.items = s.room
	}
	sc.run()
	return sc.items
}

// A reader is tried at each word or punctuation mark. It calls s.add for what it recognises there, or s.open
// for text that it has decoded, and returns where it stopped. It returns i to leave the place to the others.
type reader func(s *scanner, i int) (end int)

func (s *scanner) run() {
	atMark := []reader{readPercentEncoded, readQuery, readJSON, readEscapedString}
	atWord := []reader{
		readFrame, readLibraryError, readPercentEncoded, readCurlCommand, readRequestLine, readStatus, readForm,
		readField, readBearer, readBase64, readJWT, readErrorMention,
	}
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
	s.endFields()
}

// try returns where the first reader that applies at i stopped, or else i.
func (s *scanner) try(readers []reader, i int) int {
	for _, read := range readers {
		if end := read(s, i); end > i {
			return end
		}
	}
	return i
}

// add records an item that was found from start to end, and the format that it was in, if that needs naming.
func (s *scanner) add(item Item, start, end int, format string) {
	if item.Kind == Unknown {
		return
	}
	if s.fields.isEndedBy(item) {
		s.endFields()
	}

	lines := s.lines[s.rowAt(start) : s.rowAt(max(start, end-1))+1]
	var layers []string
	for _, l := range lines {
		layers = MergeLayers(layers, l.layers...)
	}
	item.Layers = MergeLayers(MergeLayers(layers, format), item.Layers...)
	item.Line = lines[0].number
	item.LastLine = lines[len(lines)-1].number
	if item.Kind == TokenRequest && s.isReprint(item) {
		return
	}
	s.items = append(s.items, item)
	if item.Kind == TokenRequest {
		s.lastRequest = len(s.items)
	}
}

// isReprint reports whether a token request is the last one again, deeper in one printed object.
// Axios's error has its request as config and as response.config. Two that were sent stand at the same depth.
func (s *scanner) isReprint(request Item) bool {
	if s.lastRequest == 0 {
		return false
	}
	last := s.items[s.lastRequest-1]
	lastRow := sort.Search(s.row, func(row int) bool { return s.lines[row].number >= last.Line })
	if !sameFields(last.Fields, request.Fields) || s.lines[lastRow].indent() >= s.lines[s.row].indent() {
		return false
	}
	return s.staysIndented(lastRow)
}

// open scans what the text from start to end decodes to, and reports whether it held anything.
func (s *scanner) open(decoded string, start, end int, encoding string) bool {
	items := s.scan(decoded, s.depth+1, s.speaksOfError(start))
	for _, item := range items {
		s.add(item, start, end, encoding)
	}
	return len(items) > 0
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

// before returns the last words before i on the current line.
func (s *scanner) before(i int) string {
	return s.text[max(s.starts[s.row], i-maxNameLength):i]
}
