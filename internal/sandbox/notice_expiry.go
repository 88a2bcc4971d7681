package sandbox

import (
	"fmt"
	"time"
)

// staleCalls is how many calls with an expired token, after a 401 has said so, make a habit.
const staleCalls = 4

// expiryHabit follows a connection from its first 401 for an expired token to its next call that works.
type expiryHabit struct {
	released chan struct{} // Closed when the first 401 goes out.
	calls    int
}

// noticeExpiredToken is told of each 401. As with a 429, the first is held back, so that calls which were already
// in flight do not count.
func (s *Server) noticeExpiredToken(w *response, c caller) {
	if c.token == nil || s.noticed.has(expiredTokenReused) {
		return
	}
	if !c.token.expired && s.now().Unix() < c.Expires {
		return
	}

	habit := &c.token.grant.expiries
	if habit.released == nil {
		habit.released = releaseAfterHold()
	}
	if !isClosed(habit.released) {
		w.heldUntil = habit.released
		return
	}

	habit.calls++
	if habit.calls >= staleCalls {
		s.noticed.add(w, expiredTokenReused, fmt.Sprintf(
			"an expired access token was sent %d more times after a 401; refresh, and use the new token", staleCalls))
	}
}

func releaseAfterHold() chan struct{} {
	released := make(chan struct{})
	time.AfterFunc(holdTime, func() { close(released) })
	return released
}

func isClosed(released chan struct{}) bool {
	select {
	case <-released:
		return true
	default:
		return false
	}
}
