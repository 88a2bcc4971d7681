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
	learnLayers(raw, 0, s.known.add)
}

// LearnFromCode is Learn for a script, in which what follows a secret's name is nearly always more code.
func (s *Set) LearnFromCode(raw string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	learnLayers(raw, 0, func(secret string) {
		isLiteral := isRandom(secret) || strings.ContainsAny(secret, "0123456789")
		if isLiteral && !strings.ContainsAny(secret, "(){}[];,|") {
			s.known.add(secret)
		}
	})
}

// learnLayers calls add for each secret in raw, however it is encoded. Depth counts the rounds of Base64.
func learnLayers(raw string, depth int, add func(secret string)) {
	all := layers(raw)
	for _, l := range all {
		learn(l.text, add)
	}
	for _, word := range encodedWords(all, depth) {
		learnLayers(word.decoded, depth+1, add)
	}
}

// Text hides the remembered secrets in text, and anything named or shaped like one.
// Call it before text is cut short or quoted. It remembers nothing.
func (s *Set) Text(text string) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return hide(text, s.find(text, 0))
}

// find returns where the secrets in text are. Base64 that holds one counts as one.
func (s *Set) find(text string, depth int) []span {
	all := layers(text)

	var inText index
	var spans []span
	for _, l := range all {
		for _, found := range learn(l.text, inText.add) {
			spans = append(spans, l.raw(found))
		}
	}
	for _, word := range encodedWords(all, depth) {
		if len(s.find(word.decoded, depth+1)) > 0 {
			spans = append(spans, word.span)
		}
	}

	for _, l := range all {
		spans = append(spans, s.known.find(l)...)
		spans = append(spans, inText.find(l)...)
	}
	return spans
}

// learn calls add for the secrets in text and those in their claims, and returns where they are.
func learn(text string, add func(secret string)) []span {
	found := scan(text)
	for _, secret := range found.values {
		add(secret)
		for _, inner := range secretsInClaims(secret) {
			add(inner)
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
