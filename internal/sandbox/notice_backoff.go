package sandbox

import (
	"fmt"
	"net/http"
	"slices"
	"time"
)

const (
	// holdTime is how long the first 429 is held back. A call that arrives meanwhile was sent before the
	// client could know. Without it, a burst of calls and a loop of retries would look the same.
	holdTime = 250 * time.Millisecond
	// impatientCalls is how many early calls show that waits are ignored.
	impatientCalls = 3
)

// backoff follows the waits that 429s have asked of one connection. A client may have several callers, each of which
// waits only after a 429 of its own. So a call is early only while all of them should be waiting.
type backoff struct {
	waits    []askedWait   // Those that are not over.
	callers  int           // The most 429s that were held back together.
	released chan struct{} // Closed when the held replies go out.

	earlyCalls   int // Since the connection last had no wait. A slow caller may cause one, so they are forgiven.
	earlyRetries int // The early calls that repeat a refused one. They add up over every wait.
}

type askedWait struct {
	request string // Its hash.
	until   time.Time
}

// noticeBackoff is told of each API call, and of the wait that it is asked for, if any.
func (s *Server) noticeBackoff(w *response, r *http.Request, c caller, wait time.Duration) {
	if c.token == nil || s.noticed.has(ignoredRateLimit) {
		return
	}
	b := &c.token.grant.backoff
	now := s.now()
	b.waits = slices.DeleteFunc(b.waits, func(asked askedWait) bool { return !now.Before(asked.until) })
	if len(b.waits) == 0 && wait == 0 {
		return
	}

	request := leftHalfHash(r.Method + r.URL.RequestURI() + string(w.requestBody))
	b.judge(request)
	if max(b.earlyCalls, b.earlyRetries) >= impatientCalls {
		s.noticed.add(w, ignoredRateLimit, fmt.Sprintf(
			"%d calls came after a 429 and before its wait was over; wait the seconds in x-ratelimit-reset",
			impatientCalls))
	}
	if wait > 0 {
		b.add(askedWait{request: request, until: now.Add(wait)})
		w.heldUntil = b.released
	}
}

// judge counts a call if it is early.
func (b *backoff) judge(request string) {
	if len(b.waits) == 0 || len(b.waits) < b.callers || !isClosed(b.released) {
		return
	}
	b.earlyCalls++
	if slices.ContainsFunc(b.waits, func(asked askedWait) bool { return asked.request == request }) {
		b.earlyRetries++
	}
}

func (b *backoff) add(wait askedWait) {
	if len(b.waits) == 0 {
		b.earlyCalls = 0
		b.released = releaseAfterHold()
	}
	b.waits = append(b.waits, wait)
	if !isClosed(b.released) {
		b.callers = max(b.callers, len(b.waits))
	}
}
