package apiclient

import (
	"net/http"
	"strconv"
	"strings"
	"time"

	"planday-connect/internal/httpclient"
)

const (
	resetHeader      = "x-ratelimit-reset"
	retryAfterHeader = "Retry-After"

	// leastRateLimitWait is needed because a reset of 0 means only that less than a second is left.
	leastRateLimitWait = time.Second

	// A number in this range is a Unix time, which is how some gateways say when the limit resets.
	minUnixTime = 1e9
	maxUnixTime = 4e9 // It also keeps an absurd number from overflowing a Duration.
)

// wait is a pause before a request is repeated.
type wait struct {
	length time.Duration
	header string // The one that asked for it, if any did.
}

// rateLimitWait returns the longest wait that a 429 asks for, and at least leastRateLimitWait.
func rateLimitWait(reply httpclient.Reply) wait {
	longest := wait{length: leastRateLimitWait}
	for _, header := range []string{retryAfterHeader, resetHeader} {
		if asked, ok := askedWait(reply, header); ok && asked.length >= longest.length {
			longest = asked
		}
	}
	return longest
}

// askedWait returns the longest wait in a header, which a gateway may have repeated or added to.
func askedWait(reply httpclient.Reply, header string) (longest wait, found bool) {
	longest.header = header
	for _, line := range reply.Header.Values(header) {
		for _, value := range splitWaits(line) {
			if length, ok := parseWait(strings.TrimSpace(value), reply); ok {
				longest.length = max(longest.length, length)
				found = true
			}
		}
	}
	return longest, found
}

// splitWaits splits a list of numbers at its commas. It does not split a date, which has a comma of its own.
func splitWaits(line string) []string {
	if strings.Contains(line, ":") {
		return []string{line}
	}
	return strings.Split(line, ",")
}

// parseWait reads seconds, a date (RFC 9110, section 10.2.3) or a Unix time.
func parseWait(value string, reply httpclient.Reply) (time.Duration, bool) {
	for _, layout := range []string{http.TimeFormat, time.RFC850, time.ANSIC, time.RFC1123Z, time.RFC3339} {
		if date, err := time.Parse(layout, value); err == nil {
			return timeUntil(date, reply), true
		}
	}

	number, err := strconv.ParseFloat(value, 64)
	isNumber := err == nil && number >= 0
	switch {
	case !isNumber:
		return 0, false
	case isUnixTime(number):
		return timeUntil(time.Unix(int64(number), 0), reply), true
	case isUnixTime(number / 1000):
		return timeUntil(time.UnixMilli(int64(number)), reply), true
	default:
		return time.Duration(min(number, maxUnixTime) * float64(time.Second)), true
	}
}

func isUnixTime(seconds float64) bool { return seconds >= minUnixTime && seconds < maxUnixTime }

// timeUntil goes by the server's clock where it can, since this machine's may be wrong.
func timeUntil(moment time.Time, reply httpclient.Reply) time.Duration {
	now, err := http.ParseTime(reply.Header.Get("Date"))
	if err != nil {
		now = reply.At
	}
	return max(moment.Sub(now), 0)
}
