// Package htmlpage draws the self-contained web pages of the callback, the phone page and the
// sandbox, and bounds the servers that a sign-in sends them from.
package htmlpage

import (
	"bytes"
	_ "embed"
	"html/template"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"sync"
)

//go:embed page.html
var pageHTML string

var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Parse(pageHTML))
})

// contentSecurityPolicy allows the page its own styles and its empty icon, and nothing else.
const contentSecurityPolicy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"

// submitScriptPolicy allows, by its hash, the one script in page.html, which submits a Post.
const submitScriptPolicy = "; script-src 'sha256-ePniVEkSivX/c7XWBGafqh8tSpiRrKiqYeqbG7N1TOE='"

// Prepare does ahead of time the work that the first page would have to wait for.
func Prepare() {
	_ = pageTemplate().Execute(io.Discard, Page{}) // Write reports any failure.
}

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
	Steps   *Steps
	Post    *Post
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
	Value   string
	Label   string
	Code    string // A technical name, small beside the label.
	Detail  string // A second line under the label.
	Tag     string // A short warning beside the label.
	Checked bool
	Locked  bool // It cannot be changed, and a browser does not post it.
}

// Button posts its value as "decision". The first is the default.
type Button struct {
	Value string
	Label string
}

// Post is a form that the browser submits as soon as the page loads.
type Post struct {
	Action string
	Fields url.Values
}

// PasteField is the name under which Steps posts its one field.
const PasteField = "address"

// Steps lead from a link that opens in a new tab to a field for the address that the tab ends on.
type Steps struct {
	Link     string
	LinkNote string // How that tab will end.
	Prompt   string // The field's label.
	Action   string
	Problem  string // Why the last paste was not used. The paste itself is never sent back.
}

// Write sends the whole page and flushes it, so that the server may close straight after.
func (p Page) Write(w http.ResponseWriter, status int) {
	var body bytes.Buffer
	if err := pageTemplate().Execute(&body, p); err != nil {
		http.Error(w, "the page could not be drawn", http.StatusInternalServerError)
		return
	}

	setHeaders(w.Header(), body.Len())
	if p.Post != nil {
		w.Header().Set("Content-Security-Policy", contentSecurityPolicy+submitScriptPolicy)
	}
	w.WriteHeader(status)
	// A browser that has gone away needs no page.
	_, _ = w.Write(body.Bytes())
	_ = http.NewResponseController(w).Flush()
}

func setHeaders(header http.Header, contentLength int) {
	header.Set("Content-Type", "text/html; charset=utf-8")
	header.Set("Content-Length", strconv.Itoa(contentLength))
	header.Set("Content-Security-Policy", contentSecurityPolicy)
	header.Set("X-Content-Type-Options", "nosniff")

	// The callback's address holds a code, which must reach no cache and no other site.
	header.Set("Cache-Control", "no-store")
	header.Set("Referrer-Policy", "no-referrer")
}
