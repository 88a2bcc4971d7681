package redact

import (
	"slices"
	"strings"
)

// keywords mark a name as secret wherever they occur in it, unless one of descriptions follows.
var keywords = []string{
	"token", "secret", "password", "passwd", "pwd", "passphrase", "apikey", "privatekey", "accesskey",
	"subscriptionkey", "verifier", "cookie", "credential",
}

// endings mark a name as secret only if it ends with them.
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

// safeWords end the names of values that may look random and are no secrets. A name whose values
// are words, numbers or dates needs no entry.
var safeWords = []string{
	"state", "nonce", "challenge", "scope", "scopes", "scp", "iss", "issuer", "sub", "aud", "audience", "azp",
	"sid", "jti", "kid", "x5t", "x5c", "s256", "jkt", "alg", "enc", "hash", "thumbprint", "fingerprint", "etag",
	"id", "ids", "guid", "uuid", "identifier", "clientid", "appid", "oid", "tid", "tenant", "portal", "by",
	"url", "uri", "uris", "endpoint", "path", "host", "location", "email", "username", "number", "iban", "version",
	"traceparent", "ray", "ref", "policy", "supported",
}

// IsSecretName reports whether a parameter, field or header of this name holds a secret, however
// the name is spelled. A plain "code" counts; IsSecret can tell an error's code from OAuth's.
func IsSecretName(name string) bool {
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
		return value != "" && !isIdentifierLike(value)
	}
	return IsSecretName(name) && !isLiteral(value)
}

// isSafeName reports whether a value of this name is always shown. A session ID is not, as it is a credential.
func isSafeName(name string) bool {
	isSessionID := strings.HasSuffix(compact(name), "sessionid")
	return isOneOf(lastWord(name), safeWords) && !isSessionID && !IsSecretName(name)
}

// lastWord returns the Id of client_Id, X-Client-Id and clientId.
func lastWord(name string) string {
	for i := len(name) - 1; i > 0; i-- {
		startsCamelCaseWord := isUpper(name[i]) && isLower(name[i-1])
		if startsCamelCaseWord || !isAlphanumeric(name[i-1]) {
			return name[i:]
		}
	}
	return name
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
