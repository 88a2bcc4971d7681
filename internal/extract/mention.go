package extract

import (
	"slices"
	"strings"

	"planday-connect/internal/ordered"
)

const contextLength = 300

var (
	errorWords = []string{
		"err", "exception", "fail", "refus", "reject", "denied", "oauth", "warn",
		"400", "401", "token", "return", "respon", "reply",
	}

	// The ways in which libraries word an exception: with a label, or right after the code.
	labelledDescription = lazyRegexp(`(?i)description["']?\s*[:=]\s*(?:'([^']*)'|"([^"]*)")`)
	adjacentDescription = lazyRegexp(`^(?:" "([^"]+)"| \(([^()]+)\)|(?::|[)\]]) ([A-Za-z][^"'{}]*)$)`)

	// A stack trace quotes the program, and a code that the program looks for need not have come.
	beforeComparedCode = lazyRegexp(`(?:[=!]==? ?|\bcase | -(?:eq|ne) |(?i:equals|contains|includes)\()["']$`)
	beforeDeniedCode   = lazyRegexp("(?i)(?:\\bnot|n't|instead of|rather than) [\"'`]?$")
)

// readErrorMention reads an OAuth error's code in other text, such as an exception's message.
func readErrorMention(s *scanner, i int) int {
	if !strings.Contains(s.word, "_") || !isErrorCode(s.word) {
		return i
	}
	end := i + len(s.word)
	isAll := len(s.text) < maxNameLength && strings.Trim(s.text, "\"' \n") == s.word
	if !isAll && !s.speaksOfError(i) {
		return i
	}

	if before := s.before(i); beforeComparedCode().MatchString(before) || beforeDeniedCode().MatchString(before) {
		return i
	}

	fields := ordered.Object{ordered.StringMember("error", s.word)}
	if description := descriptionIn(s.restOfLine(end, contextLength)); description != "" {
		fields = append(fields, ordered.StringMember("error_description", description))
	}
	item := Item{
		Kind:      ErrorReply,
		Fields:    fields,
		Uncertain: slices.Contains(sharedErrors, s.word),
		Partial:   true,
		InRefresh: s.endsRefresh(),
	}
	s.add(item, i, end, "an error message")
	return end
}

func descriptionIn(tail string) string {
	match := labelledDescription().FindStringSubmatch(tail)
	if match == nil {
		match = adjacentDescription().FindStringSubmatch(tail)
	}
	if match == nil {
		return ""
	}
	description := strings.Join(match[1:], "")
	if strings.HasSuffix(description, " is null") { // ASP.NET's way of saying that there is none.
		return ""
	}
	return description
}

// speaksOfError reports whether the text around i, or around this layer, is about an error.
func (s *scanner) speaksOfError(i int) bool {
	if s.inError {
		return true
	}
	start := max(s.starts[max(s.row-1, 0)], i-contextLength)
	margin := window(s.lines[s.row].withMargins, 0, maxNameLength) // A logger gives its level there.
	context := margin + s.text[start:i] + s.restOfLine(i, contextLength)
	return containsAny(strings.ToLower(context), errorWords...)
}
