package redact

import "strings"

// readInsert reads the rows of an SQL INSERT that has word among its columns. It takes whatever looks like
// a token in any column, since counting them would take a parser for each dialect's expressions.
func (s *scanner) readInsert(word span) {
	const keyword = "values"
	if word.start < s.columnsEnd {
		return
	}
	s.columnsEnd = skipWhile(s.text, word.end, isColumnListByte)
	if s.at(s.columnsEnd) != ')' {
		return
	}
	next := skipWhile(s.text, s.columnsEnd+1, isSpace)
	if !strings.EqualFold(window(s.text, next, len(keyword)), keyword) {
		return
	}

	row := skipWhile(s.text, next+len(keyword), isSpace)
	for s.at(row) == '(' && row >= s.listEnd {
		s.readList(s.slice(word), row)
		row = skipWhile(s.text, s.listEnd+1, func(b byte) bool { return isSpace(b) || b == ',' })
	}
}

func isColumnListByte(b byte) bool {
	return isNameByte(b) || isSpace(b) || isQuote(b) || isAnyOf(b, ",[]")
}
