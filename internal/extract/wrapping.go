package extract

import (
	"io"
	"mime/quotedprintable"
	"slices"
	"strings"
)

const minWrapWidth = 40 // No program wraps Base64 or an address at less.

// commonWidths are where terminals, mail programs and loggers break a line.
var commonWidths = []int{64, 70, 72, 76, 78, 79, 80, 100, 120, 132, 160}

// startsOwnLine matches an address, a bracket, a rule, a date, a time, a label or a name with its value.
var startsOwnLine = lazyRegexp(
	`^(?:\w+://|/\S*\?|[\[{(*#-]{2}|[\[{]|20\d\d[-/]\d\d[-/]|\d\d:\d\d|[\w.-]+:$|[\w-]+=+[^=])`)

// wrappedRest returns where an address or a value that stops at end goes on, if that is on the next line.
func (s *scanner) wrappedRest(end int, isUnfinished, wasWrapped bool) (next int, ok bool) {
	lineEnd := skip(s.text, end, func(b byte) bool { return isBlank(b) || b == '\\' })
	if s.at(lineEnd) != '\n' {
		return 0, false
	}
	next = skip(s.text, lineEnd+1, isBlank)
	piece := s.text[next:s.addressEnd(next, 0)]
	if piece == "" {
		return 0, false
	}

	row := s.rowAt(end)
	width := s.lines[row].width()
	nextWidth := s.lines[row+1].width()
	after := s.restOfLine(next+len(piece), len(" HTTP/"))
	isAlone := strings.Trim(after, ` \`) == "" || !isBlank(after[0]) || after == " HTTP/"
	hasParameter := strings.Contains(piece, "&")
	isFull := nextWidth == width || (wasWrapped && s.lines[row-1].width() == width)

	switch {
	case piece[0] == '&':
		return next, true
	case isUnfinished:
		return next, isAlone || strings.Contains(piece, "=")
	case startsOwnLine().MatchString(piece):
		return 0, false
	case hasParameter:
		return next, true
	case nextWidth > width+next-lineEnd-1:
		return 0, false
	case isFull:
		return next, isAlone || !isPlainWord(piece)
	case !isAlone, width < minWrapWidth:
		return 0, false
	case slices.Contains(commonWidths, width):
		return next, !isPlainWord(piece) || isLower(piece[0])
	default:
		return next, hasPercentEscape(piece) || looksRandom(piece)
	}
}

// wrapping names the layer of an item that spans lines.
func (s *scanner) wrapping(start, end int) string {
	if strings.Contains(s.text[start:end], "\n") {
		return "line wrapping"
	}
	return ""
}

// isPlainWord reports whether s is written like a word in a sentence, or shouted.
func isPlainWord(s string) bool {
	s = strings.TrimRight(s, ".,!")
	return s == "" || (isLetter(s[0]) && all(s[1:], isLower)) || all(s, isUpper)
}

// looksRandom reports whether s could be the end of a state or a code, and is not a word, a number or a UUID.
func looksRandom(s string) bool {
	const uuidHyphens = 4
	hasDigit := strings.ContainsAny(s, "0123456789")
	isWord := all(s, func(b byte) bool { return isWordByte(b) || b == '=' })
	return hasDigit && isWord && !all(s, isDigit) && strings.Count(s, "-") < uuidHyphens
}

// decodeQuotedPrintable decodes the source of a mail, in which an equals sign at a line's end joins the next line.
func decodeQuotedPrintable(lines []line) {
	const minSigns = 2 // One may be a value that starts with 3D.
	for len(lines) > 0 {
		count := 1
		for count < len(lines) && strings.HasSuffix(lines[count-1].text, "=") {
			count++
		}
		joined := lines[:count]
		lines = lines[count:]
		if !slices.ContainsFunc(joined, func(l line) bool { return strings.Contains(l.text, "=3D") }) {
			continue
		}

		encoded, _ := join(joined)
		signs := strings.Count(encoded, "=3D")
		decoded, err := io.ReadAll(quotedprintable.NewReader(strings.NewReader(encoded)))
		if err != nil || signs < minSigns || strings.Count(string(decoded), "=") != signs {
			continue
		}
		for i := range joined {
			joined[i].text = ""
		}
		joined[0].rewrite(strings.ReplaceAll(string(decoded), "\n", " "), "quoted-printable")
	}
}
