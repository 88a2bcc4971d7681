package peel

import (
	"slices"
	"strings"
)

const (
	maxPairs        = 64
	maxUnknownPairs = 6 // In a row. More than that is other text.
)

// pairLeads stand before a name in a shell script, in Symfony's dump, and in Swift's.
var pairLeads = []string{"export ", "+", "#", "- ", "\u25bf "}

// readPairs reads names and values that no brackets hold together: PowerShell's lists, YAML, logfmt, a dotenv
// file, a challenge. Nothing marks their start or end, so they run from one of OAuth's names to the last.
func readPairs(s *scanner, i int) int {
	if canonicalName(s.word) == "" || i < s.formEnd {
		return i
	}
	start := i
	if isQuote(s.at(i-1)) && s.at(i+len(s.word)) == s.at(i-1) {
		start--
	}
	if start > 0 && s.at(start-1) == '[' && s.at(i+len(s.word)) == ']' {
		start--
	}
	if s.at(start-1) == '$' && s.at(i+len(s.word)) == '\n' {
		start--
	}

	pairs, end := s.pairsAt(start)
	if len(pairs) == 0 {
		return i
	}
	item := recognisePrinted(pairs)
	isLone := len(pairs) == 1 && item.Kind != ErrorReply
	if item.Kind == Unknown || item.Weak || isLone {
		return i
	}
	if len(pairs) == 1 && slices.Contains(sharedErrors, pairs[0].text) {
		item.Weak = true
	}

	// A program logs what it likes, but nobody picks out token_type.
	item.Partial = item.Partial || !item.Fields.Has("token_type")
	s.learn(item.Fields)
	s.add(item, "a list of names and values")
	return end
}

// pairsAt returns the pairs from start on, and the end of the last.
func (s *scanner) pairsAt(start int) (pairs []value, end int) {
	p := parser{text: s.text, i: start}
	defer func() { s.spend(p.i - start) }()

	column := start - s.starts[s.rowAt(start)]
	kept := 0
	for len(pairs) < maxPairs && len(pairs)-kept <= maxUnknownPairs {
		l, ok := labelAt(s.text, p.i)
		if !ok || startsNextMessage(pairs, l.name) {
			break
		}
		p.i = l.end
		pair := p.value(l)
		if p.err != nil {
			break
		}
		if pair.shape == bare && !l.isJSON() {
			pair.text, p.i = s.continued(pair, p.i, column)
		}

		pairs = append(pairs, pair)
		if canonicalName(l.name) != "" {
			kept = len(pairs)
			end = p.i
		}
		p.i = s.nextPair(p.i)
	}
	return pairs[:kept], end
}

// startsNextMessage reports whether name cannot belong with pairs: it repeats one, or answers them.
func startsNextMessage(pairs []value, name string) bool {
	name = canonicalName(name)
	isAnswer := name == "error" || name == "access_token" || name == "id_token"
	return name != "" && slices.ContainsFunc(pairs, func(pair value) bool {
		earlier := canonicalName(pair.name)
		isRequest := earlier == "grant_type" || earlier == "response_type"
		endsCallback := earlier == "state" && name == "grant_type"
		return earlier == name || (isRequest && isAnswer) || endsCallback
	})
}

// nextPair skips to where the next pair would start. A blank line ends a list, except in R.
func (s *scanner) nextPair(i int) int {
	i = skip(s.text, i, func(b byte) bool { return isBlank(b) || b == ',' || b == ';' })
	if strings.HasPrefix(s.text[i:], "\n\n$") {
		i++
	}
	if s.at(i) == '\n' {
		i = skip(s.text, i+1, isBlank)
	}
	for _, lead := range pairLeads {
		if strings.HasPrefix(s.text[i:], lead) {
			return i + len(lead)
		}
	}
	return i
}

// continued returns a value together with the rest of it on the following lines, and where that ends.
func (s *scanner) continued(pair value, end, column int) (text string, newEnd int) {
	var joined strings.Builder
	if !slices.Contains([]string{">", ">-", "|", "|-"}, pair.text) { // YAML's blocks.
		joined.WriteString(pair.text)
	}
	isProse := holdsWords(pair.name)
	for s.at(end) == '\n' {
		start := skip(s.text, end+1, isBlank)
		piece := strings.TrimSpace(s.text[start:s.lineEnd(start)])
		indent := start - end - 1
		if !s.continues(joined.Len(), piece, start, indent > column, isProse) {
			break
		}
		if isProse && joined.Len() > 0 {
			joined.WriteByte(' ')
		}
		joined.WriteString(strings.TrimRight(strings.TrimPrefix(piece, "- "), `"'`))
		end = s.lineEnd(start)
	}
	return joined.String(), end
}

// continues reports whether piece, which is the line at start, is more of a value that has length bytes so far.
func (s *scanner) continues(length int, piece string, start int, isIndented, isProse bool) bool {
	l, isLabel := labelAt(s.text, start)
	switch {
	case piece == "", isLabel && canonicalName(l.name) != "":
		return false
	case isProse:
		return isIndented || (length == 0 && strings.HasPrefix(piece, "- "))
	case !all(strings.TrimRight(piece, `"'`), func(b byte) bool { return isTokenByte(b) || isAnyOf(b, ":%?&") }):
		return false
	case isIndented:
		return length == 0 || length >= minCodeLength
	default: // A terminal wraps without an indent, and fills its lines.
		row := s.rowAt(start)
		isFull := s.lines[row-1].width >= max(s.lines[row].width, minWrapWidth)
		isPadded := isLabel && strings.HasSuffix(piece, "=")
		return isFull && length >= minCodeLength && (!isLabel || isPadded) && !isPlainWord(piece)
	}
}
