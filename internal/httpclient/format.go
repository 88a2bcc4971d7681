package httpclient

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"planday-connect/internal/protocol"
	"planday-connect/internal/text"
)

// maxBodyShown is how many characters of a body are shown.
const maxBodyShown = 4000

// Outcome is the status and timing of an entry.
func (e Entry) Outcome() string {
	status := "no reply"
	if e.Err == nil {
		status = StatusLine(e.Reply.Status)
	}
	return fmt.Sprintf("%s in %d ms", status, e.Took.Milliseconds())
}

// Format writes an entry out in full, with its secrets redacted unless reveal is set.
func (t *Trace) Format(e Entry, reveal bool) string {
	var out strings.Builder
	out.WriteString(t.FormatRequest(e.Request, reveal))
	if e.Request.Step.IsBrowsers() {
		fmt.Fprintf(&out, "* %s\n", browserNote(e))
		return out.String()
	}
	for _, line := range t.replyLines(e, reveal) {
		fmt.Fprintf(&out, "< %s\n", line)
	}
	return out.String()
}

func browserNote(e Entry) string {
	switch {
	case e.Request.Step == protocol.Authorize:
		return "The browser is to send this, so its reply is not seen from here."
	case e.Purpose == Pasted:
		return "The browser's answer, as it was pasted."
	default:
		return "The browser brought this answer."
	}
}

// FormatRequest is Format for a request that has not been sent.
func (t *Trace) FormatRequest(req Request, reveal bool) string {
	lines := []string{t.safeLine(req.Method+" "+req.URL, reveal)}
	lines = append(lines, t.headerLines(req.Header, reveal)...)
	lines = append(lines, t.bodyLines(req.Body, reveal)...)
	return "> " + strings.Join(lines, "\n> ") + "\n"
}

func (t *Trace) replyLines(e Entry, reveal bool) []string {
	lines := []string{t.safeLine(e.Outcome(), reveal)}
	lines = append(lines, t.headerLines(e.Reply.Header, reveal)...)
	lines = append(lines, t.bodyLines(e.Reply.Body, reveal)...)
	switch {
	case e.Err != nil:
		lines = append(lines, t.safeLine(e.Err.Error(), reveal))
	case e.Request.Data:
		lines = append(lines, "(API data is not recorded)")
	}
	return lines
}

func (t *Trace) headerLines(header http.Header, reveal bool) []string {
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(header)) {
		lines = append(lines, t.headerLine(name, header[name], reveal))
	}
	return lines
}

func (t *Trace) headerLine(name string, values []string, reveal bool) string {
	return t.safeLine(name, reveal) + ": " + t.safeValue(name, strings.Join(values, ", "), reveal)
}

func (t *Trace) bodyLines(body []byte, reveal bool) []string {
	// Redact first: a secret that the cut runs through would no longer be recognised.
	shown := t.redactUnlessRevealed(string(body), reveal)
	shown = text.Truncate(shown, maxBodyShown)

	var lines []string
	for line := range strings.Lines(text.SafeLines(shown)) {
		lines = append(lines, strings.TrimSuffix(line, "\n"))
	}
	return lines
}
