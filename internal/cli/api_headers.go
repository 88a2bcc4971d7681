package cli

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"unicode"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
)

// reservedHeaders carry the token, or decide where a request goes and where it ends.
var reservedHeaders = []string{"Authorization", "Host", "Content-Length", "Transfer-Encoding", "Connection"}

// parseHeaders reads each -H. Its errors repeat no value, since that may be a secret.
func parseHeaders(given []string) (http.Header, error) {
	const hint = "write a header on one line, as in -H 'Accept-Language: da'"
	header := http.Header{}
	for _, line := range given {
		name, value, hasColon := strings.Cut(line, ":")
		if !hasColon || name == "" || !text.IsAlphanumericOr(name, "-_.") {
			return nil, diagnose.Usagef("a header needs a name, a colon and a value").WithHint(hint)
		}
		name = http.CanonicalHeaderKey(name)
		if strings.ContainsFunc(value, unicode.IsControl) {
			return nil, diagnose.Usagef("the header %s holds a line break or a control character", name).WithHint(hint)
		}
		if slices.Contains(reservedHeaders, name) {
			return nil, diagnose.Usagef("the header %s is set by this program, and cannot be replaced", name).
				WithHint("leave it out; the token goes only to the API that the connection was made for")
		}
		header.Add(name, strings.TrimSpace(value))
	}
	return header, nil
}

// printHeaders prints a reply's status line and headers, if --include asks for them.
func (c *apiCommand) printHeaders(reply httpclient.Reply) {
	if !c.include || reply.Status == 0 {
		return
	}
	var lines strings.Builder
	lines.WriteString(reply.Protocol + " " + httpclient.StatusLine(reply.Status) + "\n")
	for _, name := range slices.Sorted(maps.Keys(reply.Header)) {
		for _, value := range reply.Header[name] {
			if !c.flags.showSecrets {
				value = c.manager.Web.Trace.Secrets.Value(name, value)
			}
			lines.WriteString(text.Safe(name+": "+value) + "\n")
		}
	}
	c.print(lines.String() + "\n")
}
