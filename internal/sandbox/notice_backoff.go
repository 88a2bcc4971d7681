package sandbox

import (
	"fmt"
	"time"
)

const (
	// holdTime is how long the first 429 is held back. A call that arrives meanwhile was sent before the
	// client could know. Without it, a burst of calls and a loop of retries would look the same.
	holdTime = 250 * time.Millisecond
	// impatientCalls is how many calls within one wait show that it is ignored.
	impatientCalls = 3
	// stragglerTime is how long after a wait the callers that shared it may still be coming back.
	stragglerTime = 5 * time.Second
)

// backoff follows the wait that a portal's 429s have asked for.
type backoff struct {
	sessionID  string // The connection that is judged, if any is.
	until      time.Time
	released   chan struct{} // Closed when the held replies go out.
	earlyCalls int

	stragglersUntil time.Time
}

// noticeBackoff is told of each call to a portal, and of the wait that it is asked for, if any.
func (s *Server) noticeBackoff(w *response, b *backoff, sessionID string, wait time.Duration) {
	if s.noticed.has(ignoredRateLimit) {
		return
	}
	now := s.now()
	isWaiting := now.Before(b.until)

	if isWaiting && sessionID == b.sessionID && isClosed(b.released) {
		b.earlyCalls++
	}
	if b.earlyCalls >= impatientCalls {
		s.noticed.add(w, ignoredRateLimit, fmt.Sprintf(
			"%d calls came after a 429 and before its wait was over; wait the seconds in x-ratelimit-reset",
			impatientCalls))
	}
	if wait == 0 {
		return
	}

	if isWaiting {
		b.join(now.Add(wait))
	} else {
		b.begin(sessionID, now, wait)
	}
	w.heldUntil = b.released
}

func (b *backoff) begin(sessionID string, now time.Time, wait time.Duration) {
	b.sessionID = sessionID
	if now.Before(b.stragglersUntil) {
		b.sessionID = "" // Those that have waited as they were asked know nothing of this 429.
	}
	b.until = now.Add(wait)
	b.earlyCalls = 0
	b.released = releaseAfterHold()
}

// join adds a caller to the wait. Waits are in whole seconds, so a later one can end sooner.
func (b *backoff) join(until time.Time) {
	if until.Before(b.until) {
		b.until = until
	}
	b.stragglersUntil = until.Add(stragglerTime)
}
