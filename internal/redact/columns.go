package redact

import (
	"slices"
	"strings"
)

const boxSide = "\u2502"

var delimiters = []string{",", ";", "|", "\t", boxSide}

// readColumns reads a table in which word heads a column, as a spreadsheet, a database or Markdown writes one.
// It takes only what looks like a token, since a list of names in a sentence looks much like a table's head.
func (s *scanner) readColumns(word span) {
	if word.start < s.tableEnd {
		return
	}
	delimiter, ok := s.delimiterBeside(word)
	if !ok {
		s.readAlignedColumns(word)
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
		isData := !isRule(s.slice(row))
		if isData && len(cells) != len(isSecretColumn) {
			return
		}
		for i, cell := range cells {
			if isData && isSecretColumn[i] {
				s.readCell(cell)
			}
		}
		s.tableEnd = row.end
	}
}

// isRule reports whether a line is one that is drawn between a table's rows.
func isRule(line string) bool {
	isDrawn := strings.ContainsAny(line, "-=\u2500\u2550")
	return isDrawn && skipWhile(line, 0, func(b byte) bool { return !isAlphanumeric(b) }) == len(line)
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
func (s *scanner) delimiterBeside(word span) (string, bool) {
	after := skipWhile(s.text, word.end, isCellPadding)
	next := slices.IndexFunc(delimiters, func(delimiter string) bool {
		return strings.HasPrefix(s.text[after:], delimiter)
	})
	if next >= 0 {
		return delimiters[next], true
	}
	if after < len(s.text) && s.text[after] != '\n' {
		return "", false
	}
	before := s.lineBefore(word.start)
	last := slices.MaxFunc(delimiters, func(a, b string) int {
		return strings.LastIndex(before, a) - strings.LastIndex(before, b)
	})
	return last, strings.Contains(before, last)
}

// cells splits a line at each delimiter outside quotes, and leaves off each cell's padding.
func (s *scanner) cells(line span, delimiter string) []span {
	var cells []span
	start := line.start
	inQuotes := false
	for i := line.start; i < line.end; i++ {
		switch {
		case s.text[i] == '"':
			inQuotes = !inQuotes
		case !inQuotes && strings.HasPrefix(s.text[i:], delimiter):
			cells = append(cells, s.trimCell(span{start, i}))
			start = i + len(delimiter)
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

func isCellPadding(b byte) bool { return b == ' ' || b == '\r' || isQuote(b) }
