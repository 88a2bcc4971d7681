package extract

import "strings"

// readEscapedString opens a string that has escapes. One that has none needs no opening: the scanner walks through it.
func readEscapedString(s *scanner, i int) int {
	if !isQuote(s.text[i]) {
		return i
	}
	length, ok := stringLength(s.lines[s.row].text, i-s.starts[s.row])
	s.spend(length)
	if !ok {
		return i
	}

	content := unquote(s.text, i, length)
	if _, escape := undoEscape(content); escape == "" && len(content) == length-len(`""`) {
		return i
	}
	s.open(content, i, i+length, "a quoted string")
	return i + length
}

// isShellString tells a shell's single quotes, in which a backslash is itself, from a language's.
// Those have no need to escape a double quote, and would double a backslash inside a string of JSON.
func isShellString(content string) bool {
	singles := strings.ReplaceAll(content, `\\`, "")
	isOnlyInStrings := strings.Contains(singles, `\`) && !strings.Contains(withoutStrings(singles), `\`)
	return strings.Contains(singles, `\"`) || (isOnlyInStrings && !strings.Contains(singles, `\'`))
}

// unquote returns the content of the string that opens at i and has this length.
func unquote(text string, i, length int) string {
	content := text[i+1 : i+length-1]
	hasTypePrefix := isLetter(byteAt(text, i-1))
	if text[i] == '\'' && !hasTypePrefix && isShellString(content) {
		return content
	}
	return unescapeBackslashes(content)
}

// stringLength returns the length of the string at i in a line, with its quotes, or else how far it looked.
// A quote that touches a word on its outer side is an apostrophe, or belongs to some other string.
func stringLength(line string, i int) (length int, ok bool) {
	before := byteAt(line, i-1)
	hasTypePrefix := isAnyOf(before, "bur") && !isAlphanumeric(byteAt(line, i-2))
	if before == '\\' || (isAlphanumeric(before) && !hasTypePrefix) {
		return 0, false
	}
	for j := i + 1; j < len(line); j++ {
		switch line[j] {
		case '\\':
			j++
		case line[i]:
			return j + 1 - i, !isAlphanumeric(byteAt(line, j+1))
		}
	}
	return len(line) - i, false
}

// withoutStrings returns a line with its strings emptied.
func withoutStrings(line string) string {
	var out strings.Builder
	for i := 0; i < len(line); i++ {
		out.WriteByte(line[i])
		if !isQuote(line[i]) {
			continue
		}
		if length, ok := stringLength(line, i); ok {
			i += length - 1
		}
	}
	return out.String()
}
