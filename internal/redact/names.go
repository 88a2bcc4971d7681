package redact

import (
	"slices"
	"strings"
)

const maxNameLength = 100

// keywords make a name a secret's wherever they stand in it, unless what follows only describes the secret.
var keywords = []string{
	"token", "secret", "password", "passwd", "pwd", "passphrase", "apikey", "privatekey", "accesskey",
	"subscriptionkey", "verifier", "cookie", "credential",
}

// endings make a name a secret's only at its end.
var endings = []string{
	"authorization", "authorizationcode", "authcode", "accesscode", "devicecode", "passcode", "assertion", "jwt",
	"jsessionid", "phpsessid",
}

// descriptions end the names of facts about a secret, such as token_type and refresh_token_expires_in.
var descriptions = []string{
	"type", "types", "typehint", "endpoint", "url", "uri", "path", "file", "name", "format", "use", "usage",
	"supported", "required", "enabled", "alg", "enc", "method", "methods", "policy", "source", "storage",
	"expires", "expiresin", "expiresat", "expireson", "expiry", "expiration", "exp", "issuedat", "createdat",
	"updatedat", "changedat", "lifetime", "ttl", "time", "date", "utc", "seconds", "minutes", "version",
	"length", "size", "count", "limit", "remaining", "status", "error", "scope", "scopes", "issuer", "audience",
	"ary", "aries", "izer", // Secretary and tokenizer.
}

// IsSecretName reports whether a parameter, field or header of this name holds a secret, however
// the name is spelled. A plain "code" counts; IsSecret can tell an error's code from OAuth's.
func IsSecretName(name string) bool {
	if !hasStem(name) {
		return false
	}
	name = compact(name)
	if name == "code" || hasAnySuffix(name, endings) {
		return true
	}
	rest, found := afterLastKeyword(name)
	if !found {
		return false
	}
	saysWhereFrom := strings.HasPrefix(rest, "from") || strings.HasPrefix(rest, "in")
	return saysWhereFrom || !hasAnySuffix(rest, descriptions)
}

// IsSecret reports whether a field of a document is a secret, by its name and its value.
func IsSecret(name, value string) bool {
	if compact(name) == "code" {
		return value != "" && !isReadable(value)
	}
	return IsSecretName(name) && !isLiteral(value)
}

// endsInKeyword is a stricter IsSecretName, for a name that was put together from two words.
func endsInKeyword(name string) bool {
	if !hasStem(name) {
		return false
	}
	name = compact(name)
	return name == "code" || hasAnySuffix(name, keywords) || hasAnySuffix(name, endings)
}

// stems are the first three letters of each keyword and ending, by the first.
var stems = func() (byFirst [256][][3]byte) {
	for _, word := range slices.Concat(keywords, endings, []string{"code"}) {
		byFirst[word[0]] = append(byFirst[word[0]], [3]byte([]byte(word)))
	}
	return byFirst
}()

// hasStem is a quick test that nearly every word of a log fails, and that no secret's name does.
func hasStem(name string) bool {
	var last [3]byte
	for i := range len(name) {
		b := name[i]
		if isUpper(b) {
			b += 'a' - 'A'
		}
		if !isLower(b) {
			continue
		}
		last = [3]byte{last[1], last[2], b}
		if slices.Contains(stems[last[0]], last) {
			return true
		}
	}
	return false
}

// isPasswordName reports whether a person may have chosen the secret, which can then be ordinary words.
func isPasswordName(name string) bool {
	name = compact(name)
	return strings.Contains(name, "pass") || strings.Contains(name, "pwd")
}

func afterLastKeyword(name string) (rest string, found bool) {
	end := -1
	for _, keyword := range keywords {
		if i := strings.LastIndex(name, keyword); i >= 0 {
			end = max(end, i+len(keyword))
		}
	}
	if end < 0 {
		return "", false
	}
	return name[end:], true
}

// compact leaves the lower-case letters and digits of a name, so that its spellings compare equal.
func compact(name string) string {
	return strings.Map(func(r rune) rune {
		if r >= 'A' && r <= 'Z' {
			return r - 'A' + 'a'
		}
		if r > 'z' || !isAlphanumeric(byte(r)) {
			return -1
		}
		return r
	}, name)
}

func hasAnySuffix(s string, suffixes []string) bool {
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(s, suffix) })
}
