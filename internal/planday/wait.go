package planday

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
)

const (
	resetHeader      = "x-ratelimit-reset"
	retryAfterHeader = "Retry-After"

	defaultReset = time.Second

	// A number of seconds in this range is a moment since 1970, which is how some gateways write a reset.
	minUnixTime = 1e9
	maxUnixTime = 4e9 // It also keeps an absurd number from overflowing a Duration.
)

// wait is a pause before a request is repeated.
type wait struct {
	length time.Duration
	header string // The one that asked for it, if any did.
}

func (w wait) String() string {
	length := text.Duration(w.length)
	if w.length < time.Second {
		length = fmt.Sprintf("%g s", w.length.Round(time.Millisecond).Seconds())
	}
	if w.header == "" {
		return "waiting " + length
	}
	return "waiting " + length + ", as " + w.header + " asks"
}

// rateLimitWait returns the longest wait that a 429 asks for.
func rateLimitWait(reply httpclient.Reply) wait {
	longest := wait{length: defaultReset}
	for _, header := range []string{resetHeader, retryAfterHeader} {
		asked, ok := askedWait(reply, header)
		isLongest := longest.header == "" || asked.length > longest.length
		if ok && isLongest {
			longest = asked
		}
	}
	return longest
}

// askedWait reads a header that holds seconds or a date (RFC 9110, section 10.2.3).
func askedWait(reply httpclient.Reply, header string) (wait, bool) {
	value := strings.TrimSpace(reply.Header.Get(header))
	if date, err := http.ParseTime(value); err == nil {
		return wait{length: timeUntil(date, reply), header: header}, true
	}

	seconds, err := strconv.ParseFloat(value, 64)
	isSeconds := err == nil && seconds >= 0
	if !isSeconds {
		return wait{}, false
	}
	if seconds >= minUnixTime && seconds < maxUnixTime {
		return wait{length: timeUntil(time.Unix(int64(seconds), 0), reply), header: header}, true
	}
	return wait{length: time.Duration(min(seconds, maxUnixTime) * float64(time.Second)), header: header}, true
}

// timeUntil goes by the server's clock where it can, since this machine's may be wrong.
func timeUntil(moment time.Time, reply httpclient.Reply) time.Duration {
	now, err := http.ParseTime(reply.Header.Get("Date"))
	if err != nil {
		now = reply.At
	}
	return max(moment.Sub(now), 0)
}
