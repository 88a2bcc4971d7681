package peel

import "strings"

var (
	serializedStart = lazyRegexp(`\b(?:a|O:\d+:"[\w\\]+"):\d+:\{s:\d+:"`)
	serializedGroup = lazyRegexp(`\b(?:a|O:\d+:"[\w\\]+"):\d+:\{`)

	// The lengths are not relied on, since whoever hid a value before sharing it has not changed them.
	serializedPair = lazyRegexp(`\bs:\d+:("[^"]*");(?:s:\d+:("[^"]*");|[idb]:([-\d.]+);|N;)?`)
)

// isSerialized recognises what PHP keeps in a session or a cache.
func isSerialized(line string) bool {
	return strings.Contains(line, ":{s:") && serializedStart().MatchString(line)
}

// unserialize rewrites the line as PHP would print it, which readObject can read.
func unserialize(line string) string {
	line = serializedGroup().ReplaceAllString(line, "{")
	line = serializedPair().ReplaceAllString(line, "$1=>$2$3,")
	return strings.ReplaceAll(line, "=>,{", "=>{") // A name whose value is an array.
}
