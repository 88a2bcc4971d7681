package redact

import (
	"cmp"
	"encoding/json"
	"html"
	"maps"
	"net/url"
	"slices"
	"strings"
	"sync"
)

// minSecretLength is the least length of a secret that is redacted by value. Replacing
// anything shorter would shred ordinary words; such a value is still redacted by its name.
const minSecretLength = 6

// Set remembers the secrets of one run, so that they are redacted even where a
// server echoes them under no recognisable name. The zero value is ready to use.
type Set struct {
	mu       sync.Mutex
	known    map[string]bool   // Every encoding of every secret.
	replacer *strings.Replacer // Nil when known has changed.
}

// Add remembers each secret, in every encoding it is likely to come back in.
func (s *Set) Add(secrets ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()

	if s.known == nil {
		s.known = map[string]bool{}
	}
	for _, secret := range secrets {
		if len(secret) < minSecretLength || s.known[secret] {
			continue
		}
		for _, encoded := range encodings(secret) {
			s.known[encoded] = true
		}
		s.replacer = nil
	}
}

// Text redacts the remembered secrets in text, and anything named or shaped like one.
func (s *Set) Text(text string) string {
	s.mu.Lock()
	defer s.mu.Unlock()

	if s.replacer == nil {
		s.replacer = newReplacer(s.known)
	}
	return Text(s.replacer.Replace(text))
}

func encodings(secret string) []string {
	quoted, _ := json.Marshal(secret) // A string always marshals.
	inJSON := string(quoted[1 : len(quoted)-1])
	return []string{
		secret,
		url.QueryEscape(secret),
		url.PathEscape(secret),
		html.EscapeString(secret),
		inJSON,
		// Some JSON encoders escape more than Go's does.
		strings.ReplaceAll(inJSON, "/", `\/`),
		strings.ReplaceAll(inJSON, "+", `\u002B`),
	}
}

func newReplacer(secrets map[string]bool) *strings.Replacer {
	// Longest first, or a secret that starts with another would be left in pieces.
	longestFirst := func(a, b string) int { return cmp.Compare(len(b), len(a)) }

	var pairs []string
	for _, secret := range slices.SortedFunc(maps.Keys(secrets), longestFirst) {
		pairs = append(pairs, secret, Hidden)
	}
	return strings.NewReplacer(pairs...)
}
