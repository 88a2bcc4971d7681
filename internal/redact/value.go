package redact

import "strings"

// schemes stand between a header's name and its secret.
var schemes = []string{"bearer", "basic", "digest", "negotiate", "ntlm", "dpop", "token", "oauth", "apikey"}

// readAssigned reads the value that starts at or after i, and belongs to the secret name at word.
func (s *scanner) readAssigned(name string, word span, i int) {
	if i < s.valueEnd {
		return
	}
	spaced := isBlank(s.at(i))
	inProse := spaced && s.at(i-1) == ':'
	i = s.valueStart(i)

	var value span
	quoted := isQuote(s.at(i))
	switch {
	case strings.HasPrefix(s.text[i:], "[hidden"):
		return
	case isAnyOf(s.at(i), "[{("), strings.HasPrefix(s.text[i:], "@{"):
		s.readList(name, i)
		return
	case spaced && s.at(i-2) == '=' && s.isLabel(i):
		return // The value is empty, and this is the next name.
	case quoted:
		value = span{i + 1, s.closingQuote(i)}
	case strings.HasSuffix(compact(name), "cookie"):
		value = span{i, s.headerEnd(i)}
	default:
		value = s.bareValue(i)
	}

	switch {
	case strings.HasPrefix(s.slice(value), "[hidden"):
		return
	case compact(name) == "code" && s.isErrorCode(word, value):
		return
	case strings.HasSuffix(compact(name), "cookie"):
		s.addCookies(value)
	case s.startsWithScheme(value.start):
		s.readCredentials(span{value.start, skipWhile(s.text, value.start, isLetter)}, true)
	case quoted:
		s.addWrapped(value)
	default:
		s.addBare(name, value, inProse)
	}
}

// valueStart skips what stands before a value: blanks, a break before a quoted one, and marks such as Python's u.
func (s *scanner) valueStart(i int) int {
	i = skipWhile(s.text, i, isBlank)
	if start, ok := s.nextLine(i); ok && isAnyOf(s.at(start), `"'[|>`) && !s.isLabel(start+1) {
		i = start
	}
	if strings.HasPrefix(s.text[i:], "> ") && !isSpace(s.at(i+len("> "))) { // The rest of a wrapped arrow.
		i += len("> ")
	}

	if start, ok := s.afterPHPType(i); ok {
		i = start
	}
	if start, ok := s.nextLine(i + 1); ok && isAnyOf(s.at(i), "ub") && isQuote(s.at(start)) { // Wrapped after its u.
		return start
	}

	if isAnyOf(s.at(i), "ubrf@$") && isQuote(s.at(i+1)) { // A string's prefix.
		i++
	}
	// CSV doubles a quote, and a shell writes three for one.
	quotes := skipWhile(window(s.text, i, maxIndentLength), 0, isQuote)
	if quotes > 1 && isAlphanumeric(s.at(i+quotes)) {
		return i + quotes - 1
	}
	if s.at(i) == '<' && s.startsToken(i+1) {
		return i + 1
	}
	if isAnyOf(s.at(i), "|>") { // A YAML block, whose text is on the next lines.
		end := i + 1 + skipWhile(window(s.text, i+1, 1), 0, func(b byte) bool { return isAnyOf(b, "+-") })
		if _, ok := s.nextLine(end); ok {
			return end
		}
	}
	return i
}

// afterPHPType skips the string(32) that var_dump puts before a value, on the same line or the next.
func (s *scanner) afterPHPType(i int) (int, bool) {
	if !isSpace(s.at(i)) && s.at(i) != 's' {
		return 0, false
	}
	before, _, found := strings.Cut(window(s.text, i, maxIndentLength), `"`)
	squeezed := strings.Join(strings.Fields(before), "")
	return i + len(before), found && strings.Contains(squeezed, "string(") && strings.HasSuffix(squeezed, ")")
}

// closingQuote returns the index of the quote that closes the one at open, or else of the line's end.
func (s *scanner) closingQuote(open int) int {
	for i := open + 1; i < len(s.text); i++ {
		switch s.text[i] {
		case s.text[open], '\n', '\r':
			return i
		case '\\':
			if !isSpace(s.at(i + 1)) {
				i++
			}
		}
	}
	return len(s.text)
}

