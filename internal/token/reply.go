package token

import (
	"errors"
	"strings"
	"time"

	"planday-connect/internal/ordered"
)

// Set is what a token response grants.
type Set struct {
	Access    string
	Refresh   string
	ID        string
	Scopes    []string
	Lifetime  time.Duration // The access token's.
	ExpiresAt time.Time     // By this machine's wall clock.
}

// ParseReply reads the body of a token or error response, as JSON or form-encoded.
// The body decides, because servers and proxies mislabel the content type.
func ParseReply(body string) (ordered.Object, error) {
	body = strings.TrimSpace(strings.TrimPrefix(body, "\ufeff"))
	if strings.HasPrefix(body, "{") {
		object, _, err := ordered.ParseObject(body)
		return object, err
	}

	form := ordered.ParseForm(body)
	if form.Has("access_token") || form.Has("error") {
		return form, nil
	}
	return nil, errors.New("it is neither JSON nor a form")
}
