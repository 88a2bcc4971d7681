package extract

import (
	"encoding/json"
	"slices"
	"strings"

	"planday-connect/internal/ordered"
)

const maxValueLength = 64 << 10

var (
	// nextLabel matches where a value of several words ends: at the next name, or with its object.
	nextLabel = lazyRegexp(`[,;]? +\[?[\w.]+\]? ?=|[,;] *[\w.]+: |[,;]? *[}│|<]|[,;]$|` +
		` (?:\w*[_A-Z]\w*|error|scope|state|code|nonce):\S`) // A scope has a colon too, as in shift:read.

	maskedValue  = lazyRegexp(`^(?:\*{3,}|\[[A-Za-z ]+\]|<[\w ]+>|\(null\))`)
	labelledLine = lazyRegexp(`^\W{0,2}\w+\W{0,2} *(?:=[^=]|:(?: |$))`)
	lineBreak    = lazyRegexp(`[ \t]*\\?\n[ \t]*`)
)

// nothings are how languages say that there is no value.
var nothings = []string{"null", "NULL", "None", "nil", "<nil>", "<null>", "undefined", "(null)", "~"}

// valueAt reads the value of a field whose name starts in the given column.
func (s *scanner) valueAt(start int, name string, column int) (value string, end int, ok bool) {
	if isQuote(s.at(start)) || s.at(start) == '`' {
		value, end = s.quotedValue(start, name)
		return value, end, end > start
	}
	switch name {
	case "scope", "error_description":
		value, end = s.wordsAt(start, column)
	default:
		value, end = s.wordAt(start, column)
	}

	// A word that is followed by a colon is the next name, and this field is empty.
	isNextName := s.at(end) == ':' && name != "error"
	// An error that is followed by its description is for readErrorMention.
	after := s.restOfLine(end, contextLength)
	isException := name == "error" && isAnyOf(s.at(end), ": ") && adjacentDescription().MatchString(after)
	return value, end, value != "" && !isNextName && !isException && fitsField(name, value)
}

// fitsField reports whether a value without quotes can be this field's, and is not just the next word of some text.
func fitsField(name, value string) bool {
	switch {
	case name == "grant_type", name == "response_type", name == "token_type_hint", slices.Contains(nothings, value):
		return true
	case canonicalName(value) != "":
		return false
	case name == "code": // A number is a status or an exit code.
		return !all(value, isDigit)
	case name == "error":
		return strings.Contains(value, "_")
	case slices.Contains(secretNames, name):
		// A program's source has a variable or a type there, an error a status, and Ruby an object's address.
		isName := all(value, func(b byte) bool { return isLower(b) || b == '_' || b == '.' })
		isStatusCode := len(value) == statusDigits && all(value, isDigit)
		return !isName && !isStatusCode && !strings.HasPrefix(value, "0x0000")
	default:
		return true
	}
}

// quotedValue reads a string, or several that stand side by side, as in a list of scopes or a long line of pprint.
func (s *scanner) quotedValue(start int, name string) (value string, end int) {
	end = start
	isList := s.at(start-1) == '[' || s.at(skipBack(s.text, start, maxNameLength, isSpace)-1) == '['
	for next := start; s.at(next) == s.text[start]; {
		length := quotedLength(window(s.text, next, maxValueLength))
		if length == 0 {
			break
		}
		value += unquote(s.text, next, length)
		end = next + length

		next = skip(s.text, end, isSpace)
		if isList && s.at(next) == ',' {
			next = skip(s.text, next+1, isSpace)
			value += " "
		} else if !strings.HasSuffix(value, " ") {
			break
		}
	}
	if name == "scope" || name == "error_description" {
		return strings.TrimSpace(strings.ReplaceAll(value, "\n", "")), end
	}
	if strings.HasPrefix(s.text[end:], "| __truncated__") { // R has shortened it.
		value += "..."
	}
	return strings.TrimSpace(lineBreak().ReplaceAllString(value, "")), end
}

// quotedLength returns the length of the string that text starts with, or 0 if that does not end.
func quotedLength(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i + 1
		}
	}
	return 0
}

