package extract

import (
	"net/url"
	"strings"

	"planday-connect/internal/text"
)

const (
	minBase64Length = 20
	maxPathLength   = 2048
)

var percentEscape = lazyRegexp(`%[[:xdigit:]]{2}`)

// readPercentEncoded opens a percent-encoded word, such as the address in another's ReturnUrl.
func readPercentEncoded(s *scanner, i int) int {
	if i > 0 && !endsEncodedHead(s.text[i-1]) {
		return i
	}
	head := s.text[i:skip(s.text, i, func(b byte) bool { return !endsEncodedHead(b) })]
	if !hasPercentEscape(head) {
		return i
	}

	inQuery := i < s.queryEnd
	end := skip(s.text, i, func(b byte) bool {
		endsParameter := inQuery && b == '&'
		return !isSpace(b) && !isAnyOf(b, `"<>{`) && !endsParameter
	})
	word := s.text[i:end]
	s.spend(len(word))
	if strings.Contains(word, "?") { // An address with an escape in its path.
		return i
	}

	// An encoder that leaves an equals sign alone, or writes %20, leaves a plus alone too.
	if !containsAny(word, "=", "%20") {
		word = strings.ReplaceAll(word, "+", " ")
	}
	s.open(unescapePercent(word), i, end, PercentEncoding)
	return end
}

func endsEncodedHead(b byte) bool { return isSpace(b) || isAnyOf(b, "=&?\"'`<>{[(,") }

func hasPercentEscape(s string) bool {
	return strings.Contains(s, "%") && percentEscape().MatchString(s)
}

// unescapePercent is url.PathUnescape that keeps a broken escape, as at the end of a text that was cut.
func unescapePercent(s string) string {
	return percentEscape().ReplaceAllStringFunc(s, func(escaped string) string {
		decoded, _ := url.PathUnescape(escaped) // The pattern allows only what is valid.
		return decoded
	})
}

// readBase64 opens Base64 that holds text, on one line or several.
func readBase64(s *scanner, i int) int {
	if isBase64Byte(s.at(i - 1)) {
		return i
	}
	end := skip(s.text, i, isBase64Byte)
	if end-i < minBase64Length {
		return i
	}
	if _, isText := text.DecodeBase64(s.text[i : i+minBase64Length]); !isText {
		return i
	}

	end = s.base64End(i, end)
	s.spend(end - i)
	if s.at(end) == '.' && isBase64Byte(s.at(end+1)) { // A JWT.
		return i
	}
	decoded, isText := text.DecodeBase64(s.text[i:end])
	found := isText && s.open(decoded, i, end, "Base64")
	if !found && end-i < maxPathLength { // It may be a path, or a JWT that was cut in its header.
		return i
	}
	return skip(s.text, end, func(b byte) bool { return b == '=' })
}

// base64End follows Base64 whose first line is from start to end, for as long as its lines are full.
func (s *scanner) base64End(start, end int) int {
	width := end - start
	for end-start >= max(width, minWrapWidth) && s.at(end) == '\n' {
		nextStart := skip(s.text, end+1, isBlank)
		nextEnd := skip(s.text, nextStart, isBase64Byte)
		goesOn := isBlank(s.at(nextEnd)) || s.at(nextEnd) == ':'
		if nextEnd == nextStart || (goesOn && nextEnd-nextStart < minBase64Length) {
			break
		}
		start, end = nextStart, nextEnd
	}
	return end
}

func isBase64Byte(b byte) bool { return isWordByte(b) || b == '+' || b == '/' }
