package extract

import (
	_ "embed" // For the table.
	"strings"
	"sync"
)

// libraryErrorTable has the errors of OAuth libraries that need a diagnosis or advice beyond a server's error code.
// Its words are a part of the library's message, from the start of a word, and a bar parts several wordings.
// Its cause is shown as likely, in place of the diagnosis's own. A dash marks an empty cell.
//
//go:embed library_errors.tsv
var libraryErrorTable string

// LibraryError is a row of that table, as it was found.
type LibraryError struct {
	Library   string
	Words     string
	Diagnosis string // The ID of the one that it leads to.
	Cause     string // If the diagnosis's own do not fit.
	Next      string // Likewise.

	Rest string // Of the line, after the words.
}

var libraryErrors = sync.OnceValue(func() []LibraryError {
	var rows []LibraryError
	_, body, _ := strings.Cut(libraryErrorTable, "\n")
	for line := range strings.Lines(body) {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		for words := range strings.SplitSeq(cells[1], "|") {
			rows = append(rows, LibraryError{
				Library:   cells[0],
				Words:     words,
				Diagnosis: cells[2],
				Cause:     strings.TrimPrefix(cells[3], "-"),
				Next:      strings.TrimPrefix(cells[4], "-"),
			})
		}
	}
	return rows
})

// libraryErrorsByStart spares most words of a log any comparison.
var libraryErrorsByStart = sync.OnceValue(func() *[256][]LibraryError {
	var byStart [256][]LibraryError
	for _, row := range libraryErrors() {
		byStart[row.Words[0]] = append(byStart[row.Words[0]], row)
	}
	return &byStart
})

func readLibraryError(s *scanner, i int) int {
	const maxRestLength = 4 << 10 // It may list every scope twice.
	for _, row := range libraryErrorsByStart()[s.text[i]] {
		if strings.HasPrefix(s.text[i:], row.Words) {
			end := i + len(row.Words)
			found := row
			found.Rest = strings.Clone(s.restOfLine(end, maxRestLength))
			s.spend(len(found.Rest))
			s.add(Item{Kind: Raised, Raised: &found}, i, end, "")
			return end
		}
	}
	return i
}
