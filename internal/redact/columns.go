package redact

import "strings"

const delimiters = ",;|\t"

// readColumns reads a table in which word heads a column, as a spreadsheet, a database or Markdown writes one.
// It takes only what looks like a token, since a list of names in a sentence looks much like a table's head.
func (s *scanner) readColumns(word span) {
	if word.start < s.tableEnd {
		return
	}
	delimiter, ok := s.delimiterBeside(word)
	if !ok {
		return
	}
	head := span{word.start - len(s.lineBefore(word.start)), s.lineEnd(word.end)}
	s.tableEnd = head.end

	var isSecretColumn []bool
	for _, name := range s.cells(head, delimiter) {
		isSecretColumn = append(isSecretColumn, IsSecretName(s.slice(name)))
	}
	for s.at(s.tableEnd) == '\n' {
		row := span{s.tableEnd + 1, s.lineEnd(s.tableEnd + 1)}
		cells := s.cells(row, delimiter)
		isRule := strings.HasPrefix(s.slice(row), "---")
		if len(cells) != len(isSecretColumn) && !isRule {
			return
		}
		for i, cell := range cells {
			if !isRule && isSecretColumn[i] {
				s.readCell(cell)
			}
		}
		s.tableEnd = row.end
	}
}

// readCell leaves valueEnd alone, as the cells before this one are still to be searched for names.
func (s *scanner) readCell(cell span) {
	value := s.slice(cell)
	if isRandom(value) && skipWhile(value, 0, isTokenByte) == len(value) {
		s.spans = append(s.spans, cell)
		s.values = append(s.values, value)
	}
}

// delimiterBeside returns what parts word from the next cell or the one before, if word is a whole cell.
func (s *scanner) delimiterBeside(word span) (byte, bool) {
	after := s.at(skipWhile(s.text, word.end, isCellPadding))
	if isDelimiter(after) {
		return after, true
	}
	before := s.lineBefore(word.start)
	last := strings.LastIndexAny(before, delimiters)
	if last < 0 || (after != '\n' && after != 0) {
		return 0, false
	}
	return before[last], true
}

// cells splits a line at each delimiter outside quotes, and leaves off each cell's padding.
func (s *scanner) cells(line span, delimiter byte) []span {
	var cells []span
	start := line.start
	inQuotes := false
	for i := line.start; i < line.end; i++ {
		switch {
		case s.text[i] == '"':
			inQuotes = !inQuotes
		case s.text[i] == delimiter && !inQuotes:
			cells = append(cells, s.trimCell(span{start, i}))
			start = i + 1
		}
	}
	return append(cells, s.trimCell(span{start, line.end}))
}

func (s *scanner) trimCell(cell span) span {
	cell.start = skipWhile(s.text[:cell.end], cell.start, isCellPadding)
	for cell.end > cell.start && isCellPadding(s.text[cell.end-1]) {
		cell.end--
	}
	return cell
}

func (s *scanner) lineEnd(i int) int {
	return skipWhile(s.text, i, func(b byte) bool { return b != '\n' })
}

func isDelimiter(b byte) bool   { return isAnyOf(b, delimiters) }
func isCellPadding(b byte) bool { return b == ' ' || b == '\r' || isQuote(b) }
