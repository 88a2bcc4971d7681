package sandbox

import (
	"fmt"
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
}

// secondsToWait counts a call and returns how long it has to wait, or 0 if it is within the limits.
func (l *rateLimiter) secondsToWait(now time.Time) int {
	thisSecond := l.second.add(now.Truncate(time.Second))
	thisMinute := l.minute.add(now.Truncate(time.Minute))

	switch {
	case thisMinute > callsPerMinute:
		return 60 - now.Second()
	case thisSecond > callsPerSecond:
		return 1
	default:
		return 0
	}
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

// allowCall counts a call to a portal, sets the rate limit headers, and reports whether it may go ahead.
func (s *Server) allowCall(w http.ResponseWriter, portalID int64) bool {
	limiter, ok := s.rateLimiters[portalID]
	if !ok {
		limiter = &rateLimiter{}
		s.rateLimiters[portalID] = limiter
	}
	wait := limiter.secondsToWait(s.now())

	s.apiCalls++
	if s.hasFault(RateLimit) && s.apiCalls%2 == 1 {
		wait = 1
	}

	limits := fmt.Sprintf("%d, %d;w=1, %d;w=60", callsPerSecond, callsPerSecond, callsPerMinute)
	w.Header().Set("X-Ratelimit-Limit", limits)
	w.Header().Set("X-Ratelimit-Reset", strconv.Itoa(max(wait, 1)))
	return wait == 0
}
