// Package htmlpage draws the self-contained web pages of the callback and the sandbox.
package htmlpage

import (
	"bytes"
	_ "embed"
	"html/template"
	"io"
	"net/http"
	"strconv"
	"sync"
)

//go:embed page.html
var source string

var layout = sync.OnceValue(func() *template.Template { return template.Must(template.New("").Parse(source)) })

// Prepare does ahead of time the work that the first page would have to wait for.
func Prepare() { _ = layout().Execute(io.Discard, Page{}) }

// Tone picks the mark above a page's title.
type Tone string

// The tones. A page without one has no mark.
const (
	Success Tone = "good"
	Warning Tone = "odd"
	Failure Tone = "bad"
)

// Page is the content of one page. All of it is escaped.
type Page struct {
	Sandbox bool
	Tone    Tone
	Title   string
	Lead    string
	Points  []string
	Form    *Form
	Next    string
}

// Form is a list of choices and the buttons that post them.
type Form struct {
	Action  string
	Request string // Sent back in a hidden field.
	Input   string // "radio" or "checkbox".
	Name    string
	Choices []Choice
	Buttons []Button
}

// Choice is one line of a Form.
type Choice struct {
	Value, Label, Detail, Tag string
	Checked, Locked           bool
}

// Button posts its value as "decision". The first is the default.
type Button struct{ Value, Label string }

// Write sends the whole page and flushes it, so that the server may close straight after.
func (p Page) Write(w http.ResponseWriter, status int) {
	var body bytes.Buffer
	if err := layout().Execute(&body, p); err != nil {
		http.Error(w, "the page could not be drawn", http.StatusInternalServerError)
		return
	}
	h := w.Header()
	h.Set("Content-Type", "text/html; charset=utf-8")
	h.Set("Content-Length", strconv.Itoa(body.Len()))
	// The callback's address holds a code, which must reach no cache and no other site.
	h.Set("Cache-Control", "no-store")
	h.Set("Referrer-Policy", "no-referrer")
	h.Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'")
	h.Set("X-Content-Type-Options", "nosniff")
	w.WriteHeader(status)
	// A browser that has gone away needs no page.
	_, _ = w.Write(body.Bytes())
	_ = http.NewResponseController(w).Flush()
}
