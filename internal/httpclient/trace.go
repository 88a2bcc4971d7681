package httpclient

import (
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

const (
	traceLength = 100  // Entries kept, so that paging through an API takes constant memory.
	bodyShown   = 4000 // Characters of a body that are shown.
)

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
	if bearer, ok := strings.CutPrefix(e.Request.Header.Get("Authorization"), "Bearer "); ok {
		t.Secrets.Add(bearer)
	}
	if e.Request.Data {
		e.Request.Body, e.Reply.Body = nil, nil
	}
	t.learn(token.ParseForm(string(e.Request.Body)))
	fields, _ := token.ParseReply(string(e.Reply.Body)) // Whatever parsed may hold secrets.
	t.learn(fields)

	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.entries) == traceLength {
		t.entries = slices.Delete(t.entries, 0, 1)
	}
	t.entries = append(t.entries, e)
	if t.OnEntry != nil {
		t.OnEntry(e)
	}
}

// learn remembers the secret values among fields.
func (t *Trace) learn(fields token.Object) {
	for _, field := range fields {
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

// Outcome is the status and timing of an entry.
func (e Entry) Outcome() string {
	status := "no reply"
	if e.Err == nil {
		status = StatusLine(e.Reply.Status)
	}
	return fmt.Sprintf("%s in %d ms", status, e.Took.Milliseconds())
}

func (t *Trace) hider(reveal bool) func(string) string {
	if reveal {
		return func(s string) string { return s }
	}
	return t.Secrets.Text
}

// Format writes an entry out in full, with its secrets hidden unless reveal is set.
func (t *Trace) Format(e Entry, reveal bool) string {
	hide := t.hider(reveal)
	var out strings.Builder
	message := func(mark, first string, header http.Header, body []byte) {
		fmt.Fprintf(&out, "%s %s\n", mark, text.Safe(hide(first)))
		for _, name := range slices.Sorted(maps.Keys(header)) {
			value := strings.Join(header[name], ", ")
			if redact.IsSecretName(name) && !reveal {
				value = redact.Hidden
			}
			fmt.Fprintf(&out, "%s %s\n", mark, text.Safe(hide(name+": "+value)))
		}
		for line := range strings.Lines(text.SafeLines(text.Truncate(hide(string(body)), bodyShown))) {
			fmt.Fprintf(&out, "%s %s\n", mark, strings.TrimSuffix(line, "\n"))
		}
	}
	message(">", e.Request.Method+" "+e.Request.URL, e.Request.Header, e.Request.Body)
	message("<", e.Outcome(), e.Reply.Header, e.Reply.Body)
	switch {
	case e.Err != nil:
		fmt.Fprintf(&out, "< %s\n", text.Safe(hide(e.Err.Error())))
	case e.Request.Data:
		out.WriteString("< (API data is not recorded)\n")
	}
	return out.String()
}

// Curl writes an entry's request as a shell command. Unless reveal is set, each
// secret is read from an environment variable named after it.
func (t *Trace) Curl(e Entry, reveal bool) string {
	hide := t.hider(reveal)
	word := func(s string) string { return text.ShellQuote(text.Safe(hide(s))) }
	words := []string{"curl", "-i"}
	if e.Request.Method != http.MethodGet {
		words = append(words, "-X", word(e.Request.Method))
	}
	words = append(words, word(e.Request.URL))
	for _, name := range slices.Sorted(maps.Keys(e.Request.Header)) {
		if name == "Authorization" && !reveal {
			words = append(words, "-H", `"Authorization: Bearer $PLANDAY_ACCESS_TOKEN"`)
			continue
		}
		words = append(words, "-H", word(name+": "+strings.Join(e.Request.Header[name], ", ")))
	}
	for _, field := range token.ParseForm(string(e.Request.Body)) {
		value := word(url.QueryEscape(field.Name) + "=" + field.Text())
		if redact.IsSecretName(field.Name) && !reveal {
			value = fmt.Sprintf(`"%s=$PLANDAY_%s"`, field.Name, strings.ToUpper(field.Name))
		}
		words = append(words, "--data-urlencode", value)
	}
	return strings.Join(words, " ")
}
