package peel

import (
	"io"
	"mime/quotedprintable"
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

// removeMailQuoting also serves for the marks that curl -v puts before the lines it sends and receives.
func removeMailQuoting(lines []line) []edit {
	var edits []edit
	for i, l := range lines {
		isQuoted := strings.HasPrefix(l.text, "> ") || strings.HasPrefix(l.text, ">>") || l.text == ">"
		if isQuoted {
			edits = append(edits, edit{i, strings.TrimPrefix(strings.TrimLeft(l.text, ">"), " ")})
		}
	}
	return edits
}

// removeBox takes off the sides of a panel that a terminal program drew.
func removeBox(lines []line) []edit {
	const side = "\u2502"
	var edits []edit
	for i, l := range lines {
		if inner, ok := strings.CutPrefix(l.text, side+" "); ok {
			edits = append(edits, edit{i, strings.TrimRight(strings.TrimSuffix(inner, side), " ")})
		}
	}
	return edits
}

// removeQuotedPrintable decodes the source of a mail, in which an equals sign at a line's end joins the next line.
func removeQuotedPrintable(lines []line) []edit {
	var edits []edit
	for first := 0; first < len(lines); first++ {
		last := first
		for last+1 < len(lines) && strings.HasSuffix(lines[last].text, "=") {
			last++
		}
		if decoded, ok := decodeQuotedPrintable(lines[first : last+1]); ok {
			edits = append(edits, edit{first, decoded})
			for i := first + 1; i <= last; i++ {
				edits = append(edits, edit{i, ""})
			}
		}
		first = last
	}
	return edits
}

func decodeQuotedPrintable(lines []line) (string, bool) {
	const minSigns = 2 // One may be a value that starts with 3D.
	signs := 0
	for _, l := range lines {
		signs += strings.Count(l.text, "=3D")
	}
	if signs < minSigns {
		return "", false
	}
	encoded, _ := join(lines)
	decoded, err := io.ReadAll(quotedprintable.NewReader(strings.NewReader(encoded)))
	isAllEncoded := strings.Count(string(decoded), "=") == signs
	return strings.ReplaceAll(string(decoded), "\n", " "), err == nil && isAllEncoded
}

func removeFences(lines []line) []edit {
	var edits []edit
	inside := false
	for i, l := range lines {
		rest, isFence := strings.CutPrefix(strings.TrimSpace(l.text), "```")
		switch {
		case isFence && all(strings.TrimLeft(rest, "`"), isWordByte):
			inside = !inside
			edits = append(edits, edit{i, ""})
		case inside:
			edits = append(edits, edit{i, l.text})
		}
	}
	return edits
}

// removeCodeTags takes off the tags in which a page shows code, which would put its first line out of column.
func removeCodeTags(lines []line) []edit {
	var edits []edit
	for i, l := range lines {
		if text, ok := strings.CutPrefix(l.text, "<pre>"); ok {
			edits = append(edits, edit{i, strings.TrimPrefix(text, "<code>")})
		}
	}
	return edits
}

// removeOuterQuotes takes a pair of quotes off a text of several lines. On one line, readQuoted does that.
func removeOuterQuotes(lines []line) []edit {
	first := slices.IndexFunc(lines, func(l line) bool { return l.text != "" })
	if first < 0 || !isQuote(lines[first].text[0]) {
		return nil
	}
	quote := lines[first].text[:1]
	inner := strings.TrimLeft(lines[first].text, quote) // CSV inside CSV doubles a quote.
	if strings.Contains(strings.ReplaceAll(inner, quote+quote, ""), quote) {
		return nil
	}
	return []edit{{first, inner}}
}

// removePrefixes removes what a logger put before each line: the words that a line shares with a neighbour.
func removePrefixes(lines []line) []edit {
	var edits []edit
	sharedWithPrevious := 0
	for i, l := range lines {
		length := sharedWithPrevious
		sharedWithPrevious = 0
		if i+1 < len(lines) {
			own, next := sharedPrefix(l.text, lines[i+1].text)
			length = max(length, own)
			sharedWithPrevious = next
		}
		if length > 0 {
			edits = append(edits, edit{i, l.text[length:]})
		}
	}
	return edits
}

// sharedPrefix returns the length in each line of the prefix that both have, with one blank after it.
func sharedPrefix(a, b string) (lengthA, lengthB int) {
	var i, j int
	marked := false
	for i < maxPrefixLength {
		wordA, nextA := prefixWord(a, i)
		wordB, nextB := prefixWord(b, j)
		if wordA == "" || wordB == "" || !sameShape(wordA, wordB) || isPayload(wordA) {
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

// isPayload reports whether a word may mean something to a reader, and so cannot be part of a prefix.
func isPayload(word string) bool {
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
