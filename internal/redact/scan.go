package redact

import "strings"

// findings are the secrets in one text.
type findings struct {
	spans  []span   // What to hide in this text.
	values []string // What to hide in any other.
}

// scanner looks for a secret's name at each word of a text, whatever its format, and then for the value.
type scanner struct {
	findings
	text string

	// These are how far a value, a list and a table have been read, so that nothing is read as one twice.
	valueEnd   int
	listEnd    int
	tableEnd   int
	columnsEnd int // Of an INSERT.
	alignedEnd int
}

func scan(text string) findings {
	s := &scanner{text: text}
	var previous span
	for i := 0; i < len(text); i++ {
		if !isNameByte(text[i]) {
			continue
		}
		word := span{i, skipWhile(text, i, isNameByte)}
		if word.start >= s.valueEnd {
			s.readShape(word)
			s.readName(word, previous)
		}
		previous = word
		i = word.end
	}
	return s.findings
}

func (s *scanner) at(i int) byte { return byteAt(s.text, i) }

func (s *scanner) slice(of span) string { return s.text[of.start:of.end] }

// add records a secret, which is in several pieces if it was wrapped.
func (s *scanner) add(pieces ...span) {
	var joined strings.Builder
	for _, piece := range pieces {
		if piece.end > piece.start {
			s.spans = append(s.spans, piece)
			joined.WriteString(s.slice(piece))
		}
		s.valueEnd = max(s.valueEnd, piece.end)
	}
	s.values = append(s.values, joined.String())
	if len(pieces) > 1 { // The next line may only have looked like more of it.
		s.values = append(s.values, s.slice(pieces[0]))
	}
}

// readName reads the value after word, if word is a secret's name or a part of one.
func (s *scanner) readName(word, previous span) {
	word.start = max(word.start, word.end-maxNameLength) // Something may be glued to its front.
	name := s.slice(word)

	var before string
	isSpaced := s.at(previous.end) == ' ' || s.at(previous.end) == '+'
	if isSpaced && previous.end+1 == word.start {
		before = s.text[max(previous.start, previous.end-maxNameLength):previous.end]
	}
	if !hasStem(name) && !hasStem(before) {
		s.readWrappedName(word)
		return
	}
	isCode := strings.EqualFold(name, "code")
	needsFirstWord := isCode || !IsSecretName(name) // As in "API key" and "authorization code".

	switch {
	case strings.EqualFold(name, "token") && s.at(word.start-1) == '/' && s.at(word.end) != '=':
		return // The token endpoint's path.
	case before != "" && needsFirstWord && compact(name) != "" && endsInKeyword(before+name):
		s.readValue(before+name, word)
	case isCode && isOneOf(before, []string{"status", "error", "exit", "response"}):
		return
	case IsSecretName(name):
		s.readValue(name, word)
	}
	s.readWrappedName(word)
}

// readWrappedName reads the value after a name that a line break runs through.
func (s *scanner) readWrappedName(firstHalf span) {
	start, ok := s.nextLine(firstHalf.end)
	if !ok || firstHalf.end <= s.valueEnd {
		return
	}
	length := skipWhile(window(s.text, start, maxNameLength), 0, isNameByte)
	secondHalf := span{start, start + length}
	name := s.slice(firstHalf) + s.slice(secondHalf)
	if length > 0 && endsInKeyword(name) && !endsInKeyword(s.slice(secondHalf)) {
		s.readValue(name, secondHalf)
	}
}

// isLabel reports whether a name starts at i, with a colon or an equals sign after it.
func (s *scanner) isLabel(i int) bool {
	ahead := window(s.text, i, maxNameLength)
	end := skipWhile(ahead, 0, isNameByte)
	separator := skipWhile(ahead, end, func(b byte) bool { return isBlank(b) || isQuote(b) })
	if end == 0 || !isAnyOf(byteAt(ahead, separator), ":=") {
		return false
	}

	next := byteAt(ahead, separator+1)
	mayBePadding := ahead[end] == '=' && !isNameByte(next) && !isAnyOf(next, "%/")
	if mayBePadding {
		return next != '=' && end > maxNumberLength && isReadable(ahead[:end])
	}
	return true
}
