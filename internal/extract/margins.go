package extract

import (
	"slices"
	"strings"
)

const (
	maxPrefixLength     = 200
	maxPrefixWordLength = 80
)

var levels = []string{
	"TRACE", "DEBUG", "INFO", "WARN", "WARNING", "ERROR", "FATAL", "VRB", "DBG", "INF", "WRN", "ERR",
	"trace", "debug", "info", "warn", "trce", "dbug", "fail", "Debug", "Information", "Warning",
}

// curlMeter matches one update of curl's progress meter: eight amounts, three times and a speed.
var curlMeter = lazyRegexp(`(?:\r|^) *\d+(?: +[\d.]+[kMG]?){7}(?: +[-\d]+:[-\d]{2}:[-\d]{2}){3} [ \d.kMG]{5}`)

// removeMeter removes what curl writes among the lines of -v when its output is not a terminal.
func removeMeter(lines []line) {
	for i := range lines {
		if strings.Contains(lines[i].text, " --:--:-- ") {
			lines[i].text = curlMeter().ReplaceAllString(lines[i].text, "")
		}
	}
}

// removeMargins removes what stands before or around whole lines, and reports whether there was any.
func removeMargins(lines []line) (removed bool) {
	removeMeter(lines)
	quoting := "mail quoting"
	if slices.ContainsFunc(lines, func(l line) bool { return strings.HasPrefix(l.text, "< HTTP/") }) {
		quoting = CurlOutput
	}
	for i := range lines {
		if text, layer := withoutMarks(lines[i].text, quoting); layer != "" {
			lines[i].rewrite(text, layer)
			removed = true
		}
	}
	return removed || removePrefixes(lines)
}

// withoutMarks removes the marks of a quoted mail, which curl -v uses too, or the sides of a drawn box.
func withoutMarks(line, quoting string) (text, layer string) {
	switch {
	case strings.HasPrefix(line, "> "), strings.HasPrefix(line, ">>"), line == ">":
		return strings.TrimPrefix(strings.TrimLeft(line, ">"), " "), quoting
	case strings.HasPrefix(line, "│ "):
		return strings.TrimRight(strings.TrimPrefix(line, "│ "), " │"), "a drawn box"
	case strings.HasPrefix(line, "<pre>"):
		return strings.TrimPrefix(strings.TrimPrefix(line, "<pre>"), "<code>"), "HTML tags"
	default:
		return line, ""
	}
}

// removePrefixes removes what a logger put before each line: the words that a line shares with a neighbour.
func removePrefixes(lines []line) (removed bool) {
	sharedWithPrevious := 0
	for i := range lines {
		var sharedWithNext, lengthInNext int
		if i+1 < len(lines) {
			sharedWithNext, lengthInNext = sharedPrefix(lines[i].text, lines[i+1].text)
		}
		if length := max(sharedWithPrevious, sharedWithNext); length > 0 {
			lines[i].rewrite(lines[i].text[length:], "line prefixes")
			removed = true
		}
		sharedWithPrevious = lengthInNext
	}
	return removed
}

// sharedPrefix returns the length in each line of the prefix that both have, with one blank after it.
func sharedPrefix(a, b string) (lengthA, lengthB int) {
	var i, j int
	marked := false
	for i < maxPrefixLength {
		wordA, nextA := prefixWord(a, i)
		wordB, nextB := prefixWord(b, j)
		if wordA == "" || wordB == "" || !sameShape(wordA, wordB) || isContent(wordA) {
			break
		}
		i, j = nextA, nextB
		marked = marked || marksPrefix(wordA)
	}
	if !marked {
		return 0, 0
	}
	return i, j
}

// prefixWord returns the next word from i on if a blank follows it, and the index after that blank.
func prefixWord(text string, i int) (word string, next int) {
	start := skip(text, i, isBlank)
	ahead := window(text, start, maxPrefixWordLength)
	length := strings.IndexAny(ahead, " \t")
	if length < 0 {
		return "", 0
	}
	return ahead[:length], start + length + 1
}

// sameShape compares two words, give or take their numbers and their log level.
func sameShape(a, b string) bool {
	if a == b {
		return true
	}
	var i, j int
	for i < len(a) && j < len(b) {
		switch {
		case isDigit(a[i]) && isDigit(b[j]):
			i = skip(a, i, isDigit)
			j = skip(b, j, isDigit)
		case a[i] == b[j]:
			i++
			j++
		default:
			return isLevel(a) && isLevel(b)
		}
	}
	return i == len(a) && j == len(b)
}

func isLevel(word string) bool { return slices.Contains(levels, strings.Trim(word, "[]:")) }

// marksPrefix tells a logger's word from one that two sentences happen to start with.
func marksPrefix(word string) bool {
	return isDigit(word[0]) || isAnyOf(word[len(word)-1], "|:]<>#") || word == "//" || isLevel(word)
}

// isContent reports whether a word may mean something to a reader, and so cannot be part of a prefix.
func isContent(word string) bool {
	if isLevel(word) {
		return false
	}
	if strings.ContainsAny(word, `"'{}=?%`) || containsAny(word, "://", "HTTP/", "eyJ", "<--") {
		return true
	}
	name := strings.Trim(word, "[]():,")
	isStatus := len(name) == statusDigits && all(name, isDigit) && name == word
	if isStatus || isMethod(name) || isErrorCode(name) || canonicalName(name) != "" {
		return true
	}
	isPath := word[0] == '/' && word != "//"
	return isPath || isHTTPWord(name)
}

func isHTTPWord(word string) bool {
	return slices.ContainsFunc([]string{"bearer", "authorization", "curl", "status"}, func(known string) bool {
		return strings.EqualFold(word, known)
	})
}
