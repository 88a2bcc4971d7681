package extract

import (
	"slices"
	"strings"
)

var (
	tableRule = lazyRegexp(`^ *--+(?: +--+)+ *$`)
	tableWord = lazyRegexp(`\S+`)
)

// turnTables rewrites a table with a column for each field, as PowerShell prints one, as names and values.
func turnTables(lines []line) {
	for i := 1; i+1 < len(lines); i++ {
		if !strings.Contains(lines[i].text, "-- ") || !tableRule().MatchString(lines[i].text) {
			continue
		}
		names := strings.Fields(lines[i-1].text)
		if !slices.ContainsFunc(names, func(name string) bool { return canonicalName(name) != "" }) {
			continue
		}

		var pairs []string
		for column, value := range splitRow(lines[i-1].text, lines[i+1].text) {
			pairs = append(pairs, names[column]+`: "`+value+`"`)
		}
		lines[i-1].rewrite(strings.Join(pairs, ", "), "a table")
		lines[i].text = ""
		lines[i+1].text = ""
	}
}

// splitRow puts each word under the last name that starts before it ends, since numbers are aligned right.
func splitRow(head, row string) []string {
	const ellipsis = "\x00" // It must be one column wide, and so one byte.
	row = strings.ReplaceAll(strings.TrimRight(row, `"'`), "…", ellipsis)
	names := tableWord().FindAllStringIndex(head, -1)
	values := make([]string, len(names))
	column := 0
	for _, word := range tableWord().FindAllStringIndex(row, -1) {
		for column+1 < len(names) && names[column+1][0] < word[1] && names[column][1] <= word[0] {
			column++
		}
		text := strings.ReplaceAll(row[word[0]:word[1]], ellipsis, "...")
		values[column] = strings.TrimSpace(values[column] + " " + text)
	}
	return values
}
