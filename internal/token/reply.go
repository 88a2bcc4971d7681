package token

import (
	"errors"
	"net/url"
	"strings"
	"time"
)

// Set is what a token response grants.
type Set struct {
	Access    string
	Refresh   string
	ID        string
	Scopes    []string
	ExpiresAt time.Time // By this machine's wall clock.
}

// ParseReply reads the body of a token or error response, as JSON or form-encoded.
// The body decides, because servers and proxies mislabel the content type.
func ParseReply(body string) (Object, error) {
	body = strings.TrimSpace(strings.TrimPrefix(body, "\ufeff"))
	if strings.HasPrefix(body, "{") {
		object, _, err := ParseObject(body)
		return object, err
	}
	if form := ParseForm(body); form.Get("access_token").Present() || form.Get("error").Present() {
		return form, nil
	}
	return nil, errors.New("it is neither JSON nor a form")
}

// ParseForm reads a query string, decoding it once and keeping order and repeats.
// A value that is not validly encoded is kept as it stands.
func ParseForm(query string) Object {
	unescape := func(s string) string {
		if plain, err := url.QueryUnescape(s); err == nil {
			return plain
		}
		return s
	}
	var form Object
	for pair := range strings.SplitSeq(query, "&") {
		if name, value, ok := strings.Cut(pair, "="); ok {
			form = append(form, StringMember(unescape(name), unescape(value)))
		}
	}
	return form
}

// Query returns the parameters of a pasted URL or bare query string.
func Query(s string) Object {
	// An address copied from HTML source has its ampersands escaped.
	s = strings.ReplaceAll(s, "&amp;", "&")
	s, fragment, _ := strings.Cut(s, "#")
	if before, query, ok := strings.Cut(s, "?"); ok && !strings.Contains(before, "&") {
		return ParseForm(query)
	}
	if strings.Contains(s, "://") && !strings.Contains(s, "=") {
		return ParseForm(fragment)
	}
	return ParseForm(s)
}
