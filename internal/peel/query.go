package peel

import (
	"slices"
	"strings"
)

const maxSpacedLength = 1000 // Of a value with raw spaces in it.

// commonWidths are where terminals, mail programs and loggers break a line.
var commonWidths = []int{64, 70, 72, 76, 78, 79, 80, 100, 120, 132, 160}

var (
	// Raw spaces are part of an address if another parameter follows them.
	spacedValue = lazyRegexp(`^(?: +[^\s"=&<>]+)*? *&\w+=`)
	moreScopes  = lazyRegexp(`^(?:,? (?:openid|profile|email|offline_access|[a-z]+:[a-z]+)\b)+`)
	moreWords   = lazyRegexp(`^(?: [^\s"=&<>/]+)+$`)

	placeholder   = lazyRegexp(`^<\w[\w .-]*>`) // As in client_id=<your app>.
	startsOwnLine = lazyRegexp(`^(?:\w+://|/\S*\?|[\[{(*#-]{2}|[\[{]|20\d\d[-/]\d\d[-/]|\d\d:\d\d|[\w.-]+:$)`)
)

// queryAt returns the parameters that start at i, joined up again if they were wrapped, and where they end.
func (s *scanner) queryAt(i int) (query string, end int) {
	var joined strings.Builder
	param := "" // The one that is being read.
	pieces := 0
	closer := s.cellCloser(i)
	for {
		end = s.pieceEndBefore(i, closer)
		piece := s.text[i:end]
		joined.WriteString(piece)
		param = window(param+piece, strings.LastIndexByte(param+piece, '&')+1, maxSpacedLength)

		if spaced := s.spacedLength(end, param); spaced > 0 {
			joined.WriteString(s.text[end : end+spaced])
			param += s.text[end : end+spaced]
			i = end + spaced
			continue
		}
		next, isWrapped := s.wrappedRest(end, param, pieces)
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

// pieceEnd returns the end of the characters from i on that can be in an address.
func (s *scanner) pieceEnd(i int) int { return s.pieceEndBefore(i, 0) }

func (s *scanner) pieceEndBefore(i int, closer byte) int {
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

// wrappedRest returns where the address that stops at end goes on, if that is on the next line.
// Wraps counts the line breaks that it has been followed over.
func (s *scanner) wrappedRest(end int, param string, wraps int) (next int, ok bool) {
	lineEnd := skip(s.text, end, func(b byte) bool { return isBlank(b) || b == '\\' })
	if s.at(lineEnd) != '\n' {
		return 0, false
	}
	next = skip(s.text, lineEnd+1, isBlank)
	piece := s.text[next:s.pieceEnd(next)]
	if piece == "" {
		return 0, false
	}

	row := s.rowAt(end)
	width := s.lines[row].width
	after := s.restOfLine(next+len(piece), len(" HTTP/"))
	isAlone := strings.TrimSpace(after) == "" || !isBlank(after[0]) || after == " HTTP/" || after == ` \`
	keepsWidth := wraps > 0 && s.lines[row-1].width == width
	fillsLine := s.lines[row+1].width == width

	switch {
	case piece[0] == '&':
		return next, true
	case isUnfinished(param):
		return next, isAlone || strings.Contains(piece, "=")
	case s.lines[row+1].width > width+next-lineEnd-1 && !strings.Contains(piece, "&"), startsAnew(piece, isAlone):
		return 0, false
	case strings.Contains(piece, "&"):
		return next, true
	case keepsWidth, fillsLine:
		return next, isAlone || !isPlainWord(piece)
	case !isAlone, width < minWrapWidth:
		return 0, false
	case slices.Contains(commonWidths, width):
		return next, !isPlainWord(piece) || isLower(piece[0])
	default:
		return next, hasPercentEscape(piece) || completesScope(param, piece) || looksRandom(piece)
	}
}

// isUnfinished reports whether a parameter breaks off in its name or in an escape.
func isUnfinished(param string) bool {
	tail := param[max(len(param)-len("%2"), 0):]
	return !strings.Contains(param, "=") || strings.Contains(tail, "%")
}

// startsAnew reports whether the first word of a line is the start of something else.
func startsAnew(piece string, isAlone bool) bool {
	name, value, isPair := strings.Cut(piece, "=")
	hasValue := isPair && strings.Trim(value, "=") != ""
	if hasValue && all(name, isWordByte) {
		return true
	}
	isSentence := !isAlone && !strings.Contains(piece, "&")
	return startsOwnLine().MatchString(piece) || (isSentence && isPlainWord(strings.TrimRight(piece, ",.")))
}

func completesScope(param, piece string) bool {
	whole := param + piece
	endings := []string{"openid", "offline_access", "read", "create", "update", "delete", "S256", "=code"}
	return slices.ContainsFunc(endings, func(ending string) bool {
		return strings.HasSuffix(whole, ending) && len(piece) < len(ending)
	})
}

// isPlainWord reports whether s is written like a word in a sentence, or shouted.
func isPlainWord(s string) bool {
	s = strings.TrimRight(s, ".!")
	return s == "" || (isLetter(s[0]) && all(s[1:], isLower)) || all(s, isUpper)
}

// looksRandom reports whether s could be the end of a state or a code, and is not a word, a number or a UUID.
func looksRandom(s string) bool {
	const uuidHyphens = 4
	hasDigit := strings.ContainsAny(s, "0123456789")
	isWord := all(s, func(b byte) bool { return isWordByte(b) || b == '=' })
	return hasDigit && isWord && !all(s, isDigit) && strings.Count(s, "-") < uuidHyphens
}
