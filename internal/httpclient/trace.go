package httpclient

import (
	"net/http"
	"slices"
	"sync"
	"time"

	"planday-connect/internal/ordered"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

// maxEntries bounds a trace, so that paging through an API takes constant memory.
const maxEntries = 100

// Entry is one request and what came of it.
type Entry struct {
	Request Request
	Reply   Reply
	Took    time.Duration
	Err     error
}

// Trace keeps the latest requests and the secrets seen in them.
type Trace struct {
	Secrets redact.Set
	OnEntry func(Entry) // Called after each request, one call at a time.

	mu      sync.Mutex
	entries []Entry
}

func (t *Trace) record(e Entry) {
	t.rememberSecrets(e)
	if e.Request.Data {
		e.Request.Body = nil
		e.Reply.Body = nil
	}

	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.entries) == maxEntries {
		t.entries = slices.Delete(t.entries, 0, 1)
	}
	t.entries = append(t.entries, e)
	if t.OnEntry != nil {
		t.OnEntry(e)
	}
}

func (t *Trace) rememberSecrets(e Entry) {
	t.Secrets.Learn(e.Request.URL)
	for _, header := range []http.Header{e.Request.Header, e.Reply.Header} {
		for name, values := range header {
			for _, value := range values {
				t.Secrets.Learn(name + ": " + value)
			}
		}
	}

	if e.Request.Data {
		if !e.Reply.OK() { // An error may quote what it was sent.
			t.Secrets.Learn(string(e.Request.Body[:min(len(e.Request.Body), text.MaxSize)]))
		}
		return
	}
	t.Secrets.Learn(string(e.Reply.Body))
	for _, field := range ordered.ParseForm(string(e.Request.Body)) {
		if redact.IsSecretName(field.Name) {
			t.Secrets.Add(field.Text())
		}
	}
}

// Entries returns the recorded requests, oldest first.
func (t *Trace) Entries() []Entry {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.Clone(t.entries)
}

// redactUnlessRevealed returns s without its secrets, or as it is if reveal is set.
func (t *Trace) redactUnlessRevealed(s string, reveal bool) string {
	if reveal {
		return s
	}
	return t.Secrets.Text(s)
}

// safeLine is redactUnlessRevealed for one line on a terminal.
func (t *Trace) safeLine(s string, reveal bool) string {
	return text.Safe(t.redactUnlessRevealed(s, reveal))
}

// safeValue is safeLine for the value of a header or a form's field.
func (t *Trace) safeValue(name, value string, reveal bool) string {
	switch {
	case reveal:
		return text.Safe(value)
	case redact.IsSecretName(name):
		return redact.Hidden
	default:
		return text.Safe(t.Secrets.Value(name, value))
	}
}
