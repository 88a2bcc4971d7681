package redact

import (
	"math/bits"
	"strings"
)

const (
	// minSecretLength is the least length of a secret that is hidden by value. Replacing
	// anything shorter would shred ordinary words; such a value is still hidden by its name.
	minSecretLength = 6
	// pieceLength is the least length of a piece of a secret that is recognised on its own.
	pieceLength = 8
	// maxWholeLength is the most bytes of a secret that is also kept whole: one for each bit of a uint64.
	maxWholeLength = 63
	// maxEntries bounds an index to some tens of megabytes.
	maxEntries = 1 << 19
)

// index finds known secrets, and pieces of them, in one pass over a text.
type index struct {
	pieces  map[[pieceLength]byte]struct{}
	whole   map[string]bool
	lengths map[string]uint64 // By their first bytes, the lengths of the whole secrets, a bit for each.
	full    bool              // A secret did not fit, so anything that could be one is taken for one.
}

func (x *index) add(secret string) {
	// An address shares most of its pieces with other addresses. Its secrets are found by their own names.
	isAddress := strings.HasPrefix(secret, "http://") || strings.HasPrefix(secret, "https://")
	if len(secret) < minSecretLength || isCommonWord(secret) || isAddress {
		return
	}
	if x.full && isRandom(secret) && skipWhile(secret, 0, isTokenByte) == len(secret) {
		return
	}
	if x.pieces == nil {
		x.pieces = map[[pieceLength]byte]struct{}{}
		x.whole = map[string]bool{}
		x.lengths = map[string]uint64{}
	}
	for _, l := range layers(secret) {
		x.addSpelling(l.text)
	}
}

func (x *index) addSpelling(secret string) {
	squeezed := layer{text: secret}.rewrite(dropGap)
	text := squeezed.text
	keptWhole := len(text) >= minSecretLength && len(text) <= maxWholeLength
	// Once the index is full, random words are hidden on sight. Any other secret still has to be remembered.
	hasReserve := !isRandom(text) && len(x.whole) < maxEntries
	if keptWhole && (x.hasRoom() || hasReserve) {
		x.whole[text] = true
		x.lengths[text[:minSecretLength]] |= 1 << len(text)
	}

	// The words in "my-refresh-token" are hidden as part of it, but not wherever else they are used.
	var inWord []bool
	if keptWhole {
		inWord = plainWordBytes(secret)
	}
	lastTelling := -1
	for i := range len(text) {
		if !keptWhole || !inWord[squeezed.origin(i)] {
			lastTelling = i
		}
		start := i + 1 - pieceLength
		if start >= 0 && lastTelling >= start && x.hasRoom() {
			x.pieces[pieceAt(text, start)] = struct{}{}
		}
	}
}

func (x *index) hasRoom() bool {
	x.full = len(x.pieces)+len(x.whole) >= maxEntries
	return !x.full
}

// find returns the places in the raw text where l holds a secret or a piece of one.
func (x *index) find(l layer) []span {
	if x.pieces == nil {
		return nil
	}
	var spans []span
	if x.full {
		for _, word := range randomWords(l.text) {
			spans = append(spans, l.raw(word))
		}
	}

	squeezed := layer{text: l.text}.rewrite(dropGap)
	for _, match := range x.matches(squeezed.text) {
		withGaps := span{squeezed.origin(match.start), squeezed.origin(match.end-1) + 1}
		spans = append(spans, l.raw(withGaps))
	}
	return spans
}

func (x *index) matches(text string) []span {
	var matches []span
	for i := 0; i+minSecretLength <= len(text); i++ {
		length := x.matchLength(text[i:])
		last := len(matches) - 1
		switch {
		case length == 0:
			continue
		case last >= 0 && i < matches[last].end:
			matches[last].end = max(matches[last].end, i+length)
		default:
			matches = append(matches, span{i, i + length})
		}
	}
	return matches
}

// matchLength returns the length of the secret or piece that text starts with, or zero.
func (x *index) matchLength(text string) int {
	longest := 0
	if len(text) >= pieceLength {
		if _, ok := x.pieces[pieceAt(text, 0)]; ok {
			longest = pieceLength
		}
	}
	for lengths := x.lengths[text[:minSecretLength]]; lengths != 0; lengths &= lengths - 1 {
		length := bits.TrailingZeros64(lengths)
		if length <= len(text) && x.whole[text[:length]] {
			longest = max(longest, length)
		}
	}
	return longest
}

func pieceAt(text string, i int) (piece [pieceLength]byte) {
	copy(piece[:], text[i:])
	return piece
}

// dropGap drops what wrapping puts into a secret, and the plus that a form turns into a space.
func dropGap(rest string) (replacement string, size int) {
	if isSpace(rest[0]) || isAnyOf(rest[0], `\+`) {
		return "", 1
	}
	return "", 0
}

// plainWordBytes marks the bytes of s that are ordinary words, or what joins them.
func plainWordBytes(s string) []bool {
	marks := make([]bool, len(s))
	for i := 0; i < len(s); {
		end := max(skipWhile(s, i, isLetter), i+1)
		isPlain := isPlainWord(s[i:end]) || isAnyOf(s[i], "-_ .,:")
		for ; i < end; i++ {
			marks[i] = isPlain
		}
	}
	return marks
}
