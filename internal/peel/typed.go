package peel

import "strings"

var (
	// Erlang's binaries and the keys of Swift's untyped dictionaries.
	boxedString = lazyRegexp(`<<("[^"]*")>>|\bAnyHashable\(("[^"]*")\)`)

	// A line of R's str(), which says when it has shortened a value.
	rStructure = lazyRegexp(`^[ .]*\$ (\w+) *: (?:chr|int|num) (.*)$`)
)

// hasTypeMarks recognises types that are printed around names too, or apart from their values.
func hasTypeMarks(line string) bool {
	isBoxed := containsAny(line, `<<"`, "AnyHashable(") && boxedString().MatchString(line)
	return isBoxed || (strings.Contains(line, "$ ") && rStructure().MatchString(line))
}

func removeTypeMarks(line string) string {
	if match := rStructure().FindStringSubmatch(line); match != nil {
		return match[1] + ": " + strings.Replace(match[2], `"| __truncated__`, `..."`, 1)
	}
	return boxedString().ReplaceAllString(line, "$1$2")
}