// headerEnd returns where a header's value ends: with its line, or with the string that holds it.
func (s *scanner) headerEnd(i int) int {
	return skipWhile(s.text, i, func(b byte) bool { return !isAnyOf(b, "\r\n\\'\"") })
}

// bareValue returns the value without quotes that starts at start.
func (s *scanner) bareValue(start int) span {
	end := start
	for end < len(s.text) && !s.endsBareValue(end) {
		end++
	}
	value := strings.TrimRight(s.text[start:end], ",;&)]}")
	return span{start, start + len(value)}
}

func (s *scanner) endsBareValue(i int) bool {
	b := s.text[i]
	if isAnyOf(b, `\&`) {
		if _, size := decodeAt(s.text[i:]); size > 0 {
			return true // The next layer shows whether the value goes on.
		}
	}
	if b == '%' {
		return isEncodedEnd(window(s.text, i+1, maxEscapeLength))
	}
	if isAnyOf(b, "&,;#|") { // A password may hold these.
		next := s.wordAt(i + 1)
		_, endsLine := s.nextLine(i + 1 + len(next))
		mayBeWrappedName := endsLine && b == '&' && isPlainWord(strings.ReplaceAll(next, "_", ""))
		return s.isLabel(i+1) || mayBeWrappedName
	}
	if isQuote(b) {
		return !isAlphanumeric(s.at(i-1)) || !isAlphanumeric(s.at(i+1))
	}
	return isSpace(b) || isAnyOf(b, "<>\x1b")
}

// isEncodedEnd reports whether what follows a percent sign is a line break or a quote, encoded once or more.
func isEncodedEnd(digits string) bool {
	for strings.HasPrefix(digits, "25") {
		digits = digits[len("25"):]
	}
	return isOneOf(window(digits, 0, 2), []string{"0A", "0D", "22"})
}

// addBare records a value without quotes, unless it is only the next word of a sentence.
func (s *scanner) addBare(name string, value span, inProse bool) {
	const maxOpeningLength = 11 // Of a sentence's first word.
	text := s.slice(value)
	word := strings.TrimRight(text, ".!:")
	goesOn := isBlank(s.at(value.end)) && isLetter(s.at(value.end+1)) && !s.isLabel(value.end+1)
	isPassword := isPasswordName(name)
	isRemark := s.at(value.start-1) != '=' && isCommonWord(word)
	isSentence := inProse && goesOn && isPlainWord(word) && len(word) <= maxOpeningLength && !isPassword
	isType := isPlainWord(word) && strings.HasPrefix(s.text[value.end:], " = ")
	isCall := strings.HasSuffix(text, "(") && isQuote(s.at(value.end))

	switch {
	case text == "":
		s.addWrapped(value)
	case isLiteral(word):
		return
	case isCall:
		s.addWrapped(span{value.end + 1, s.closingQuote(value.end)})
	case isRemark, isSentence, isType:
		s.readMention(value.end)
	case inProse && goesOn && isPassword: // A passphrase, which ends with its line.
		s.add(value)
		s.add(span{value.start, s.headerEnd(value.end)})
	default:
		s.addWrapped(value)
	}
}

// isErrorCode reports whether the value of the "code" at word is a status or an error's name, and not OAuth's code.
func (s *scanner) isErrorCode(word, value span) bool {
	const contextLength = 200
	code := s.slice(value)
	_, isWrapped := s.continuation(value.end)
	inQuery := isAnyOf(s.at(word.start-1), "?&#") && s.at(word.end) == '='

	switch {
	case inQuery, isWrapped, !isReadable(code):
		return false
	case isNumber(code):
		return true
	case s.at(word.end) != '=' && len(code) < minRandomLength:
		return true
	}
	before := s.text[max(word.start-contextLength, 0):word.start]
	context := strings.ToLower(before + window(s.text, value.end, contextLength))
	for _, sign := range []string{"error", "message", "title", "detail", "status"} {
		if strings.Contains(context, sign) {
			return true
		}
	}
	return false
}
