package extract

import (
	"errors"
	"strings"

	"planday-connect/internal/ordered"
)

// objectLength returns the length of the object that text starts with, or of as much as there is of it.
func objectLength(text string) int {
	const maxOpenLength = 64 << 10
	depth := 0
	inString := false
	for i := 0; i < len(text); i++ {
		switch b := text[i]; {
		case b == '\\':
			i++
		case b == '"':
			inString = !inString
		case b == '\n' && (i > maxOpenLength || startsNextRecord(text, i+1)):
			return i
		case inString:
		case b == '{':
			depth++
		case b == '}':
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
	return len(text)
}

// startsNextRecord reports whether the line at i is the next in a log that cut short the object that text starts with.
func startsNextRecord(text string, i int) bool {
	const openingLength = 6
	next, _, _ := strings.Cut(window(text, i, maxPrefixLength), "\n")
	opensAlike := !isBlank(byteAt(next, 0)) && strings.Contains(next, window(text, 0, openingLength))
	return opensAlike || strings.HasPrefix(next, `{"`)
}

var (
	objectStart = lazyRegexp(`^\{\s*(?:["']|\w+: )`)
	bareName    = lazyRegexp(`([{,]\s*)(\w+): `)
)

// parseObject reads JSON, or a whole object that is JSON but for its quotes, as Python, JavaScript and Ruby print.
func parseObject(raw string) (object ordered.Object, format string, err error) {
	object, err = parseWrappedObject(raw)
	if !errors.Is(err, ordered.ErrNotJSON) {
		return object, "", err
	}
	asJSON := strings.NewReplacer("'", `"`, `"=>`, `":`, ": None", ": null", ": True", ": true", ": False", ": false")
	printed, printedErr := parseWrappedObject(bareName().ReplaceAllString(asJSON.Replace(raw), `$1"$2": `))
	if printedErr == nil || (errors.Is(printedErr, ordered.ErrCut) && len(printed) > len(object)) {
		return printed, "a printed object", printedErr
	}
	return object, "", err
}

// parseWrappedObject also reads JSON that a terminal has broken into lines in the middle of its strings.
func parseWrappedObject(raw string) (ordered.Object, error) {
	object, _, err := ordered.ParseObject(raw)
	if !errors.Is(err, ordered.ErrNotJSON) || !strings.Contains(raw, "\n") {
		return object, err
	}
	joined := lineBreak().ReplaceAllString(raw, "")
	rejoined, _, rejoinedErr := ordered.ParseObject(joined)
	if len(rejoined) > len(object) || errors.Is(rejoinedErr, ordered.ErrCut) {
		return rejoined, rejoinedErr
	}
	return object, err
}
