// Package redact removes tokens, codes and verifiers from text that is about to be shown.
package redact

import (
	"fmt"
	"regexp"
	"strings"
	"sync"
)

// Hidden stands where a secret was.
const Hidden = "[hidden]"

// secretNames matches the parameters and fields whose values are secret, with or without
// the underscore. IsSecretName must know each of them.
const secretNames = `access_?token|refresh_?token|id_?token(?:_hint)?|token|code_?verifier|client_?secret|password`

// IsSecretName reports whether a parameter, field or header of this name holds a secret.
// Every request asks this, so it does without the patterns, which are slow to compile.
func IsSecretName(name string) bool {
	switch strings.ReplaceAll(strings.ToLower(name), "_", "") {
	case "accesstoken", "refreshtoken", "idtoken", "idtokenhint", "token",
		"code", "codeverifier", "clientsecret", "password",
		"authorization", "proxy-authorization", "cookie", "set-cookie":
		return true
	default:
		return false
	}
}

// Placeholder describes a secret without giving any of it away.
func Placeholder(secret string) string {
	return fmt.Sprintf("[hidden, %d characters]", len(secret))
}

// secretPatterns match secrets. All but jwt capture the label before the secret, which is kept.
type secretPatterns struct {
	jsonField *regexp.Regexp
	parameter *regexp.Regexp
	bearer    *regexp.Regexp
	jwt       *regexp.Regexp
}

var compilePatterns = sync.OnceValue(func() secretPatterns {
	return secretPatterns{
		jsonField: regexp.MustCompile(`(?i)("(?:` + secretNames + `)"\s*:\s*")(?:[^"\\]|\\.)+`),
		parameter: regexp.MustCompile(`(?i)((?:^|[^a-z0-9])(?:` + secretNames + `|code)=)[^&\s"'<]+`),
		bearer:    regexp.MustCompile(`(?i)(\bBearer\s+)[\w.~+/-]{16,}=*`),
		jwt:       regexp.MustCompile(`eyJ[\w-]{8,}(?:\.[\w-]*){0,4}`),
	}
})

// Text redacts anything in text that is named or shaped like a secret.
func Text(text string) string {
	if !mayMatchPatterns(text) {
		return text
	}
	const labelThenHidden = "${1}" + Hidden
	patterns := compilePatterns()
	text = patterns.jsonField.ReplaceAllString(text, labelThenHidden)
	text = patterns.parameter.ReplaceAllString(text, labelThenHidden)
	text = patterns.bearer.ReplaceAllString(text, labelThenHidden)
	return patterns.jwt.ReplaceAllLiteralString(text, Hidden)
}

// mayMatchPatterns is false for most text, and then the patterns need not be compiled.
func mayMatchPatterns(text string) bool {
	lower := strings.ToLower(text)
	mayHoldJSONField := strings.Contains(lower, `"`) && strings.Contains(lower, ":")
	return mayHoldJSONField ||
		strings.Contains(lower, "=") ||
		strings.Contains(lower, "bearer") ||
		strings.Contains(lower, "eyj")
}
