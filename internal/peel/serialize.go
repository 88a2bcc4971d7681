package peel

import (
	"strconv"
	"strings"
)

var (
	serializedStart  = lazyRegexp(`\b(?:a|O:\d+:"[\w\\]+"):\d+:\{s:\d+:"`)
	serializedGroup  = lazyRegexp(`^(?:a|O:\d+:"[\w\\]+"):\d+:\{`)
	serializedString = lazyRegexp(`^s:\d+:"`)
	serializedScalar = lazyRegexp(`^(?:[idb]:([-\d.]+)|N);`)

	// A property that is not public has a star or its class between two NULs, which a copy may turn into spaces.
	serializedScope = lazyRegexp(`^(?:[\x00 ]?\*[\x00 ]?|[\x00 ][\w\\]+[\x00 ])`)
)

// isSerialized recognises what PHP keeps in a session or a cache.
func isSerialized(line string) bool {
	return strings.Contains(line, ":{s:") && serializedStart().MatchString(line)
}

// unserialize rewrites the line as PHP would print it, which readObject can read.
func unserialize(line string) string {
	var out strings.Builder
	for {
		start := serializedStart().FindStringIndex(line)
		if start == nil {
			return out.String() + line
		}
		out.WriteString(line[:start[0]])
		line = writeUnserialized(&out, line[start[0]:])
	}
}

// writeUnserialized rewrites the array or object that text starts with, and returns what is left after it.
func writeUnserialized(out *strings.Builder, text string) (rest string) {
	depth := 0
	isKey := true
	for {
		if opening := serializedGroup().FindString(text); opening != "" {
			out.WriteString("{")
			text = text[len(opening):]
			depth++
			isKey = true
			continue
		}
		if strings.HasPrefix(text, "}") {
			out.WriteString("} ")
			text = text[1:]
			depth--
			if depth == 0 {
				return text
			}
			continue
		}

		v, length := serializedValue(text)
		switch {
		case length == 0: // It is cut or wrapped here. A string may go on in the next line.
			if opening := serializedString().FindString(text); opening != "" {
				out.WriteString(text[len(opening)-len(`"`):])
				return ""
			}
			return text
		case !isKey && v.shape == quoted:
			out.WriteString(strconv.Quote(v.text) + ",")
		case !isKey:
			out.WriteString(v.text + ",")
		case v.shape == quoted: // Any other key is a position in a list.
			out.WriteString(strconv.Quote(serializedScope().ReplaceAllString(v.text, "")) + "=>")
		}
		text = text[length:]
		isKey = !isKey
	}
}

// serializedValue returns the string or scalar that text starts with and how long it is there, or zero.
// A string's own length is not relied on, since whoever hid a value before sharing it has not changed that.
func serializedValue(text string) (v value, length int) {
	if match := serializedScalar().FindStringSubmatch(text); match != nil {
		return value{text: match[1]}, len(match[0])
	}
	opening := serializedString().FindString(text)
	if opening == "" {
		return value{}, 0
	}
	content, _, isWhole := strings.Cut(text[len(opening):], `";`)
	if !isWhole {
		return value{}, 0
	}
	return value{shape: quoted, text: content}, len(opening) + len(content) + len(`";`)
}
