// Package redact hides tokens, codes and verifiers in text that is about to be shown.
package redact

import (
	"cmp"
	"encoding/json"
	"fmt"
	"html"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// Hidden stands where a secret was.
const Hidden = "[hidden]"

// shortest is the least length of a secret that is hidden by value. Replacing
// anything shorter would shred ordinary words; such a value is still hidden by its name.
const shortest = 6

// names are the parameters and fields whose values are secret, in any letter case,
// with or without the underscore. Name must know each of them.
const names = `access_?token|refresh_?token|id_?token(?:_hint)?|token|code_?verifier|client_?secret|password`

// IsSecretName reports whether a parameter, field or header of this name holds a secret.
// Every request asks this, so it does without the patterns, which are slow to compile.
func IsSecretName(name string) bool {
	switch strings.ReplaceAll(strings.ToLower(name), "_", "") {
	case "accesstoken", "refreshtoken", "idtoken", "idtokenhint", "token", "codeverifier", "clientsecret", "password",
		"code", "authorization", "proxy-authorization", "cookie", "set-cookie":
		return true
	}
	return false
}

// Placeholder describes a secret without giving any of it away.
func Placeholder(secret string) string {
	return fmt.Sprintf("[hidden, %d characters]", len(secret))
}

type shapes struct{ field, parameter, bearer, jwt *regexp.Regexp }

var patterns = sync.OnceValue(func() shapes {
	return shapes{
		field:     regexp.MustCompile(`(?i)("(?:` + names + `)"\s*:\s*")(?:[^"\\]|\\.)+`),
		parameter: regexp.MustCompile(`(?i)((?:^|[^a-z0-9])(?:` + names + `|code)=)[^&\s"'<]+`),
		bearer:    regexp.MustCompile(`(?i)(\bBearer\s+)[\w.~+/-]{16,}=*`),
		jwt:       regexp.MustCompile(`eyJ[\w-]{8,}(?:\.[\w-]*){0,4}`),
	}
})

// Set remembers the secrets of one run, so that they are hidden even where a
// server echoes them under no recognisable name. The zero value is ready to use.
type Set struct {
	mu    sync.Mutex
	forms map[string]bool
	hider *strings.Replacer // Nil when forms has changed.
}

// Add remembers each secret, in every encoding it is likely to come back in.
func (s *Set) Add(secrets ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, secret := range secrets {
		if len(secret) < shortest || s.forms[secret] {
			continue
		}
		if s.hider = nil; s.forms == nil {
			s.forms = map[string]bool{}
		}
		quoted, _ := json.Marshal(secret) // A string always marshals.
		inJSON := string(quoted[1 : len(quoted)-1])
		for _, form := range []string{
			secret, url.QueryEscape(secret), url.PathEscape(secret), html.EscapeString(secret),
			inJSON, strings.ReplaceAll(inJSON, "/", `\/`), strings.ReplaceAll(inJSON, "+", `\u002B`),
		} {
			s.forms[form] = true
		}
	}
}

// Text hides the remembered secrets in text, and anything named or shaped like one.
func (s *Set) Text(text string) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.hider == nil {
		var pairs []string
		// Longest first, or a secret that starts with another would be left in pieces.
		for _, form := range slices.SortedFunc(maps.Keys(s.forms), func(a, b string) int { return cmp.Compare(len(b), len(a)) }) {
			pairs = append(pairs, form, Hidden)
		}
		s.hider = strings.NewReplacer(pairs...)
	}
	return Text(s.hider.Replace(text))
}

// Text hides anything in text that is named or shaped like a secret.
func Text(text string) string {
	// Most text cannot match any pattern, and then they need not be compiled.
	has := func(part string) bool { return strings.Contains(strings.ToLower(text), part) }
	if !has("=") && !has("eyj") && !has("bearer") && (!has(`"`) || !has(":")) {
		return text
	}
	p := patterns()
	for _, named := range []*regexp.Regexp{p.field, p.parameter, p.bearer} {
		text = named.ReplaceAllString(text, "${1}"+Hidden)
	}
	return p.jwt.ReplaceAllLiteralString(text, Hidden)
}
