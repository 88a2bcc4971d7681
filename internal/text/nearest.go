package text

import (
	"strings"
)

// maxTypoLength bounds the work: nothing longer is a mistyped name.
const maxTypoLength = 64

// Nearest returns the candidate closest to s, or "" if none is close enough to be a typo.
func Nearest(s string, candidates []string) string {
	if len(s) > maxTypoLength {
		return ""
	}
	maxEdits := len(s)/3 + 1
	lower := strings.ToLower(s)

	nearest := ""
	fewestEdits := maxEdits + 1
	for _, candidate := range candidates {
		edits := editDistance(lower, candidate)
		if edits < fewestEdits {
			nearest = candidate
			fewestEdits = edits
		}
	}
	return nearest
}

// editDistance is the Levenshtein distance in bytes, worked out one row of its table at a time.
func editDistance(a, b string) int {
	previous := make([]int, len(b)+1)
	current := make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}

	for i := range len(a) {
		current[0] = i + 1
		for j := range len(b) {
			substitution := previous[j]
			if a[i] != b[j] {
				substitution++
			}
			insertion := current[j] + 1
			deletion := previous[j+1] + 1
			current[j+1] = min(substitution, insertion, deletion)
		}
		previous, current = current, previous
	}
	return previous[len(b)]
}
