package redact

import "strings"

const (
	// minSecretLength is the least length of a secret that is hidden wherever it recurs. Replacing
	// anything shorter would shred ordinary words; such a value is still hidden next to its name.
	minSecretLength = 6
	// pieceLength is the least length of a piece of a secret that is recognised on its own.
	pieceLength = 8
	// maxEntries bounds what is remembered to some tens of megabytes.
	maxEntries = 1 << 19
)

// knownSecrets finds secrets, and pieces of them, in one pass over a text.
type knownSecrets struct {
	// pieces holds each piece of each secret, with how long a match around it must be to be hidden.
	pieces map[string]int
	// isFull is set once a secret could not be remembered. From then on, anything that looks like a token is hidden.
	isFull bool
}

func (k *knownSecrets) add(secret string) {
	// An address shares most of its pieces with other addresses. Its secrets are found by their own names.
	isAddress := strings.HasPrefix(secret, "http://") || strings.HasPrefix(secret, "https://")
	if isCommonWord(secret) || isAddress {
		return
	}
	if len(k.pieces) >= maxEntries {
		k.isFull = true
		if RandomWords(secret) == Hidden || len(k.pieces) >= 2*maxEntries {
			return
		}
	}
	if k.pieces == nil {
		k.pieces = map[string]int{}
	}
	for _, l := range layers(secret) {
		k.addPieces(l.rewrite(dropGap).text)
	}
}

func (k *knownSecrets) addPieces(secret string) {
	if len(secret) < minSecretLength {
		return
	}
	size := min(len(secret), pieceLength)
	isRandom := looksRandom(secret)
	for i := range min(len(secret)-size+1, maxEntries) {
		piece := secret[i : i+size]
		needed := size
		// The words in "my-refresh-token" are hidden as part of it, but not wherever else they are used.
		if !isRandom && isWords(piece) {
			needed = len(secret)
		}
		if earlier, ok := k.pieces[piece]; !ok || needed < earlier {
			k.pieces[piece] = needed
		}
	}
}

func isWords(piece string) bool {
	return skipWhile(piece, 0, func(b byte) bool { return isLower(b) || isAnyOf(b, "-_.,:") }) == len(piece)
}

// find returns the places in the raw text where l holds a secret or a piece of one.
func (k *knownSecrets) find(l layer) []span {
	if len(k.pieces) == 0 {
		return nil
	}
	var spans []span
	if k.isFull {
		for _, word := range randomWords(l.text) {
			spans = append(spans, l.raw(word))
		}
	}

	squeezed := layer{text: l.text}.rewrite(dropGap)
	for i := 0; i < len(squeezed.text); {
		end, isSecret := k.match(squeezed.text, i)
		if isSecret {
			withGaps := span{squeezed.origin(i), squeezed.origin(end-1) + 1}
			spans = append(spans, l.raw(withGaps))
		}
		i = end
	}
	return spans
}

// match follows overlapping pieces from start, and reports whether they make enough of a secret to hide.
func (k *knownSecrets) match(text string, start int) (end int, isSecret bool) {
	end = start + 1
	shortest := len(text) + 1
	for i := start; i < end; i++ {
		for size := minSecretLength; size <= pieceLength && i+size <= len(text); size++ {
			if needed, ok := k.pieces[text[i:i+size]]; ok {
				end = max(end, i+size)
				shortest = min(shortest, needed)
			}
		}
	}
	return end, end-start >= shortest
}

// dropGap drops what wrapping puts into a secret, and the plus that a form turns into a space.
func dropGap(rest string) (replacement string, size int) {
	if isSpace(rest[0]) || isAnyOf(rest[0], `\+`) {
		return "", 1
	}
	return "", 0
}