// wordAt reads a value that has no spaces, joined up again if it was wrapped.
func (s *scanner) wordAt(start, column int) (value string, end int) {
	start = s.afterBlockMark(start, column)
	if raw, end := s.jwtAt(start); raw != "" {
		return raw, end
	}
	if masked := maskedValue().FindString(window(s.text, start, maxNameLength)); masked != "" {
		return masked, start + len(masked)
	}
	if s.at(start) == '[' { // Go and Spring print each value of a form as a list.
		start++
	}

	isAddress := isTarget(window(s.text, start, len("https://")))
	isValueByte := func(b byte) bool { return isTokenByte(b) || b == '%' || (isAddress && isAnyOf(b, ":?&#@")) }
	wasWrapped := false
	for next := start; len(value) < maxValueLength; wasWrapped = true {
		end = skip(s.text, next, isValueByte)
		value += s.text[next:end]
		if end == next || len(value) < minCodeLength {
			break
		}
		var isWrapped bool
		next, isWrapped = s.indentedRest(end, column)
		if isWrapped {
			isWrapped = all(strings.TrimSpace(s.text[next:s.lineEnd(next)]), isValueByte)
		} else {
			next, isWrapped = s.wrappedRest(end, false, wasWrapped)
		}
		if !isWrapped || canonicalName(s.text[next:skip(s.text, next, isWordByte)]) != "" {
			break
		}
	}
	if !strings.HasSuffix(value, "...") {
		value = strings.TrimSuffix(value, ".")
	}
	return value, end
}

// wordsAt reads a value of several words, with the indented lines that continue it.
func (s *scanner) wordsAt(start, column int) (value string, end int) {
	var parts []string
	next := s.afterBlockMark(start, column)
	for goesOn := true; goesOn; next, goesOn = s.indentedRest(end, column) {
		part := s.restOfLine(next, maxSpacedLength)
		if match := nextLabel().FindStringIndex(part); match != nil {
			part = part[:match[0]]
		}
		part = beforeUnopenedBracket(part)
		end = next + len(part)
		parts = append(parts, strings.Trim(strings.TrimPrefix(part, "- "), ` "'[]`))
	}
	return strings.Join(parts, " "), end
}

// beforeUnopenedBracket cuts words where the object that they are in ends.
func beforeUnopenedBracket(words string) string {
	depth := 0
	for i, b := range []byte(words) {
		if isAnyOf(b, "([") {
			depth++
		} else if isAnyOf(b, ")]") {
			depth--
		}
		if depth < 0 {
			return words[:i]
		}
	}
	return words
}

// afterBlockMark returns where a value starts that may have been put on the following line, as in YAML.
func (s *scanner) afterBlockMark(start, column int) int {
	markEnd := skip(s.text, start, func(b byte) bool { return isAnyOf(b, ">|-") })
	if next, ok := s.indentedRest(markEnd, column); ok {
		return next
	}
	return start
}

// indentedRest returns where the line after end starts, if it is indented beyond column and has no name of its own.
func (s *scanner) indentedRest(end, column int) (next int, ok bool) {
	end = skip(s.text, end, isBlank)
	if s.at(end) != '\n' {
		return 0, false
	}
	next = skip(s.text, end+1, isBlank)
	rest := s.restOfLine(next, maxNameLength)
	isListItem := strings.HasPrefix(rest, "- ") && strings.Count(rest, " ") == 1
	isIndented := next-end-1 > column || isListItem
	return next, isIndented && rest != "" && !labelledLine().MatchString(rest)
}

// toMember returns a field as JSON, without what printing did to its value.
func toMember(written, value string, isQuoted bool) ordered.Member {
	name := canonicalName(written)
	isEncoded := (hasPercentEscape(value) || strings.Contains(value, "+")) && !containsAny(value, " ", "://")
	number := strings.TrimSuffix(value, "L") // A whole number in R and in Python 2.
	switch {
	case slices.Contains(nothings, value), value == name+" is null": // The second is ASP.NET's.
		return ordered.Member{Name: written, Value: json.RawMessage("null")}
	case name == "expires_in" && !isQuoted && all(number, isDigit) && json.Valid([]byte(number)):
		return ordered.Member{Name: written, Value: json.RawMessage(number)}
	case isEncoded && (name == "redirect_uri" || name == "scope"): // A browser's tools show them as they were sent.
		return ordered.StringMember(written, unescapePercent(strings.ReplaceAll(value, "+", " ")))
	default:
		return ordered.StringMember(written, value)
	}
}
