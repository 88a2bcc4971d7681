package extract

import (
	"strings"
)

const maxSpacedLength = 1000 // Of a value with raw spaces in it.

var (
	// Raw spaces are part of an address if another parameter follows them.
	spacedValue = lazyRegexp(`^(?: +[^\s"=&<>]+)*? *&\w+=`)
	moreScopes  = lazyRegexp(`^(?:,? (?:openid|profile|email|offline_access|[a-z]+:[a-z]+)\b)+`)
	moreWords   = lazyRegexp(`^(?: [^\s"=&<>/]+)+$`)

	placeholder = lazyRegexp(`^<\w[\w .-]*>`) // As in client_id=<your app>.
)

// queryAt returns the parameters that start at i, joined up again if they were wrapped, and where they end.
func (s *scanner) queryAt(i int) (query string, end int) {
	var joined strings.Builder
	param := "" // The one that is being read.
	pieces := 0
	closer := s.cellCloser(i)
	for {
		end = s.addressEnd(i, closer)
		piece := s.text[i:end]
		joined.WriteString(piece)
		param = window(param+piece, strings.LastIndexByte(param+piece, '&')+1, maxSpacedLength)

		if spaced := s.spacedLength(end, param); spaced > 0 {
			joined.WriteString(s.text[end : end+spaced])
			param += s.text[end : end+spaced]
			i = end + spaced
			continue
		}
		next, isWrapped := s.wrappedRest(end, isUnfinished(param), pieces > 0)
		if !isWrapped {
			return trimAddressEnd(joined.String()), end
		}
		pieces++
		i = next
	}
}

// cellCloser returns what ends the address whose query starts at i, though a query may hold it: the mark
// that stands before the address, in a row of cells or in bold type, or the bar in Slack's <address|text>.
func (s *scanner) cellCloser(i int) byte {
	if !isAnyOf(s.at(i-1), "?#") {
		return 0
	}
	start := skipBack(s.text, i-1, maxAddressLength, isPathByte)
	switch opener := s.at(start - 1); {
	case !isTarget(s.text[start:i]):
		return 0
	case opener == '<':
		return '|'
	case isAnyOf(opener, "|,*"):
		return opener
	default:
		return 0
	}
}

// addressEnd returns the end of the characters from i on that can be in an address.
func (s *scanner) addressEnd(i int, closer byte) int {
	for ; i < len(s.text) && s.text[i] != closer; i++ {
		if s.text[i] == '<' && s.at(i-1) == '=' {
			i += len(placeholder().FindString(window(s.text, i, maxNameLength)))
		}
		if !isAddressByte(s.at(i)) {
			break
		}
		isClosingQuote := s.text[i] == '\'' && !isAlphanumeric(s.at(i+1)) && !isAnyOf(s.at(i+1), "&%+")
		isNextCell := s.text[i] == ']' && s.at(i+1) == '(' // Of a Markdown link.
		if isClosingQuote || isNextCell {
			break
		}
	}
	return i
}

// trimAddressEnd removes the punctuation of the sentence around an address, but not the dots that mark a cut.
func trimAddressEnd(query string) string {
	if strings.HasSuffix(query, "...") {
		return query
	}
	for query != "" {
		last := query[len(query)-1]
		kind := strings.IndexByte(")]}", last)
		isUnopened := kind >= 0 && strings.LastIndexByte(query, "([{"[kind]) < 0
		if !isUnopened && !isAnyOf(last, ".,;:") {
			break
		}
		query = strings.TrimRight(query, string(last))
	}
	return query
}

// spacedLength returns how much of the line from i on belongs to param in spite of its spaces.
func (s *scanner) spacedLength(i int, param string) int {
	if s.at(i) != ' ' {
		return 0
	}
	rest := s.restOfLine(i, maxSpacedLength)
	if strings.Contains(rest, "&") {
		if match := spacedValue().FindString(rest); match != "" {
			return strings.LastIndexByte(match, '&')
		}
	}
	switch {
	case strings.HasPrefix(param, "scope="):
		return len(moreScopes().FindString(rest))
	case strings.HasPrefix(param, "error_description=") && !strings.ContainsAny(param, "+%"):
		return len(moreWords().FindString(rest))
	default:
		return 0
	}
}

// isUnfinished reports whether a parameter breaks off in its name or in an escape.
func isUnfinished(param string) bool {
	tail := param[max(len(param)-len("%2"), 0):]
	return !strings.Contains(param, "=") || strings.Contains(tail, "%")
}
