package redact

import "strings"

const (
	maxNameLength = 100
	maxGapLength  = 80 // Between a name and its value.
)

// schemes are the words, such as Bearer, that come between a header's name and its secret.
var schemes = []string{"bearer", "basic", "digest", "negotiate", "ntlm", "dpop", "token", "oauth", "apikey"}

// introductions stand between a secret's name and its value in a sentence.
var introductions = []string{" ", " is ", " was ", " as "}

// readName returns the name that word ends with and where its value starts, if a value follows.
func (s *scanner) readName(word, previous span) (name string, start int, ok bool) {
	name = word.of(s.text)
	start, ok = s.valueStart(word.end)
	if !ok && IsSecretName(name) {
		start, ok = s.afterLongerName(word)
	}
	isPath := strings.Contains(name, "/") && s.at(word.end) != '='
	if !ok || isPath {
		return "", 0, false
	}

	before := window(previous.of(s.text), 0, maxNameLength)
	switch {
	case strings.EqualFold(name, "value") && IsSecretName(before): // As in name="token" value="...".
		return before, start, true
	case previous.end+1 == word.start && isTwoWordName(before, name):
		return before + name, start, true
	default:
		return name, start, true
	}
}

// afterLongerName is valueStart for a word inside a JSON name or an XML tag, such as "token (new)" or <a:Token>.
func (s *scanner) afterLongerName(word span) (int, bool) {
	ahead := window(s.text, word.end, maxGapLength)
	if end := strings.IndexByte(ahead, '>'); end >= 0 && s.startsTag(word) {
		return word.end + end + 1, true
	}
	rest, after, _ := strings.Cut(ahead, `"`)
	isName := strings.HasPrefix(after, ":") && !strings.ContainsAny(rest, ":=,\n")
	if !isName || !IsSecretName(word.of(s.text)+rest) {
		return 0, false
	}
	return s.valueStart(word.end + len(rest))
}

func (s *scanner) startsTag(word span) bool {
	const maxNamespaceLength = 20
	before := s.text[max(word.start-maxNamespaceLength, 0):word.start]
	before = strings.TrimRight(before, "abcdefghijklmnopqrstuvwxyz0123456789:")
	return strings.HasSuffix(before, "<")
}

// isTwoWordName reports whether two words make a secret's name, as "API key" and "auth code" do.
func isTwoWordName(first, second string) bool {
	if strings.EqualFold(second, "code") {
		return IsSecretName(first + second)
	}
	return !IsSecretName(first) && !IsSecretName(second) && IsSecretName(first+second)
}

// valueStart returns where the value starts, if a colon, an equals sign or an arrow follows a name.
func (s *scanner) valueStart(nameEnd int) (int, bool) {
	ahead := window(s.text, nameEnd, maxGapLength)
	i := skipWhile(ahead, 0, func(b byte) bool { return isBlank(b) || isQuote(b) || isAnyOf(b, "[]") })
	if !isAnyOf(byteAt(ahead, i), ":=") {
		return 0, false
	}
	if strings.HasPrefix(ahead[i:], "=>") {
		i++
	}
	start := skipWhile(ahead, i+1, isSpace)
	if ahead[i] == '=' && start > i+1 && !isBlank(byteAt(ahead, i-1)) && !isQuote(byteAt(ahead, start)) {
		return nameEnd + i + 1, true // The value is empty, or this is Base64's padding.
	}
	return nameEnd + start, true
}

// ordinaryValue returns the value at start, or as much of it as holds no other.
func (s *scanner) ordinaryValue(start int) span {
	switch {
	case isQuote(s.at(start)):
		return s.quoted(start)
	case s.at(start) == '[':
		return span{start, skipWhile(s.text, start+1, func(b byte) bool { return !isAnyOf(b, "[]{") })}
	default:
		bare := s.text[start:skipUntil(s.text, start, "=&?#,;\"'`<>()[]{}")]
		return span{start, start + len(strings.TrimRight(bare, ".:"))}
	}
}

// quoted returns what is in the quotes that start at open, or else the rest of the line.
func (s *scanner) quoted(open int) span {
	end := open + 1
	for end < len(s.text) && s.text[end] != s.text[open] && s.text[end] != '\n' {
		if s.text[end] == '\\' {
			end++
		}
		end++
	}
	return span{open + 1, min(end, len(s.text))}
}

