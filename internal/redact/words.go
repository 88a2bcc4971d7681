package redact

import (
	"slices"
	"strings"
)

const (
	maxWordLength   = 14 // Of an ordinary word.
	maxChunkLength  = 20 // Of a compound word, or a 64-bit number.
	maxStatusLength = 6  // Of a status or an error number.
	minRandomLength = 10 // A shorter secret cannot be told from a postcode or an abbreviation.
	minTokenLength  = 16
	uuidLength      = 36
)

const vowels = "aeiouyAEIOUY"

// literals are what a program writes where there is no secret.
var literals = []string{"", "null", "nil", "none", "undefined", "true", "false"}

// commonWords follow a secret's name in prose and in scopes, and are not its value.
var commonWords = []string{
	"a", "an", "the", "this", "it", "is", "was", "has", "must", "no", "not", "yes", "ok", "n/a",
	"expired", "invalid", "valid", "missing", "required", "revoked", "empty", "unknown", "present", "saved", "failed",
	"read", "write", "create", "update", "delete", "bearer", "basic", "access", "refresh",
	"token", "secret", "password", "access_token", "refresh_token", "id_token", "invalid_grant", "invalid_token",
}

func isLiteral(s string) bool { return isOneOf(s, literals) }

func isCommonWord(s string) bool { return isLiteral(s) || isOneOf(s, commonWords) }

func isOneOf(s string, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(s, word) })
}

// isPlainWord reports whether s is written like a word in a sentence.
func isPlainWord(s string) bool {
	if s == "" || len(s) > maxWordLength || !isLetter(s[0]) {
		return false
	}
	return skipWhile(s, 1, isLower) == len(s)
}

// looksRandom reports whether s is not plainly words, numbers, dates and UUIDs.
func looksRandom(s string) bool {
	const maxOddness = 4 // As in A128CBC-HS256, or an IBAN with a bank's letters in it.
	total := 0
	for i := 0; i < len(s); {
		if isUUID(window(s, i, uuidLength)) {
			i += uuidLength
			continue
		}
		chunk := s[i:chunkEnd(s, i)]
		if len(chunk) > maxChunkLength {
			return true
		}
		total += oddness(byteAt(s, i-1), chunk, byteAt(s, i+len(chunk)))
		i += len(chunk)
	}
	return len(s) >= minRandomLength && total > maxOddness
}

// oddness scores how random a chunk looks, given the bytes on each side. Ordinary text has vowels, and seldom changes
// between digits, capitals and small letters except at punctuation. Random text does so all the time.
func oddness(before byte, chunk string, after byte) int {
	isJoined := isAlphanumeric(before)
	if isDigit(chunk[0]) && isJoined {
		return 1
	}
	isInTime := isDigit(before) && (chunk == "T" || chunk == "Z")
	if !isLetter(chunk[0]) || isInTime {
		return 0
	}

	score := 0
	if len(chunk) > maxWordLength {
		score += 3
	}
	isCamelCaseWord := len(chunk) > 2 && isUpper(chunk[0]) && isLower(chunk[1]) && hasVowel(window(chunk, 0, 4))
	if isJoined && !isCamelCaseWord {
		score += 2
	}
	if isJoined || isAlphanumeric(after) { // A word on its own may be a compound, such as punchclock.
		score += surplusConsonants(chunk)
	}
	return score
}

// surplusConsonants counts each consonant after the third in a row.
func surplusConsonants(word string) int {
	const maxConsonants = 3
	count := 0
	consonants := 0
	for i := range len(word) {
		consonants++
		if isAnyOf(word[i], vowels) {
			consonants = 0
		}
		if consonants > maxConsonants {
			count++
		}
	}
	return count
}

func hasVowel(s string) bool { return strings.ContainsAny(s, vowels) }

// isIdentifierLike reports whether s is made of words and a few short numbers, as an identifier is.
func isIdentifierLike(s string) bool {
	const maxScraps = 3 // Numbers and stray letters, of which random text is full.
	const maxLength = 64
	if len(s) > maxLength {
		return false
	}

	scraps := 0
	for i := 0; i < len(s); {
		end := chunkEnd(s, i)
		chunk := s[i:end]
		i = end

		switch {
		case !isAlphanumeric(chunk[0]):
			continue
		case len(chunk) > maxWordLength, isDigit(chunk[0]) && len(chunk) > maxStatusLength:
			return false
		case len(chunk) < 3, !hasVowel(chunk):
			scraps++
		}
	}
	return scraps <= maxScraps
}

// chunkEnd returns the end of the number, word or CamelCase part that starts at i.
func chunkEnd(s string, i int) int {
	switch {
	case isDigit(s[i]):
		return skipWhile(s, i, isDigit)
	case !isLetter(s[i]):
		return i + 1
	case isUpper(s[i]) && isUpper(byteAt(s, i+1)):
		return skipWhile(s, i, isUpper)
	default:
		return skipWhile(s, i+1, isLower)
	}
}

func isUUID(s string) bool {
	isUUIDByte := func(b byte) bool { return isDigit(b) || isAnyOf(b, "abcdefABCDEF-") }
	return len(s) == uuidLength && s[8] == '-' && s[13] == '-' && skipWhile(s, 0, isUUIDByte) == uuidLength
}
