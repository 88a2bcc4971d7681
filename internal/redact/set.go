package redact

import (
	"strings"
	"sync"

	"planday-connect/internal/text"
)

// maxBacklog is in bytes. It has room for all that a sign-in sends and receives.
const maxBacklog = 64 << 10

// Set remembers the secrets of one run, so that they are hidden even under a safe name.
// The zero value is ready to use.
type Set struct {
	mu sync.Mutex

	// Call catchUp before reading these, since they lack what is in the backlog.
	known knownSecrets
	safe  map[string]bool // What came under a safe name, such as a key ID that a message then quotes.

	// Most runs never have a text to hide secrets in, so what Add and Learn are given waits until one does.
	backlog     []pending
	backlogSize int
}

type pending struct {
	text     string
	isSecret bool // It came from Add. Otherwise it is for learn.
}

// Add remembers each secret.
func (s *Set) Add(secrets ...string) {
	for _, secret := range secrets {
		s.postpone(pending{text: secret, isSecret: true})
	}
}

// Learn remembers the values in a header, an address or a body that have a secret's name or a safe one.
func (s *Set) Learn(raw string) {
	s.postpone(pending{text: raw})
}

// learn does the work of Learn. The caller holds the lock.
func (s *Set) learn(raw string) {
	found := scanLayers("", layers(raw))
	for _, secret := range found.secrets {
		s.known.add(secret)
	}

	if s.safe == nil {
		s.safe = map[string]bool{}
	}
	for _, w := range found.safe {
		if len(s.safe) < maxEntries {
			s.safe[strings.Clone(w.text)] = true
		}
	}
}

func (s *Set) postpone(given pending) {
	if given.text == "" {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.backlog = append(s.backlog, given)
	s.backlogSize += len(given.text)
	if s.backlogSize > maxBacklog {
		s.catchUp()
	}
}

// catchUp works off the backlog. The caller holds the lock.
func (s *Set) catchUp() {
	for _, given := range s.backlog {
		if given.isSecret {
			s.known.add(given.text)
		} else {
			s.learn(given.text)
		}
	}
	s.backlog = nil
	s.backlogSize = 0
}

// Text hides the secrets in text, and whatever may be one. Call it before text is cut short or quoted.
// It remembers nothing.
func (s *Set) Text(text string) string {
	return s.Value("", text)
}

// Value is Text for the value of a field, a claim or a header with this name.
func (s *Set) Value(name, value string) string {
	if IsSecret(name, value) {
		return Hidden
	}
	s.mu.Lock()
	defer s.mu.Unlock()

	s.catchUp()
	spans, doubtful := s.find(name, value)
	for _, w := range doubtful {
		if !s.safe[w.text] {
			spans = append(spans, w.place)
		}
	}
	return hide(value, spans)
}

// find returns where value holds secrets, and where it holds what may be one. The caller holds the lock.
func (s *Set) find(name, value string) (secrets []span, doubtful []finding) {
	all := layers(value)
	found := scanLayers(name, all)
	secrets = found.named

	var repeats knownSecrets
	for _, secret := range found.secrets {
		repeats.add(secret)
	}
	for _, l := range all {
		secrets = append(secrets, s.known.find(l)...)
		secrets = append(secrets, repeats.find(l)...)
	}

	// A state is often Base64, in which an app may have put anything.
	for _, w := range found.safe {
		decoded, _ := text.DecodeBase64(w.text) // It is empty unless it is text.
		if inner, _ := s.find("state", decoded); len(inner) > 0 {
			secrets = append(secrets, w.place)
		}
	}
	return secrets, found.doubtful
}
