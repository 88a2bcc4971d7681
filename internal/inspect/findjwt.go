package inspect

import (
	"strings"

	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

const dotsInJWT = 2

// jwtOpening captures the Base64 of an opening brace and then a quote, a space or a line break.
var jwtOpening = lazyRegexp(`(?:^|[^\w-])((?:eyJ|eyA|ewo|ew0)[\w-])`)

// findJWT returns the first JWT in s, joined up again if it was wrapped, and whether another follows.
func findJWT(s string) (raw string, anotherFollows bool) {
	match := jwtOpening().FindStringSubmatchIndex(s)
	if match == nil {
		return "", false
	}
	start := match[2]
	span, rest := cutAfterTokenCharacters(stripLogPrefix(s, start))

	raw, anotherInSpan := joinJWT(span)
	return raw, anotherInSpan || jwtOpening().MatchString(rest)
}

// cutAfterTokenCharacters cuts s at the first character that no wrapped token could hold.
func cutAfterTokenCharacters(s string) (span, rest string) {
	end := strings.IndexFunc(s, func(r rune) bool {
		return !text.IsBlank(r) && !text.IsAlphanumericOr(string(r), `._-=+/\`)
	})
	if end < 0 {
		return s, ""
	}
	return s[:end], s[end:]
}

// joinJWT joins as many of span's words as make a whole token. A line break inside a token
// is a wrap. A space may be one, or may start a remark.
func joinJWT(span string) (raw string, anotherFollows bool) {
	words, anotherFollows := wordsOfFirstJWT(span)
	acrossLines := trimTokenEnd(joinWords(untilFirstSpace(words)))
	acrossSpaces := trimTokenEnd(joinWords(words))
	firstWord := trimTokenEnd(strings.FieldsFunc(span, text.IsBlank)[0])

	for _, candidate := range []string{acrossLines, acrossSpaces, firstWord} {
		jwt := token.Decode(candidate)
		if jwt.Form != token.Opaque && jwt.Damage == "" {
			return candidate, anotherFollows
		}
	}
	return acrossLines, anotherFollows
}

// word is a run of characters that may be a piece of a wrapped token.
type word struct {
	text       string
	startsLine bool
}

// wordsOfFirstJWT splits span into words, and stops at one that starts a second JWT.
func wordsOfFirstJWT(span string) (words []word, anotherFollows bool) {
	dots := 0
	for line := range strings.SplitSeq(span, "\n") {
		line = strings.TrimRight(line, `\ `) // A shell's line continuation.
		for i, field := range strings.FieldsFunc(line, text.IsBlank) {
			startsJWT := strings.HasPrefix(field, "eyJ") && strings.Contains(field, ".")
			if startsJWT && dots >= dotsInJWT {
				return words, true
			}
			dots += strings.Count(field, ".")
			words = append(words, word{text: field, startsLine: i == 0})
		}
	}
	return words, false
}

func untilFirstSpace(words []word) []word {
	for i, w := range words {
		if !w.startsLine {
			return words[:i]
		}
	}
	return words
}

func joinWords(words []word) string {
	var joined strings.Builder
	for _, w := range words {
		joined.WriteString(w.text)
	}
	return joined.String()
}

// trimTokenEnd removes backslashes, and dots that are a full stop or mark where someone shortened the token.
func trimTokenEnd(raw string) string {
	if strings.Count(raw, ".") > dotsInJWT || strings.HasSuffix(raw, "..") {
		raw = strings.TrimRight(raw, ".")
	}
	return strings.TrimRight(raw, `\`)
}
