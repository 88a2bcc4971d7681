package redact

import (
	"encoding/base64"
	"strings"
	"sync"
)

// Set remembers the secrets of one run, so that they are hidden even where they turn up
// under no recognisable name. The zero value is ready to use.
type Set struct {
	mu    sync.Mutex
	known index
}

// Add remembers each secret.
func (s *Set) Add(secrets ...string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, secret := range secrets {
		s.known.add(secret)
	}
}

// Learn remembers the secrets in raw text. Call it before the text is joined, unwrapped or parsed,
// which can part a secret from its name. It needs several times the text's size in memory,
// so give it a very large input in pieces that overlap by a few lines.
func (s *Set) Learn(raw string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, l := range layers(raw) {
		learn(&s.known, l.text)
	}
}

// Text hides the remembered secrets in text, and anything named or shaped like one.
// Call it before text is cut short or quoted. It remembers nothing.
func (s *Set) Text(text string) string {
	all := layers(text)

	var inText index
	var spans []span
	for _, l := range all {
		for _, found := range learn(&inText, l.text) {
			spans = append(spans, l.raw(found))
		}
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	for _, l := range all {
		spans = append(spans, s.known.find(l)...)
		spans = append(spans, inText.find(l)...)
	}
	return hide(text, spans)
}

// learn adds the secrets in text to known, with those that they hold in Base64, and returns where they are.
func learn(known *index, text string) []span {
	found := scan(text)
	for _, secret := range found.values {
		known.add(secret)
		for _, inner := range secretsInClaims(secret) {
			known.add(inner)
		}
	}
	return found.spans
}

func secretsInClaims(jwt string) []string {
	if !strings.HasPrefix(jwt, jwtOpening) {
		return nil
	}
	var secrets []string
	for part := range strings.SplitSeq(jwt, ".") {
		if strings.HasPrefix(part, jwtOpening) {
			claims, _ := base64.RawURLEncoding.DecodeString(part) // What precedes a cut still counts.
			secrets = append(secrets, scan(string(claims)).values...)
		}
	}
	return secrets
}
