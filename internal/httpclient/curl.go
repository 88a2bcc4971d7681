package httpclient

import (
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"planday-connect/internal/ordered"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

// BodyFile is where a printed command for a write reads its JSON.
const BodyFile = "body.json"

// Curl writes an entry's request as a shell command. Unless reveal is set, each
// secret is read from an environment variable named after it.
func (t *Trace) Curl(e Entry, reveal bool) string {
	args := []string{"curl", "-i"}
	if e.Request.Method != http.MethodGet {
		args = append(args, "-X", t.shellWord(e.Request.Method, reveal))
	}
	args = append(args, t.shellWord(e.Request.URL, reveal))

	for _, name := range slices.Sorted(maps.Keys(e.Request.Header)) {
		args = append(args, "-H", t.curlHeader(name, e.Request.Header[name], reveal))
	}
	for _, field := range ordered.ParseForm(string(e.Request.Body)) {
		args = append(args, "--data-urlencode", t.curlField(field, reveal))
	}
	if e.Request.Data && e.Request.Header.Get("Content-Type") != "" { // The trace keeps no customer's data.
		args = append(args, "-d", "@"+BodyFile)
	}
	return strings.Join(args, " ")
}

func (t *Trace) curlHeader(name string, values []string, reveal bool) string {
	if name == "Authorization" && !reveal {
		return `"Authorization: Bearer $PLANDAY_ACCESS_TOKEN"`
	}
	return text.ShellQuote(t.headerLine(name, values, reveal))
}

func (t *Trace) curlField(field ordered.Member, reveal bool) string {
	if redact.IsSecretName(field.Name) && !reveal {
		return fmt.Sprintf(`"%s=$PLANDAY_%s"`, field.Name, strings.ToUpper(field.Name))
	}
	// Curl encodes the value, but not the name.
	name := t.safeLine(url.QueryEscape(field.Name), reveal)
	return text.ShellQuote(name + "=" + t.safeValue(field.Name, field.Text(), reveal))
}

func (t *Trace) shellWord(s string, reveal bool) string {
	return text.ShellQuote(t.safeLine(s, reveal))
}
