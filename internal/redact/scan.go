package redact

import "strings"

// jwtOpening is the Base64 of the brace and quote that a JWT's header starts with.
const jwtOpening = "eyJ"

// finding is a decoded word or value, and its place in the raw text.
type finding struct {
	text  string
	place span
}

// findings are what a text holds.
type findings struct {
	named    []span    // Where a name or a shape says that there is a secret.
	secrets  []string  // Those secrets, to be hidden wherever they recur.
	doubtful []finding // What looks random, and has no safe name.
	safe     []finding // What looks random, and has a safe name.
}

// scanner judges each word of a text by the name before it. It needs no format but name=value or name: value.
type scanner struct {
	layer
	findings

	safeEnd   int // The end of the current value, if it has a safe name or is an address.
	secretEnd int // The end of the current list or object, if it has a secret's name.
}

// scanLayers looks for secrets after each round of decoding, since decoding can reveal a name or cut a value short.
// Random-looking words count only in the fully decoded text, because escapes look random too.
func scanLayers(name string, all []layer) findings {
	var found findings
	for _, l := range all {
		s := scanner{layer: l, findings: findings{named: found.named, secrets: found.secrets}}
		if name != "" {
			s.judgeValue(name, span{0, len(l.text)})
		}
		s.scan()
		found = s.findings
	}
	return found
}

func (s *scanner) scan() {
	var previous span
	for i := 0; i < len(s.text); {
		if !isWordByte(s.text[i]) {
			i++
			continue
		}
		word := span{i, skipWhile(s.text, i, isWordByte)}
		s.judgeWord(word, previous)
		i = s.readAfter(word, previous)
		switch {
		case i > word.end: // The name has had its value.
			previous = span{}
		case !isOneOf(word.of(s.text), []string{"is", "was", "as"}): // As in "the password is".
			previous = word
		}
	}
}

func (s *scanner) at(i int) byte { return byteAt(s.text, i) }

func (s *scanner) finding(at span) finding { return finding{at.of(s.text), s.raw(at)} }

func (s *scanner) addSecret(secret span) {
	if secret.end > secret.start {
		s.named = append(s.named, s.raw(secret))
		s.secrets = append(s.secrets, secret.of(s.text))
	}
}

// judgeWord decides on one word, by its look and by the value that it is part of.
func (s *scanner) judgeWord(word, previous span) {
	word = s.tokenAt(word)
	text := word.of(s.text)
	if jwt := strings.Index(text, jwtOpening); jwt >= 0 && len(text)-jwt >= len(jwtOpening)+pieceLength {
		s.addSecret(span{word.start + jwt, word.end})
	}

	switch {
	case s.isIntroducedAsSecret(word, previous):
		s.addSecret(word)
	case word.start < s.safeEnd && (looksRandom(text) || isUUID(text)):
		s.safe = append(s.safe, s.finding(word))
	case looksRandom(text):
		s.doubtful = append(s.doubtful, s.finding(word))
	}
}

// tokenAt returns a word with Base64's padding, and without a sentence's full stop.
func (s *scanner) tokenAt(word span) span {
	padded := skipWhile(s.text, word.end, func(b byte) bool { return b == '=' })
	if padded > word.end && !isWordByte(s.at(padded)) {
		return span{word.start, padded}
	}
	return span{word.start, word.start + len(strings.TrimRight(word.of(s.text), "."))}
}

// isIntroducedAsSecret reports whether word follows "Bearer" or "the token is", and is no word of the sentence.
func (s *scanner) isIntroducedAsSecret(word, previous span) bool {
	text := word.of(s.text)
	gap := s.text[previous.end:word.start]
	gap = strings.TrimRight(window(gap, 0, maxWordLength), `"'`)
	if len(text) < minRandomLength || !isOneOf(gap, introductions) {
		return false
	}
	if _, valueFollows := s.valueStart(word.end); valueFollows {
		return false
	}
	before := previous.of(s.text)
	if isOneOf(before, []string{"bearer", "basic"}) {
		return len(text) >= minTokenLength || !isIdentifierLike(text)
	}
	isMixed := isLetter(text[0]) && strings.ContainsAny(text, "0123456789") && !strings.Contains(text, "/")
	isName := len(before) <= maxNameLength && IsSecretName(before) && !strings.Contains(before, "/")
	return isName && (isMixed || isUUID(text) || looksRandom(text))
}

// readAfter reads the address or the value that word starts or names, and returns where to go on.
func (s *scanner) readAfter(word, previous span) int {
	if strings.HasPrefix(s.text[word.end:], "://") {
		s.readAddress(word.end + len("://"))
		return word.end
	}
	name, start, ok := s.readName(word, previous)
	switch {
	case !ok:
		return word.end
	case IsSecretName(name):
		return s.readSecret(name, word, start)
	case s.at(start-1) == ':' && isWordByte(s.at(start)) && s.at(word.end) == ':':
		return word.end // A scope or a time, and no name.
	default:
		s.judgeValue(name, s.ordinaryValue(start))
		return word.end
	}
}

// judgeValue handles a value whose name is not secret. The words of the value are still checked one by one.
func (s *scanner) judgeValue(name string, value span) {
	text := value.of(s.text)
	if text == "" {
		return
	}
	s.safeEnd = 0
	if isSafeName(name) && value.start >= s.secretEnd {
		s.safeEnd = value.end
		return
	}

	// A key may hold any punctuation, and some servers' tokens are UUIDs.
	hasParts := isAnyOf(text[0], "/[{") || strings.Contains(text, "://") || strings.ContainsAny(text, " \t\n")
	if !hasParts && (looksRandom(text) || isUUID(text)) {
		s.doubtful = append(s.doubtful, s.finding(value))
	}
}

// readAddress leaves a URL's host and path readable, and hides its password. A user name with no password is treated
// as a token.
func (s *scanner) readAddress(start int) {
	const ends = `?#"'<>`
	authority := s.text[start:skipUntil(s.text, start, "/"+ends)]
	if at := strings.LastIndexByte(authority, '@'); at > 0 {
		colon := strings.IndexByte(authority[:at], ':')
		s.addSecret(span{start + colon + 1, start + at})
		if colon > 0 && looksRandom(authority[:colon]) {
			s.addSecret(span{start, start + colon})
		}
	}
	s.safeEnd = skipUntil(s.text, start+len(authority), ":;,&"+ends)
}
