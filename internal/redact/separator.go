package redact

import (
	"regexp"
	"strings"
	"sync"
)

// framing matches what stands between a name and its value in PHP's serialize, Erlang, a property list and R.
var framing = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:["\r\n]+;[s:\d\r\n]+:|">>\s*(?:,|=>)\s*<<|</key>\s*<string>|` +
		`\r?\n\[1\] | *: chr )`)
})

// readValue finds what ties a name to its value, and reads the value.
func (s *scanner) readValue(name string, word span) {
	s.readColumns(word)
	s.readInsert(word)
	if frame := framing().FindString(window(s.text, word.end, maxIndentLength)); frame != "" {
		s.readAssigned(name, word, word.end+len(frame))
		return
	}
	if start, ok := s.afterSeparator(word.end); ok {
		s.readAssigned(name, word, start)
		return
	}
	if rest, start, ok := s.afterLongerName(word.end); ok {
		if IsSecretName(name + rest) {
			s.readAssigned(name, word, start)
		}
		return
	}
	if start, ok := s.afterValueLabel(word.end); ok {
		s.readAssigned(name, word, start)
		return
	}

	isFlag := strings.HasPrefix(name, "-") && isBlank(s.at(word.end)) && s.at(word.end+1) != '-'
	switch {
	case s.isOpeningTag(word):
		s.readElement(name, word)
	case isFlag && !strings.HasPrefix(name, "--with") && !strings.HasPrefix(name, "--show"):
		s.readAssigned(name, word, word.end)
	case s.at(word.start-1) != '%': // Otherwise the next layer has the words apart.
		s.readMention(word.end)
	}
}

// afterSeparator returns the index after the colon, equals sign or arrow that follows a name.
func (s *scanner) afterSeparator(nameEnd int) (int, bool) {
	ahead := window(s.text, nameEnd, maxIndentLength)
	i := skipWhile(ahead, 0, func(b byte) bool { return isSpace(b) || isQuote(b) || isAnyOf(b, "[]*") })
	if start, ok := s.nextLine(nameEnd + skipWhile(ahead, 0, isQuote)); ok && isAnyOf(s.at(start), `":=`) {
		ahead = window(s.text, start, maxIndentLength)
		nameEnd = start
		i = skipWhile(ahead, 0, isQuote)
	}
	if s.isKeyword(nameEnd + i) {
		return 0, false
	}
	for _, separator := range []string{"=>", "->", ":=", "=", ":"} {
		if strings.HasPrefix(ahead[i:], separator) {
			return nameEnd + i + len(separator), true
		}
	}
	return 0, false
}

// isKeyword reports whether the colon at i starts Clojure's next name, as in :grant_type "refresh_token" :client_id.
func (s *scanner) isKeyword(i int) bool {
	if s.at(i) != ':' || !isSpace(s.at(i-1)) || !strings.HasSuffix(strings.TrimRight(s.text[:i], " \r\n"), `"`) {
		return false
	}
	ahead := window(s.text, i+1, maxNameLength)
	end := skipWhile(ahead, 0, func(b byte) bool { return isLower(b) || isAnyOf(b, "_-") })
	return end > 0 && isSpace(byteAt(ahead, end))
}

// afterLongerName is afterSeparator for a name that goes on, as "token (new)": and tokens[0]= do.
func (s *scanner) afterLongerName(wordEnd int) (rest string, start int, ok bool) {
	const maxRestLength = 40
	ahead := window(s.text, wordEnd, maxRestLength)
	end := strings.IndexAny(ahead, "\"']:=,&\n")
	if end <= 0 || !isAnyOf(ahead[end], `"']`) {
		return "", 0, false
	}
	start, ok = s.afterSeparator(wordEnd + end)
	return ahead[:end], start, ok
}

// afterValueLabel is afterSeparator for a name that is itself a value, as in name="token" value="...".
func (s *scanner) afterValueLabel(nameEnd int) (int, bool) {
	const label = "value"
	ahead := window(s.text, nameEnd, maxIndentLength)
	i := skipWhile(ahead, 0, func(b byte) bool { return isSpace(b) || isQuote(b) || b == ',' })
	i += nameEnd
	for letter := range strings.SplitSeq(label, "") {
		if start, ok := s.nextLine(i); ok {
			i = start
		}
		if !strings.EqualFold(window(s.text, i, 1), letter) {
			return 0, false
		}
		i++
	}
	return s.afterSeparator(i)
}

func (s *scanner) isOpeningTag(word span) bool {
	const maxNamespaceLength = 20
	before := s.text[max(word.start-maxNamespaceLength, 0):word.start]
	if namespace, ok := strings.CutSuffix(before, ":"); ok {
		before = strings.TrimRight(namespace, "abcdefghijklmnopqrstuvwxyz0123456789")
	}
	return strings.HasSuffix(before, "<")
}

// readElement reads the text of the XML element that word names.
func (s *scanner) readElement(name string, word span) {
	tagEnd := strings.IndexByte(window(s.text, word.end, maxPrefixLength), '>')
	if tagEnd < 0 {
		return
	}
	start := word.end + tagEnd + 1
	if strings.HasPrefix(s.text[start:], "<![CDATA[") {
		start += len("<![CDATA[")
	}
	s.readAssigned(name, word, start)
}

// readMention finds a token a few words after its name, as in "the refresh token for portal 7 is ...".
func (s *scanner) readMention(nameEnd int) {
	const maxWordsBetween = 5
	if isTokenByte(s.at(nameEnd)) {
		return
	}
	i := nameEnd
	introduced := isBlank(s.at(i))
	for n := range maxWordsBetween + 1 {
		punctuation := " \t:()'\"`>"
		if n == 0 {
			punctuation += ",|-" + boxSide // As in a tuple or a table.
		}
		i += skipWhile(window(s.text, i, maxIndentLength), 0, func(b byte) bool { return isAnyOf(b, punctuation) })

		if start, ok := s.nextLine(i); ok {
			i = start
		}
		if isQuote(s.at(i)) && !isQuote(s.at(nameEnd)) { // After a quoted name, it opens the next row of a table.
			i++
		}

		word := s.wordAt(i)
		startsRow := i < max(s.tableEnd, s.alignedEnd) && strings.Contains(s.text[nameEnd:i], "\n")
		isAppID := (n > 0 || startsRow) && isUUID(word)
		isCandidate := introduced && mixesLettersAndDigits(word)
		isToken := isCandidate || s.startsToken(i)
		if isToken && !s.isLabel(i) && !isAppID && i >= s.valueEnd {
			s.addWrapped(span{i, skipWhile(s.text, i, isTokenByte)})
			return
		}
		if !isPlainWord(word) && !isNumber(word) && word != "=" {
			return
		}
		introduced = isOneOf(word, []string{"is", "was", "as"})
		i += len(word)
	}
}
