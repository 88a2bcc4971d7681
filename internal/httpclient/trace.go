package httpclient

import (
	"context"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"planday-connect/internal/ordered"
	"planday-connect/internal/protocol"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

// maxEntries bounds a trace, so that paging through an API takes constant memory.
const maxEntries = 1000

// Entry is one request and what came of it.
type Entry struct {
	Request Request
	Purpose string // Why it was made, if its step does not say, as in "to prove the revocation".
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
	earlier []Entry
}

// Pasted is the purpose of a callback that the user copied from the browser.
const Pasted = "pasted"

type purposeKey struct{}

// WithPurpose returns a context whose requests are recorded with a purpose.
func WithPurpose(ctx context.Context, purpose string) context.Context {
	return context.WithValue(ctx, purposeKey{}, purpose)
}

func purposeOf(ctx context.Context) string {
	purpose, _ := ctx.Value(purposeKey{}).(string)
	return purpose
}

// RecordBrowser adds a request that is the browser's: the authorize request, or the callback.
func (t *Trace) RecordBrowser(step protocol.Step, address, purpose string, at time.Time) {
	t.record(Entry{
		Request: Request{Step: step, Method: http.MethodGet, URL: address},
		Purpose: purpose,
		Reply:   Reply{At: at},
	})
}

// Clear forgets the requests, but not the secrets, so that the trace is about one connection.
func (t *Trace) Clear() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.entries, t.earlier = nil, nil
}

// TurnPage is Clear for a connection that is made again. Earlier then returns what led to that.
func (t *Trace) TurnPage() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.entries, t.earlier = nil, t.entries
}

// Earlier returns the requests from before the latest TurnPage.
func (t *Trace) Earlier() []Entry {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.earlier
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

// ShownValue returns a parameter's value for a screen. A secret gives way to its length, unless reveal is set.
func (t *Trace) ShownValue(name, value string, reveal bool) string {
	if reveal || value == "" {
		return value
	}
	if accessToken, ok := strings.CutPrefix(value, "Bearer "); ok {
		return "Bearer " + redact.Placeholder(accessToken)
	}
	if redact.IsSecretName(name) {
		return redact.Placeholder(value)
	}
	return t.Secrets.Value(name, value)
}
