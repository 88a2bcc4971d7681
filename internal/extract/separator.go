package extract

import "strings"

var (
	// separator matches the rest of a name's quotes and brackets, and then what ties it to its value.
	// It captures a separator that other text is full of too.
	separator = lazyRegexp(`^(?::protected|:private)?["'\x60]?(?:>>|[\])])?(?:` +
		`\n: \n|\s*(?:=>|->)|[ \t]*[:=|│]|([,;]|>|[ \t]|\n))`)

	// typeMarks matches what languages print before a value: string(13), Some(, s:13:, [1], chr, <<, u and so on.
	typeMarks = lazyRegexp(`^[ \t]*(?:\s*(?:` +
		`(?:string|String)\(\d+\) |(?:Some|Optional|String|Number|int)\(|s:\d+:|i:|a:\d+:\{i:0;s:\d+:|\[1\] |` +
		`(?:chr|num|int) |<<|"?[Vv]alue"? ?[:=] ?))*`)
)

// valueStart skips the punctuation after the name at i. It fails if that is not what parts a name from a value.
func (s *scanner) valueStart(i int) (start int, ok bool) {
	nameEnd := i + len(s.word)
	match := separator().FindStringSubmatch(window(s.text, nameEnd, maxNameLength))
	if match == nil {
		return 0, false
	}
	start = nameEnd + len(match[0])
	if isAnyOf(s.at(start), "=:") || window(s.text, start, len("//")) == "//" { // An operator or an address.
		return 0, false
	}
	marks := typeMarks().FindString(window(s.text, start, maxNameLength))
	start += len(marks)
	if strings.HasSuffix(marks, "(") {
		start = skip(s.text, start, isSpace)
	}
	if isAnyOf(s.at(start), "[ub") && isQuote(s.at(start+1)) {
		start++
	}

	// A space or a comma is everywhere, so it needs more to show that this is a name.
	isMarked := isAnyOf(s.at(i-1), `"':/$*`) || strings.TrimSpace(marks) != ""
	isLiteral := func(i int) bool { return isQuote(s.at(i)) || isDigit(s.at(i)) }
	switch match[1] {
	case "":
		return start, true
	case ">": // An element of XML.
		return start, s.at(i-1) == '<'
	case ",", ";":
		return start, (isMarked || s.at(i-1) == '{') && isLiteral(start) && !s.isInDiscoveryList(i)
	case "\n":
		start = skip(s.text, start, isBlank)
		return start, isMarked && isLiteral(start)
	default:
		startsLine := i == s.starts[s.row]+s.lines[s.row].indent()
		isColumn := startsLine && (start-nameEnd > 1 || match[1] == "\t" || strings.Contains(s.word, "_"))
		isColumn = isColumn && s.word != strings.ToUpper(s.word) // As in ERROR, a logger's level.
		return start, isColumn || (isMarked && isLiteral(start))
	}
}

// isInDiscoveryList reports whether the word at i is in a list such as a discovery document's grant_types_supported.
// What follows it is then the next item, and not its value.
func (s *scanner) isInDiscoveryList(i int) bool {
	const maxListLength = 1 << 10
	opener := skipBack(s.text, i, maxListLength, func(b byte) bool { return !isAnyOf(b, "[]{}()") }) - 1
	return s.at(opener) == '[' && strings.Contains(s.text[max(opener-len(`_supported" => `), 0):opener], "_supported")
}

// notationAt returns the mark after the name at i, or a space. The fields of one object all have the same.
func (s *scanner) notationAt(i int) byte {
	mark := s.at(skip(s.text, i+len(s.word), func(b byte) bool { return isAnyOf(b, " \t\"']") }))
	if isAnyOf(mark, ":=|") {
		return mark
	}
	return ' '
}
