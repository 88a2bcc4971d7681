package apiclient

import (
	"fmt"
	"net/url"
	"strings"
	"unicode"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// relativePath returns target as an encoded path under the API, and refuses one that leads elsewhere.
// A call has no use for a fragment, so a # is sent like any other character.
func (c Client) relativePath(target string) (string, error) {
	path := target
	if rest, ok := strings.CutPrefix(path, c.BaseURL+"/"); ok {
		path = "/" + rest
	}
	path = percentEncode(path)

	u, err := url.Parse(path)
	isPath := err == nil && u.Scheme == "" && u.Host == "" && u.Path != ""
	if !isPath || strings.ContainsFunc(target, unicode.IsControl) {
		return "", diagnose.Newf(diagnose.NotAnAPIPath,
			"%s is not a path on %s, and the access token is never sent anywhere else",
			text.Quote(c.Web.Trace.Secrets.Text(target)), c.BaseURL)
	}
	return "/" + strings.TrimPrefix(path, "/"), nil
}

// percentEncode encodes the bytes that RFC 3986 does not allow in a path or a query.
// It leaves an escape such as %C3 alone, so that nothing is encoded twice.
func percentEncode(target string) string {
	var encoded strings.Builder
	for i := range len(target) {
		isAllowed := text.IsAlphanumericOr(target[i:i+1], "-._~!$&'()*+,;=:@/?")
		if isAllowed || startsWithEscape(target[i:]) {
			encoded.WriteByte(target[i])
		} else {
			fmt.Fprintf(&encoded, "%%%02X", target[i])
		}
	}
	return encoded.String()
}

func startsWithEscape(s string) bool {
	const length = len("%20")
	if len(s) < length || s[0] != '%' {
		return false
	}
	_, err := url.PathUnescape(s[:length])
	return err == nil
}
