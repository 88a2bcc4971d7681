package redact

import (
	"slices"
	"strings"
)

const (
	maxWordLength     = 14 // Of an ordinary word.
	maxNumberLength   = 6  // Of a status or an error number.
	maxReadableLength = 64
	minRandomLength   = 16
)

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

// isRandom reports whether s could be a token, by its look alone.
func isRandom(s string) bool {
	return len(s) >= minRandomLength && !isReadable(s)
}

// isReadable reports whether s is made of words and a few short numbers, as an identifier is.
func isReadable(s string) bool {
	const maxScraps = 3 // Numbers and stray letters, of which random text is full.
	if len(s) > maxReadableLength {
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
		case len(chunk) > maxWordLength, isDigit(chunk[0]) && len(chunk) > maxNumberLength:
			return false
		case len(chunk) < 3, !strings.ContainsAny(chunk, "aeiouyAEIOUY"):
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

func isLower(b byte) bool        { return b >= 'a' && b <= 'z' }
func isUpper(b byte) bool        { return b >= 'A' && b <= 'Z' }
func isDigit(b byte) bool        { return b >= '0' && b <= '9' }
func isLetter(b byte) bool       { return isLower(b) || isUpper(b) }
func isAlphanumeric(b byte) bool { return isLetter(b) || isDigit(b) }
func isBlank(b byte) bool        { return b == ' ' || b == '\t' }
func isSpace(b byte) bool        { return isBlank(b) || b == '\n' || b == '\r' }
func isQuote(b byte) bool        { return isAnyOf(b, "\"'`") }
func isNameByte(b byte) bool     { return isAlphanumeric(b) || b == '_' || b == '-' || b == '.' }
func isTokenByte(b byte) bool    { return isNameByte(b) || isAnyOf(b, "~+/=%") }

func isAnyOf(b byte, set string) bool { return strings.IndexByte(set, b) >= 0 }

// byteAt returns s[i], or zero outside s.
func byteAt(s string, i int) byte {
	if i < 0 || i >= len(s) {
		return 0
	}
	return s[i]
}

// skipWhile returns the first index from i on whose byte does not match.
func skipWhile(s string, i int, matches func(byte) bool) int {
	for i < len(s) && matches(s[i]) {
		i++
	}
	return i
}

// window returns at most size bytes of s, from i on. Looking ahead only so far keeps the scan linear.
func window(s string, i, size int) string {
	return s[min(i, len(s)):min(i+size, len(s))]
}

func isNumber(s string) bool {
	return s != "" && len(s) <= maxNumberLength && skipWhile(s, 0, isDigit) == len(s)
}

func isUUID(s string) bool {
	const uuidLength = 36
	return len(s) == uuidLength && strings.Count(s, "-") == 4 && s[8] == '-' && s[13] == '-'
}

// mixesLettersAndDigits reports whether s is too long and too mixed to be a word, a number or a date.
func mixesLettersAndDigits(s string) bool {
	const minLength = 10
	return len(s) >= minLength && isLetter(s[0]) && strings.ContainsAny(s, "0123456789") && !strings.Contains(s, "/")
}
