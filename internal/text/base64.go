package text

import (
	"encoding/base64"
	"strings"
	"unicode/utf8"
)

// DecodeBase64 decodes either alphabet, padded or not, wrapped or cut short. It fails unless the result is text.
func DecodeBase64(s string) (decoded string, isText bool) {
	normalized := strings.Map(func(r rune) rune {
		switch r {
		case '-':
			return '+'
		case '_':
			return '/'
		case '=', ' ', '\t':
			return -1
		default:
			return r
		}
	}, s)
	data, _ := base64.RawStdEncoding.DecodeString(normalized) // What precedes a cut still counts.
	decoded = toUTF8(data)
	if !looksLikeText(decoded) {
		return "", false
	}
	return decoded, true
}

// looksLikeText allows a few bytes of a legacy code page, and no control character that text has no use for.
func looksLikeText(s string) bool {
	const bytesPerStray = 8
	strays := 0
	for _, r := range s {
		if r < ' ' && !strings.ContainsRune("\t\n\r\x1b", r) {
			return false
		}
		if r == utf8.RuneError {
			strays++
		}
	}
	return s != "" && strays*bytesPerStray <= len(s)
}
