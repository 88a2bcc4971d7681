package inspect

import (
	"encoding/json"
	"errors"
	"strings"

	"planday-connect/internal/token"
)

// objectOpening matches a brace before a quote of any kind, an escaped line break or the end of the input.
var objectOpening = lazyRegexp(`\{\s*(?:\\*["'\x{201c}\x{201d}]|\\[rn]|$)`)

// findObject returns the first JSON object in s and what follows it, undoing what logs and editors do to one.
// If no repair makes it whole, it returns the most members that could be read, with the error.
func findObject(s string) (object token.Object, rest string, err error) {
	start := objectStart(s)
	if start < 0 {
		return nil, "", token.ErrNotJSON
	}
	doc := stripLogPrefix(s, start)

	object, rest, err = token.ParseObject(doc)
	if !isRepairable(err) {
		return object, rest, err
	}
	for _, repaired := range repairs(doc) {
		candidate, candidateRest, candidateErr := token.ParseObject(repaired)
		if !isRepairable(candidateErr) {
			return candidate, candidateRest, candidateErr
		}
		if len(candidate) > len(object) {
			object = candidate
			err = candidateErr
		}
	}
	return object, "", err
}

// objectStart returns the index of the brace that opens the first object in s, or -1.
func objectStart(s string) int {
	if match := objectOpening().FindStringIndex(s); match != nil {
		return match[0]
	}
	// A log's prefix may stand between the brace and the first name, on the next line.
	return strings.Index(s, "{\n")
}

func isRepairable(err error) bool {
	return err != nil && !errors.Is(err, token.ErrTooDeep)
}

// repairs returns doc with each kind of damage undone, the likeliest first.
func repairs(doc string) []string {
	unwrapped := strings.ReplaceAll(doc, "\n", "")
	return []string{
		unwrapped,
		unescapeJSONString(unwrapped),
		straightenQuotes(unwrapped),
		strings.ReplaceAll(doc, `""`, `"`), // CSV doubles its quotes.
	}
}

// unescapeJSONString reads s as the inside of a JSON string. It returns "" if s is not one.
func unescapeJSONString(s string) string {
	var unescaped string
	// Unlike Unmarshal, a Decoder ignores what follows the string's closing quote.
	decoder := json.NewDecoder(strings.NewReader(`"` + s + `"`))
	if err := decoder.Decode(&unescaped); err != nil {
		return ""
	}
	return unescaped
}

// straightenQuotes undoes a word processor's quotes and no-break spaces, and Python's single quotes.
func straightenQuotes(s string) string {
	return strings.NewReplacer(
		"\u201c", `"`,
		"\u201d", `"`,
		"'", `"`,
		"\u00a0", " ",
	).Replace(s)
}
