package redact

import (
	"regexp"
	"sync"
)

const maxColumnListLength = 1024

// restOfColumns matches from the end of a name in the columns of SQL's INSERT to the first row's bracket.
var restOfColumns = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile("^[\\w\\s,\"`\\[\\]]*\\)\\s*(?i:values)\\s*\\(")
})

// readInsert reads the rows of an INSERT that has word among its columns. It takes whatever looks like
// a token in any column, since counting them would take a parser for each dialect's expressions.
func (s *scanner) readInsert(word span) {
	next := skipWhile(s.text, word.end, func(b byte) bool { return isQuote(b) || b == ']' })
	if !isAnyOf(s.at(next), ",)") {
		return
	}
	columns := restOfColumns().FindString(window(s.text, word.end, maxColumnListLength))
	if columns == "" {
		return
	}

	row := word.end + len(columns) - 1
	for s.at(row) == '(' && row >= s.listEnd {
		s.readList(s.slice(word), row)
		row = skipWhile(s.text, s.listEnd+1, func(b byte) bool { return isSpace(b) || b == ',' })
	}
}
