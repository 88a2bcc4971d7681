package redact

import (
	"encoding/base64"
	"strings"

	"planday-connect/internal/text"
)

// jwtOpening is the Base64 of the brace and quote that a JWT's header starts with.
const jwtOpening = "eyJ"

// readShape reads a secret that needs no name, if one starts in or after word.
func (s *scanner) readShape(word span) {
	name := s.slice(word)
	switch {
	case strings.HasPrefix(s.text[word.end:], "://"):
		s.readUserinfo(word.end + len("://"))
	case isOneOf(name, []string{"bearer", "basic"}):
		s.readCredentials(word, false)
	case name == "-u", name == "--user", name == "--proxy-user", name == "-b":
		s.readCurlCredentials(word)
	default:
		s.readJWT(word)
	}
}

func (s *scanner) readJWT(word span) {
	const minLength = len(jwtOpening) + 8
	offset := strings.Index(s.slice(word), jwtOpening)
	if offset < 0 {
		return
	}
	jwt := span{word.start + offset, word.end}
	if _, isWrapped := s.continuation(jwt.end); !isWrapped && jwt.end-jwt.start < minLength {
		return
	}
	if s.at(jwt.end-1) == '.' && isBlank(s.at(jwt.end)) { // A full stop.
		jwt.end--
	}
	s.addWrapped(jwt)
}

func (s *scanner) startsWithScheme(i int) bool {
	ahead := window(s.text, i, maxWordLength)
	end := skipWhile(ahead, 0, isLetter)
	next := skipWhile(ahead, end, isBlank)
	isProse := strings.EqualFold(ahead[:end], "token") && isPlainWord(s.wordAt(i+next))
	return isOneOf(ahead[:end], schemes) && next > end && !isProse
}

// wordAt returns the start of the word at i: enough of it to judge it by.
func (s *scanner) wordAt(i int) string {
	ahead := window(s.text, i, maxReadableLength+1)
	return ahead[:skipWhile(ahead, 0, isTokenByte)]
}

// readCredentials reads what follows a scheme such as Bearer. Unless a secret's name came before
// the scheme, that may as well be prose, or a challenge's parameters.
func (s *scanner) readCredentials(scheme span, named bool) {
	start := skipWhile(s.text, scheme.end, func(b byte) bool { return isBlank(b) || b == '+' })
	if next, ok := s.nextLine(start); ok && s.startsToken(next) {
		start = next
	}
	word := s.wordAt(start)
	_, isWrapped := s.continuation(start + len(word))
	isProse := isReadable(word) && len(word) < minRandomLength && !isWrapped
	if start == scheme.end || word == "" || s.isLabel(start) {
		return
	}
	if !named && isProse {
		return
	}

	value := s.bareValue(start)
	s.addWrapped(value)
	if strings.EqualFold(s.slice(scheme), "basic") {
		decoded, _ := base64.StdEncoding.DecodeString(s.slice(value)) // What precedes a cut still counts.
		if _, password, ok := strings.Cut(string(decoded), ":"); ok && text.IsVisibleASCII(password) {
			s.values = append(s.values, password)
		}
	}
}

// readUserinfo reads the password before an address's host. A name that stands alone there is a token.
func (s *scanner) readUserinfo(start int) {
	authority := s.text[start:s.authorityEnd(start)]
	end := strings.LastIndexByte(authority, '@')
	if end <= 0 {
		return
	}
	colon := strings.IndexByte(authority[:end], ':')
	s.add(span{start + colon + 1, start + end})
	if colon > 0 && isRandom(authority[:colon]) && !isUUID(authority[:colon]) {
		s.add(span{start, start + colon})
	}
}

// authorityEnd returns where the part of an address before its path ends, even if that is on a later line.
func (s *scanner) authorityEnd(i int) int {
	for i < len(s.text) {
		if next, ok := s.nextLine(i); ok && !s.isLabel(next) {
			i = next
			continue
		}
		if isSpace(s.text[i]) || isAnyOf(s.text[i], `/?#"'<>`) {
			break
		}
		i++
	}
	return i
}

// readCurlCredentials reads the argument of curl's -u user:password or -b name=value.
func (s *scanner) readCurlCredentials(flag span) {
	start := skipWhile(s.text, flag.end, func(b byte) bool { return isBlank(b) || b == '=' })
	var argument span
	if isQuote(s.at(start)) {
		argument = span{start + 1, s.closingQuote(start)}
	} else {
		argument = span{start, skipWhile(s.text, start, func(b byte) bool { return !isSpace(b) && !isQuote(b) })}
	}

	colon := strings.IndexByte(s.slice(argument), ':')
	switch {
	case s.slice(flag) == "-b" && strings.Contains(s.slice(argument), "="):
		s.addCookies(argument)
	case s.slice(flag) != "-b" && colon >= 0:
		s.addWrapped(span{argument.start + colon + 1, argument.end})
	default:
		s.valueEnd = max(s.valueEnd, argument.end-maxPrefixLength) // So that it is not read again.
	}
}
