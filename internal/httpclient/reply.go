package httpclient

import (
	"bytes"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
)

// Reply is a whole answer, whatever its status.
type Reply struct {
	Protocol string
	Status   int
	Header   http.Header
	Body     []byte
	At       time.Time
}

// OK reports whether the status is a success.
func (r Reply) OK() bool {
	return r.Status >= http.StatusOK && r.Status < http.StatusMultipleChoices
}

// IsRedirect reports whether the status is a redirect.
func (r Reply) IsRedirect() bool {
	return r.Status >= http.StatusMultipleChoices && r.Status < http.StatusBadRequest
}

// IsHTML reports whether the reply is a web page.
func (r Reply) IsHTML() bool {
	const sniffLength = 512
	head := r.Body[:min(len(r.Body), sniffLength)]
	return bytes.HasPrefix(bytes.TrimSpace(head), []byte("<"))
}

// ClockOffset returns how far the server's clock is ahead of this machine's.
func (r Reply) ClockOffset() (time.Duration, bool) {
	date, err := http.ParseTime(r.Header.Get("Date"))
	if err != nil {
		return 0, false
	}
	offset := date.Sub(r.At.Truncate(time.Second))
	// Some caches keep the original Date and some write their own, so the server's time is
	// anywhere from Date to Age later. Only what is beyond that counts as a difference.
	if offset < 0 {
		offset = min(offset+r.Age(), 0)
	}
	return offset, true
}

// Age returns how long the reply has been in a cache (RFC 9111, section 5.1).
func (r Reply) Age() time.Duration {
	seconds, err := strconv.ParseUint(strings.TrimSpace(r.Header.Get("Age")), 10, 32)
	if err != nil {
		return 0
	}
	return time.Duration(seconds) * time.Second
}

// Unexpected explains a reply from who that is neither the data asked for nor an OAuth error.
// Redact removes secrets from whatever is quoted.
func (r Reply) Unexpected(who string, redact func(string) string) *diagnose.Error {
	if r.Status == http.StatusProxyAuthRequired { // Whoever was asked, only a proxy sends it.
		who = "the proxy"
	}
	message := who + " answered " + StatusLine(r.Status)
	if r.IsRedirect() {
		message += ", and redirects are not followed"
	}
	if r.IsHTML() {
		message += " with a web page"
	}
	return &diagnose.Error{
		Kind:    r.failureKind(),
		Message: message,
		Status:  r.Status,
		Excerpt: r.Summary(redact),
	}
}

func (r Reply) failureKind() diagnose.Kind {
	switch {
	case r.Status == http.StatusTooManyRequests:
		return diagnose.RateLimited
	case r.Status == http.StatusProxyAuthRequired:
		return diagnose.Proxy
	case r.Status >= http.StatusInternalServerError:
		return diagnose.ServerError
	case r.IsRedirect():
		return diagnose.Redirected
	case r.IsHTML():
		return diagnose.HTMLReply
	default:
		return diagnose.BadReply
	}
}

// StatusLine writes a status as "403 Forbidden".
func StatusLine(status int) string {
	return strings.TrimSpace(fmt.Sprintf("%d %s", status, http.StatusText(status)))
}
