package peel

import "strings"

// cell is a word of a table's line, and the columns that it covers.
type cell struct {
	text       string
	start, end int
}

// readTable reads a table as PowerShell prints one: names, dashes under each, and then rows.
// It has either a column for each field, or a Name and a Value column with a row for each.
func readTable(s *scanner, i int) int {
	if s.row+2 >= len(s.lines) || !isRule(s.lines[s.row+1].text) {
		return i
	}
	if skip(s.text, s.starts[s.row], isBlank) != i {
		return i
	}

	heads := cells(s.lines[s.row].text)
	if len(heads) > maxPairs {
		return i
	}
	rows, last := s.tableRows(heads)
	if len(rows) == 0 {
		return i
	}
	pairs := tablePairs(heads, rows)
	s.learnMembers(pairs)

	item := recognisePrinted(pairs)
	if item.Kind == Unknown || item.Weak {
		return i
	}
	for _, pair := range pairs { // Columns that do not fit are dropped without a mark.
		item.Partial = item.Partial || strings.HasSuffix(pair.text, "...")
	}
	s.add(item, "a table")
	return s.lineEnd(s.starts[last])
}

func isRule(text string) bool {
	const minRule = "-- --"
	isDashes := all(text, func(b byte) bool { return b == '-' || b == ' ' })
	return isDashes && len(text) >= len(minRule) && strings.Contains(text, "--")
}

func cells(text string) []cell {
	var found []cell
	for i := skip(text, 0, isBlank); i < len(text); i = skip(text, i, isBlank) {
		end := skip(text, i, func(b byte) bool { return !isBlank(b) })
		found = append(found, cell{text: text[i:end], start: i, end: end})
		i = end
	}
	return found
}

// tableRows returns the text in each column of each row, and the index of the table's last line.
func (s *scanner) tableRows(heads []cell) (rows [][]string, last int) {
	for last = s.row + 1; last+1 < len(s.lines) && len(rows) < maxPairs; last++ {
		text := strings.ReplaceAll(strings.TrimRight(s.lines[last+1].text, `"'`), "\u2026", ".")
		s.spend(len(text))
		words := cells(text)
		if len(words) == 0 || strings.HasPrefix(text, `{"`) {
			break
		}
		rows = append(rows, splitRow(s.lines[last+1].text, text, heads, words))
	}
	return rows, last
}

// splitRow puts each word under the last name that starts before it ends, since numbers are aligned right.
func splitRow(original, text string, heads, words []cell) []string {
	starts := make([]int, len(heads))
	row := make([]string, len(heads))
	column := 0
	for _, word := range words {
		for column+1 < len(heads) && heads[column+1].start < word.end && heads[column].end <= word.start {
			column++
		}
		if row[column] == "" {
			starts[column] = word.start
		}
		row[column] = text[starts[column]:word.end]
	}
	for i, text := range row {
		if cut, ok := strings.CutSuffix(text, "."); ok && strings.Contains(original, cut+"\u2026") {
			row[i] = cut + "..."
		}
	}
	return row
}

func tablePairs(heads []cell, rows [][]string) []value {
	var pairs []value
	if len(heads) == 2 && strings.EqualFold(heads[1].text, "value") {
		for _, row := range rows {
			if row[0] == "" && len(pairs) > 0 { // Format-Table -Wrap.
				pairs[len(pairs)-1].text += row[1]
				continue
			}
			pairs = append(pairs, value{name: row[0], text: row[1]})
		}
		return pairs
	}
	for i, head := range heads {
		pairs = append(pairs, value{name: head.text, text: rows[0][i]})
	}
	return pairs
}

// barredRow matches a name and a value with a bar between them, and perhaps around them.
var barredRow = lazyRegexp(`^[|\x{2502}]? *\x60?(\w+)\x60? *[|\x{2502}] *([^|\x{2502}]*?) *[|\x{2502}]? *$`)

// removeBars turns the rows of a table of names and values into pairs: Markdown's, console.table's, psql's with \x.
func removeBars(lines []line) []edit {
	var edits []edit
	for i, l := range lines {
		if !hasBar(window(l.text, 0, maxNameLength)) {
			continue
		}
		match := barredRow().FindStringSubmatch(l.text)
		if match == nil || canonicalName(match[1]) == "" || isLevel(match[1]) {
			continue
		}
		isHead := i+2 < len(lines) && containsAny(lines[i+1].text, "---", "\u2500") && hasBar(lines[i+2].text)
		if !isHead {
			edits = append(edits, edit{i, match[1] + ": " + strings.Trim(match[2], "`")})
		}
	}
	return edits
}

func hasBar(text string) bool { return containsAny(text, "|", "\u2502") }
