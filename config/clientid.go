package config

import (
	"strings"
	"unicode/utf8"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

const copyAppIDHint = "copy it from " + planday.AccessPage + " in Planday"

// ParseClientID reads an App ID as people copy it. Only Planday's must be a UUID.
// A wrong value is never repeated in the error, since it may be the Token from the same page.
func ParseClientID(raw, issuer string) (string, error) {
	id := text.JoinWrapped(raw)
	if id == "" {
		return "", diagnose.Usagef("an App ID is needed").WithHint(copyAppIDHint)
	}
	if uuid := cleanUUID(id); planday.IsAppID(uuid) {
		return uuid, nil
	}
	if issuer != planday.Issuer && text.IsVisibleASCII(text.Trim(raw)) {
		return id, nil
	}

	if looksLikeToken(id) {
		return "", diagnose.Usagef("that looks like the Token, not the App ID").
			WithHint("the App ID is the UUID beside it on the API Access page")
	}
	length := text.Count(utf8.RuneCountInString(id), "character")
	return "", diagnose.Usagef("an App ID is a UUID of 8-4-4-4-12 hex digits, and this is not (%s)", length).
		WithHint(copyAppIDHint)
}

// cleanUUID undoes what copying does to a UUID.
func cleanUUID(s string) string {
	// Word processors and mail programs turn hyphens into dashes.
	for _, dash := range []string{"\u2010", "\u2011", "\u2013", "\u2014", "\u2212"} {
		s = strings.ReplaceAll(s, dash, "-")
	}

	// A label may have been copied along, or the punctuation of source code.
	labelEnd := strings.LastIndexAny(s, ":=") + 1
	s = text.Trim(s[labelEnd:])
	return text.Trim(strings.Trim(s, "{},;"))
}

// looksLikeToken tells the Token from a UUID that was mistyped or has lost its hyphens.
func looksLikeToken(s string) bool {
	const (
		minTokenLength  = 20
		uuidDigits      = 32
		maxTokenHyphens = 2
	)
	mayBeUUID := len(s) == uuidDigits || strings.Count(s, "-") > maxTokenHyphens
	return !mayBeUUID && len(s) >= minTokenLength && text.IsAlphanumericOr(s, "_-")
}
