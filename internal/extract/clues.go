package extract

import (
	"bytes"
	"encoding/base64"
	"strings"
)

// clueWords are what a line must hold, in any letter case, for a long text to be scanned there.
// The names of parameters are also spelled as they are after %26, \u0026 and &amp;.
const clueWords = "token grant_type granttype response_type client_id verifier errorid error_desc bearer eyJh eyJ0 " +
	"eyJr invalid_ unauthorized unsupported_ insufficient_ _required access_denied server_error temporarily_ " +
	"&state 26state ;state &code 26code ;code callback signin- /cb? ?error /connect/ openapi.planday /v1.0/"

// clueFinder looks for all clues in one pass. It compares in full only where a clue's first four bytes may be.
type clueFinder struct {
	groups  [][][]byte            // The clues that share a start. The first group is empty.
	groupOf [1 << startBits]uint8 // By that start. A map would be asked too often.
}

const (
	startLength = 4
	startBits   = 4 * startLength
)

func newClueFinder() *clueFinder {
	clues := strings.Fields(clueWords)
	for _, word := range []string{"_token", "invalid_", "client_id", "state=", "eyJhbG"} {
		clues = append(clues, base64Spellings(word)...)
	}
	for _, row := range libraryErrors() {
		words, _, _ := strings.Cut(row.Words, `"`) // A log may have escaped the quote.
		clues = append(clues, words)
	}

	f := &clueFinder{groups: make([][][]byte, 1)}
	for _, clue := range clues {
		var start uint16
		for _, b := range []byte(clue[:startLength]) {
			start = shiftIn(start, b)
		}
		if f.groupOf[start] == 0 {
			f.groupOf[start] = uint8(len(f.groups))
			f.groups = append(f.groups, nil)
		}
		group := f.groupOf[start]
		f.groups[group] = append(f.groups[group], []byte(clue))
	}
	return f
}

// shiftIn keeps the low four bits of each of the last four bytes. A letter has the same ones in either case.
func shiftIn(start uint16, b byte) uint16 { return start<<4 | uint16(b&0xf) }

func (f *clueFinder) isIn(line []byte) bool {
	var start uint16
	for i, b := range line {
		start = shiftIn(start, b)
		if group := f.groupOf[start]; group != 0 && startsWithAny(line[max(i+1-startLength, 0):], f.groups[group]) {
			return true
		}
	}
	return false
}

func startsWithAny(rest []byte, clues [][]byte) bool {
	for _, clue := range clues {
		if len(rest) >= len(clue) && bytes.EqualFold(rest[:len(clue)], clue) {
			return true
		}
	}
	return false
}

// base64Spellings returns the characters that word alone decides, at each of the three places where it can start.
func base64Spellings(word string) []string {
	var spellings []string
	for offset := range 3 {
		encoded := base64.RawStdEncoding.EncodeToString([]byte(strings.Repeat(" ", offset) + word))
		spellings = append(spellings, encoded[offset+1:len(encoded)-1])
	}
	return spellings
}
