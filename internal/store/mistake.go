package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"
)

const (
	jsonBlanks = " \t\n"
	sampleTime = "2026-03-02T09:00:00Z"
)

// describeMistake says where doc fails to parse, and why. The parser's own words are not used, since they quote
// the file, which holds secrets.
func describeMistake(doc string, parseErr error) string {
	if syntaxErr, ok := errors.AsType[*json.SyntaxError](parseErr); ok {
		return describeSyntaxMistake(doc, int(syntaxErr.Offset))
	}
	if timeErr, ok := errors.AsType[*time.ParseError](parseErr); ok {
		before, _, _ := strings.Cut(doc, `"`+timeErr.Value+`"`)
		return fmt.Sprintf("line %d: that is not a time such as %s", lastLine(before), sampleTime)
	}
	typeErr, ok := errors.AsType[*json.UnmarshalTypeError](parseErr)
	switch {
	case !ok: // Only a time has a parser of its own, and it does not say where.
		return "connected_at or expires_at is not a time in quotes, such as " + sampleTime
	case typeErr.Field == "":
		return "it is not a JSON object"
	default:
		return fmt.Sprintf("line %d: %s has the wrong kind of value", lastLine(doc[:typeErr.Offset]), typeErr.Field)
	}
}

// describeSyntaxMistake is given how many bytes the parser read, including the one that it refused.
func describeSyntaxMistake(doc string, offset int) string {
	content := strings.TrimRight(doc, jsonBlanks)
	if content == "" {
		return "it is empty"
	}
	before := doc[:offset-1]
	previous := strings.TrimRight(before, jsonBlanks)
	isClosing := strings.ContainsAny(doc[offset-1:offset], "}]")
	switch {
	case isClosing && strings.HasSuffix(previous, ","):
		return fmt.Sprintf("line %d: there is a comma after the last value", lastLine(previous))
	case json.Valid([]byte(previous)):
		return fmt.Sprintf("line %d: there is more text after the closing brace", lastLine(before))
	case offset == len(doc):
		return fmt.Sprintf("line %d: it ends before the closing brace", lastLine(content))
	default:
		column := 1 + utf8.RuneCountInString(before[strings.LastIndex(before, "\n")+1:])
		const message = "line %d, column %d: a comma, quote or bracket is missing or wrong, here or just before"
		return fmt.Sprintf(message, lastLine(before), column)
	}
}

// lastLine returns the number of the line that s ends on.
func lastLine(s string) int { return 1 + strings.Count(s, "\n") }