// readSecret reads the value at start, which has a secret name at word, and returns where to resume scanning.
func (s *scanner) readSecret(name string, word span, start int) int {
	var value span
	isCookie := strings.HasSuffix(compact(name), "cookie")
	isQuoted := isQuote(s.at(start))
	switch {
	case isAnyOf(s.at(start), "[{"):
		s.readSecretGroup(start)
		return start
	case isQuoted:
		value = s.quoted(start)
	case isCookie:
		value = span{start, s.lineEnd(start)}
	default:
		value = s.bareSecret(s.afterScheme(start))
	}

	text := value.of(s.text)
	isAssigned := s.at(word.end) == '='
	goesOn := !isQuoted && !isAssigned && isBlank(s.at(value.end)) && isLetter(s.at(value.end+1))
	switch {
	case strings.HasPrefix(text, "[hidden"), !isQuoted && isLiteral(text):
		return start
	case compact(name) == "code" && s.isErrorCode(word, text):
		return start
	case isCookie:
		s.addCookies(value)
	case !isQuoted && !isAssigned && isCommonWord(strings.TrimRight(text, ".!:")):
		return start
	case goesOn && isPasswordName(name): // A passphrase ends with its line.
		s.addSecret(value)
		value.end = s.lineEnd(value.end)
		s.addSecret(value)
	case goesOn && isPlainWord(text) && value.start == start: // The first word of a sentence.
		return start
	default:
		s.addSecret(span{min(s.afterScheme(value.start), value.end), value.end})
	}
	return value.end
}

// isErrorCode reports whether the value of the "code" at word is a status or an error's name, and not OAuth's code.
func (s *scanner) isErrorCode(word span, code string) bool {
	if s.at(word.end) != '=' {
		return !IsSecret("code", code)
	}
	isStatus := len(code) <= maxStatusLength && skipWhile(code, 0, isDigit) == len(code)
	return isStatus && isBlank(s.at(word.start-1))
}

// afterScheme skips the Bearer that a value may start with.
func (s *scanner) afterScheme(start int) int {
	ahead := window(s.text, start, maxWordLength)
	scheme, _, found := strings.Cut(ahead, " ")
	if !found || !isOneOf(scheme, schemes) {
		return start
	}
	return skipWhile(s.text, start+len(scheme), isBlank)
}

// lineEnd returns where a header's value ends: with its line, or with the string that holds it.
func (s *scanner) lineEnd(i int) int {
	return skipWhile(s.text, i, func(b byte) bool { return !isAnyOf(b, "\r\n\\'\"") })
}

// bareSecret returns the secret without quotes at start. A password may hold any punctuation.
func (s *scanner) bareSecret(start int) span {
	end := start
	for end < len(s.text) && !s.endsBareSecret(end) {
		end++
	}
	return span{start, start + len(strings.TrimRight(s.text[start:end], ",;&)]}"))}
}

func (s *scanner) endsBareSecret(i int) bool {
	b := s.text[i]
	if _, size := decodeEscape(s.text[i:]); size > 0 && b != '%' {
		return true // The next layer shows whether the value goes on.
	}
	switch {
	case isAnyOf(b, "&,;#|"):
		nameLength := skipWhile(window(s.text, i+1, maxNameLength), 0, isWordByte)
		_, nameFollows := s.valueStart(i + 1 + nameLength)
		return nameLength > 0 && nameFollows
	case isQuote(b):
		return !isAlphanumeric(s.at(i-1)) || !isAlphanumeric(s.at(i+1))
	default:
		return isSpace(b) || isAnyOf(b, "<>")
	}
}

// addCookies hides a whole header. Of its parts, only those that could be a session are hidden elsewhere too.
func (s *scanner) addCookies(header span) {
	if header.end > header.start {
		s.named = append(s.named, s.raw(header))
	}
	for cookie := range strings.SplitSeq(header.of(s.text), ";") {
		name, value, _ := strings.Cut(cookie, "=")
		if looksRandom(value) || isUUID(value) || IsSecretName(name) {
			s.secrets = append(s.secrets, value)
		}
	}
}

// readSecretGroup reads a list or an object that has a secret's name. No name inside it is safe,
// and a list's items are secrets unless they are sentences, as an API's complaints about a password are.
func (s *scanner) readSecretGroup(open int) {
	if open < s.secretEnd {
		return
	}
	s.safeEnd = 0
	depth := 0
	for s.secretEnd = open; s.secretEnd < len(s.text); s.secretEnd++ {
		switch b := s.text[s.secretEnd]; {
		case isAnyOf(b, "[{"):
			depth++
		case isAnyOf(b, "]}"):
			depth--
		case isQuote(b):
			item := s.quoted(s.secretEnd)
			isListItem := depth == 1 && s.text[open] == '['
			if text := item.of(s.text); isListItem && !strings.Contains(text, " ") && !isCommonWord(text) {
				s.addSecret(item)
			}
			s.secretEnd = item.end
		}
		if depth == 0 {
			return
		}
	}
}
