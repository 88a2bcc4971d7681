package view

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// Request is an operation and the values to call it with.
type Request struct {
	Operation planday.Operation
	Values    map[string]string // By the name of a placeholder or a query parameter.
	Special   []planday.SpecialField
	Extra     url.Values // Any other query parameters.
}

// NewRequest returns a request for today, with no special field and no ID.
func NewRequest(operation planday.Operation, now time.Time) Request {
	from := now.Format(time.DateOnly)
	to := from
	if strings.HasPrefix(operation.Path, "/punchclock/") { // It counts in minutes.
		from += "T00:00"
		to += "T23:59"
	}
	return Request{Operation: operation, Values: map[string]string{"from": from, "to": to}}
}

// IsGet reports whether the request only reads.
func (r Request) IsGet() bool { return r.Operation.Method == http.MethodGet }

// QueryNames returns the query parameters that the operation requires or should be given.
func (r Request) QueryNames() []string {
	return slices.Concat(r.Operation.Required, r.Operation.Advised)
}

// Target returns the path and query. A required value that is missing stays as its name in braces.
func (r Request) Target() string {
	path := r.Operation.Path
	for _, name := range r.Operation.Placeholders() {
		if value := r.Values[name]; value != "" {
			path = strings.Replace(path, "{"+name+"}", url.PathEscape(value), 1)
		}
	}
	if query := r.query(); query != "" {
		return path + "?" + query
	}
	return path
}

func (r Request) query() string {
	var pairs []string
	for _, name := range r.QueryNames() {
		if value := r.Values[name]; value != "" {
			pairs = append(pairs, name+"="+escapeQueryValue(value))
		} else if slices.Contains(r.Operation.Required, name) {
			pairs = append(pairs, name+"={"+name+"}")
		}
	}

	var special []string
	for _, field := range r.Special {
		special = append(special, field.Name)
	}
	if len(special) > 0 {
		pairs = append(pairs, "special="+strings.Join(special, ","))
	}
	if len(r.Extra) > 0 {
		pairs = append(pairs, r.Extra.Encode())
	}
	return strings.Join(pairs, "&")
}

// escapeQueryValue keeps times and lists readable: a query may hold colons and commas as they are.
func escapeQueryValue(value string) string {
	return strings.NewReplacer("%3A", ":", "%2C", ",").Replace(planday.Escape(value))
}

// CheckPathValue refuses a value that could turn a path into another, on a server that decodes before it routes.
func CheckPathValue(value string) error {
	if value == "." || value == ".." || strings.ContainsAny(value, `/\`) {
		return errors.New("this value would change the path; give it alone, without slashes")
	}
	return nil
}

func (r Request) hasBody() bool { return !r.IsGet() && r.Operation.Method != http.MethodDelete }

// Command writes the request as an api command, which needs no secret.
func (r Request) Command(s connection.State, trace *httpclient.Trace) string {
	target := trace.Secrets.Value("url", strings.TrimPrefix(r.Target(), "/"))
	words := []string{"planday-connect", "api", text.ShellQuote(target)}
	if !r.IsGet() {
		words = append(words, "-X", r.Operation.Method)
	}
	if r.hasBody() {
		words = append(words, "--input", httpclient.BodyFile)
	}
	// With no profile named, the command would go to the default one, which is another connection.
	words = append(words, "--profile", text.ShellQuote(cmp.Or(s.Name, "{profile}")))
	return strings.Join(words, " ")
}

// Curl writes the request as a curl command, which holds the access token only if reveal is set.
func (r Request) Curl(s connection.State, trace *httpclient.Trace, reveal bool) string {
	request := httpclient.Request{
		Method: r.Operation.Method,
		URL:    s.APIURL + r.Target(),
		Header: http.Header{"Authorization": {"Bearer " + s.AccessToken}, "X-ClientId": {s.ClientID}},
	}
	command := trace.Curl(httpclient.Entry{Request: request}, reveal)
	if r.hasBody() {
		command += " -H 'Content-Type: application/json' --data-binary @" + httpclient.BodyFile
	}
	if strings.Contains(request.URL, "{") { // Curl would drop the braces, and send the name as a value.
		command += " --globoff"
	}
	return command
}
