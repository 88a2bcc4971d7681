package inspect

import "strings"

const maxPrefixLength = 200

var digit = lazyRegexp(`\d`)

// stripLogPrefix returns s from start on, without what a logger or a mail program put before every line.
// The first line shows what that is: whatever precedes start, give or take its digits.
func stripLogPrefix(s string, start int) string {
	lineStart := strings.LastIndex(s[:start], "\n") + 1
	prefixEnd := min(start, lineStart+maxPrefixLength)
	prefix := zeroDigits(s[lineStart:prefixEnd])

	lines := strings.Split(s[start:], "\n")
	for i := 1; i < len(lines); i++ {
		lines[i] = trimSharedWords(lines[i], prefix)
	}
	return strings.Join(lines, "\n")
}

// trimSharedWords removes the words at the start of line that prefix starts with too.
// The rest of prefix may be a label that only the first line has.
func trimSharedWords(line, prefix string) string {
	head := zeroDigits(line[:min(len(line), len(prefix))])
	shared := 0
	for shared < len(head) && head[shared] == prefix[shared] {
		shared++
	}
	lastSpace := strings.LastIndex(head[:shared], " ")
	return line[lastSpace+1:]
}

// zeroDigits makes two timestamps compare equal.
func zeroDigits(s string) string {
	return digit().ReplaceAllString(s, "0")
}
