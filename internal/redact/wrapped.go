package redact

import (
	"slices"
	"strings"
)

const (
	maxPrefixLength = 200  // Of what a logger puts before every line.
	maxLineLength   = 1024 // Of a line that a terminal or a logger wrapped.
)

// addWrapped records a secret, with the rest of it if that is on the following lines.
func (s *scanner) addWrapped(first span) {
	pieces := slices.Insert(s.continuations(first.end), 0, first)
	s.add(pieces...)
}

// continuations returns the pieces on later lines of a value whose first piece ends at end.
func (s *scanner) continuations(end int) []span {
	var pieces []span
	for {
		piece, ok := s.continuation(end)
		if !ok {
			return pieces
		}
		pieces = append(pieces, piece)
		end = piece.end
	}
}

// continuation returns the word that starts the next line, if a value that ends at end may go on there.
func (s *scanner) continuation(end int) (span, bool) {
	start, ok := s.nextLine(end)
	if ok && strings.HasPrefix(s.text[start:], "- ") { // An item of a YAML list.
		start += len("- ")
	}
	if !ok || s.isLabel(start) {
		return span{}, false
	}
	piece := span{start, skipWhile(s.text, start, isTokenByte)}
	text := s.slice(piece)

	_, endsLine := s.nextLine(piece.end)
	startsSentence := !endsLine && isBlank(s.at(piece.end)) && isReadable(text) && !isScrap(text)
	isName := endsLine && endsInKeyword(text)
	return piece, text != "" && !startsSentence && !isName && !s.startsWrappedLabel(piece)
}

// isScrap reports whether a word that is short enough to seem readable is more like the end of a token.
func isScrap(word string) bool {
	hasDigit := strings.ContainsAny(word, "0123456789")
	return hasDigit && !isNumber(word) && skipWhile(word, 0, isAlphanumeric) == len(word)
}

// startsToken reports whether what starts at i looks like a token, once the next line is joined to it.
func (s *scanner) startsToken(i int) bool {
	word := s.wordAt(i)
	if isRandom(word) {
		return true
	}
	rest, isWrapped := s.continuation(i + len(word))
	return isWrapped && word != "" && !isPlainWord(word) && isRandom(word+s.wordAt(rest.start))
}

// startsWrappedLabel reports whether word ends its line, and makes a secret's name with the next line's first word.
func (s *scanner) startsWrappedLabel(word span) bool {
	next, ok := s.nextLine(word.end)
	if !ok || !isReadable(s.slice(word)) || !s.isLabel(next) {
		return false
	}
	rest := window(s.text, next, maxNameLength)
	rest = rest[:skipWhile(rest, 0, isNameByte)]
	return endsInKeyword(s.slice(word)+rest) && !endsInKeyword(rest)
}

// nextLine returns where the next line's own text starts, if nothing but blanks follows i on its line.
func (s *scanner) nextLine(i int) (start int, ok bool) {
	ahead := window(s.text, i, maxIndentLength)
	lineEnd := skipWhile(ahead, 0, func(b byte) bool { return isBlank(b) || b == '\r' || b == '\\' })
	if byteAt(ahead, lineEnd) != '\n' {
		return 0, false
	}
	start = i + lineEnd + 1
	start += sharedPrefixLength(s.lineBefore(i), window(s.text, start, maxPrefixLength))
	return start + skipWhile(window(s.text, start, maxPrefixLength), 0, isSpace), true
}

// lineBefore returns the line that i is on, up to i. It is empty if the line is very long.
func (s *scanner) lineBefore(i int) string {
	from := max(i-maxLineLength, 0)
	start := strings.LastIndexByte(s.text[from:i], '\n') + 1
	if start == 0 && from > 0 {
		return ""
	}
	return s.text[from+start : i]
}

// sharedPrefixLength returns the length of the words that two lines start with, give or take their digits.
func sharedPrefixLength(a, b string) int {
	length := 0
	for i := range min(len(a), len(b)) {
		bothDigits := isDigit(a[i]) && isDigit(b[i])
		if a[i] != b[i] && !bothDigits {
			break
		}
		if isBlank(a[i]) {
			length = i + 1
		}
	}
	return length
}
