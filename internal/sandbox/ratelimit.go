package sandbox

import (
	"fmt"
	"math"
	"net/http"
	"strconv"
	"time"
)

// The limits on one portal's API calls.
const (
	callsPerSecond = 20
	callsPerMinute = 750
)

// rateLimiter counts one portal's calls in the current second and minute.
type rateLimiter struct {
	second callCounter
	minute callCounter
	staged stagedLimit
}

// secondsToWait counts a call and returns how long it has to wait and why, or 0 if it is within the limits.
func (l *rateLimiter) secondsToWait(now time.Time) (seconds int, reason string) {
	thisSecond := l.second.add(now.Truncate(time.Second))
	thisMinute := l.minute.add(now.Truncate(time.Minute))
	stagedSeconds := l.staged.secondsLeft(now)

	switch {
	case thisMinute > callsPerMinute:
		reason = fmt.Sprintf("the portal has had over %d calls this minute", callsPerMinute)
		return max(60-now.Second(), stagedSeconds), reason
	case stagedSeconds > 0:
		return stagedSeconds, "the rate-limit event is staged"
	case thisSecond > callsPerSecond:
		return 1, fmt.Sprintf("the portal has had over %d calls this second", callsPerSecond)
	default:
		return 0, ""
	}
}

// stagedLimit is the rate-limit event. It starts with the first call, so that a slow client cannot miss it.
type stagedLimit struct {
	length time.Duration
	until  time.Time // Zero until the first call.
}

func (l *stagedLimit) secondsLeft(now time.Time) int {
	if l.length == 0 {
		return 0
	}
	if l.until.IsZero() {
		l.until = now.Add(l.length)
	}
	return max(int(math.Ceil(l.until.Sub(now).Seconds())), 0)
}

// callCounter counts the calls in one period, and starts again with the next.
type callCounter struct {
	periodStart time.Time
	calls       int
}

func (c *callCounter) add(periodStart time.Time) int {
	if !periodStart.Equal(c.periodStart) {
		*c = callCounter{periodStart: periodStart}
	}
	c.calls++
	return c.calls
}

// limitCall counts a call to a portal and sets the rate limit headers. It says why the call must wait, if it must.
func (s *Server) limitCall(w *response, r *http.Request, caller caller) string {
	limiter := &s.portals[caller.PortalID].limiter
	wait, reason := limiter.secondsToWait(s.now())

	s.apiCalls++
	if wait == 0 && s.hasFault(RateLimit) && s.apiCalls%2 == 1 {
		wait = 1
		reason = "every other call is refused" + s.faultNote(RateLimit)
	}
	s.noticeBackoff(w, r, caller, time.Duration(wait)*time.Second)

	limits := fmt.Sprintf("%d, %d;w=1, %d;w=60", callsPerSecond, callsPerSecond, callsPerMinute)
	w.Header().Set("X-Ratelimit-Limit", limits)
	w.Header().Set("X-Ratelimit-Reset", strconv.Itoa(max(wait, 1)))
	if wait == 0 {
		return ""
	}
	return fmt.Sprintf("%s; x-ratelimit-reset asks for a wait of %d s", reason, wait)
}
