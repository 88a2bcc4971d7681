package redact

import "strings"

// randomClaims are the standard parts of a decoded token that look like secrets and are none.
var randomClaims = []string{"sub", "sid", "jti", "nonce", "at_hash", "c_hash", "s_hash", "kid", "x5t"}

// addCookies hides a whole header. Of its parts, only those that could be a session are hidden elsewhere too.
func (s *scanner) addCookies(header span) {
	if header.start == header.end {
		return
	}
	s.spans = append(s.spans, header)
	s.valueEnd = header.end
	for cookie := range strings.SplitSeq(s.slice(header), ";") {
		name, value, ok := strings.Cut(cookie, "=")
		if !ok {
			value = name
		}
		isAttribute := isOneOf(strings.TrimSpace(name), []string{"expires", "domain", "path"})
		mayBeSession := len(value) >= minRandomLength || !isReadable(value) || IsSecretName(name)
		if mayBeSession && !isAttribute {
			s.values = append(s.values, strings.TrimSpace(value))
		}
	}
	if rest := s.continuations(header.end); len(rest) > 0 {
		s.add(rest...)
	}
}

// readList reads the array or object at open, which has a secret's name. It may hold
// facts as well, so it gives up only an array's items and whatever looks like a token.
func (s *scanner) readList(name string, open int) {
	if open < s.listEnd {
		return
	}
	valueEnd := s.valueEnd // The names inside are still to be read.
	mayHoldClaims := strings.Contains(compact(name), "token")
	depth := 0
	i := open
	for ; i < len(s.text); i++ {
		switch {
		case isAnyOf(s.text[i], "[{("):
			depth++
		case isAnyOf(s.text[i], "]})"):
			depth--
		case mayHoldClaims && s.isClaim(i):
			i = s.claimEnd(i) - 1
		case isNameByte(s.text[i]) || s.text[i] == '/':
			isItem := depth == 1 && s.text[open] == '['
			i = s.readListWord(i, isItem) - 1
		}
		if depth == 0 && i > open {
			break
		}
	}
	s.listEnd = i
	s.valueEnd = valueEnd
}

// isClaim reports whether a label starts at i that is one of randomClaims.
func (s *scanner) isClaim(i int) bool {
	ahead := window(s.text, i, maxWordLength)
	return isOneOf(ahead[:skipWhile(ahead, 0, isNameByte)], randomClaims) && s.isLabel(i)
}

// claimEnd returns the end of the value of the claim whose name is at i.
func (s *scanner) claimEnd(i int) int {
	nameEnd := skipWhile(s.text, i, isNameByte)
	start := skipWhile(s.text, nameEnd, func(b byte) bool { return isBlank(b) || isQuote(b) || isAnyOf(b, ":=>") })
	return skipWhile(s.text, start, isTokenByte)
}

// readListWord records the word at start if it is a secret, and returns its end.
func (s *scanner) readListWord(start int, isItem bool) int {
	if s.isLabel(start) {
		return max(skipWhile(s.text, start, isNameByte), start+1)
	}
	word := span{start, skipWhile(s.text, start, isTokenByte)}
	text := s.slice(word)
	_, endsLine := s.nextLine(word.end)
	inSentence := isBlank(s.at(word.start-1)) || isBlank(s.at(word.end))
	isWrappedItem := endsLine && isQuote(s.at(word.start-1))
	standsAlone := !inSentence || isWrappedItem
	isFact := isUUID(text) || strings.HasPrefix(text, "//")
	isSecretItem := isItem && standsAlone && !isCommonWord(text)
	isToken := s.startsToken(start) && !isFact
	if isSecretItem || isToken {
		s.addWrapped(word)
		return max(s.valueEnd, word.end)
	}
	return word.end
}
