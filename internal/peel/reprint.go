package peel

import (
	"slices"

	"planday-connect/internal/token"
)

// printedRequest is the last token request that a scanner found, and the index of its line.
type printedRequest struct {
	fields token.Object
	row    int
}

// isReprint reports whether item is the last token request again, deeper in one printed object.
// Axios's error has its request as config and as response.config. Two that were sent stand at the same depth.
func (s *scanner) isReprint(item Item) bool {
	if item.Kind != TokenRequest {
		return false
	}
	last := s.lastRequest
	s.lastRequest = printedRequest{fields: item.Fields, row: s.row}

	isSame := slices.EqualFunc(last.fields, item.Fields, func(a, b token.Member) bool {
		return a.Name == b.Name && a.Text() == b.Text()
	})
	if !isSame || last.row == s.row || indentOf(s.lines[last.row]) >= indentOf(s.lines[s.row]) {
		return false
	}
	leavesObject := slices.ContainsFunc(s.lines[last.row:s.row], func(l line) bool {
		return l.text != "" && indentOf(l) == 0
	})
	return !leavesObject
}

func indentOf(l line) int { return skip(l.text, 0, isBlank) }
