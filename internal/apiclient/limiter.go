package apiclient

import (
	"context"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"planday-connect/internal/httpclient"
)

// Planday's published limits.
const (
	appCallsPerSecond    = 100
	appCallsPerMinute    = 2000
	portalCallsPerSecond = 9 // Its table says 20, but the example beside that says 10.
	portalCallsPerMinute = 750
)

const (
	limitHeader     = "x-ratelimit-limit"
	remainingHeader = "x-ratelimit-remaining"

	// noticeableWait is the shortest wait that could be taken for a hang.
	noticeableWait = 2 * time.Second
	// longestWait bounds what a server can make a Limiter wait. Planday's longest window is a minute.
	longestWait = 90 * time.Second
)

// Limiter holds requests back so that no window of time has too many. It is safe for concurrent use.
//
// A server counts a request at some moment between its sending and its reply, so here each counts for all of
// that time. A token bucket that goes by the sending alone would let a delay on the way bunch requests up.
type Limiter struct {
	notify func(Notice)

	mu          sync.Mutex
	limits      map[time.Duration]int // The most requests, by the length of the window.
	inFlight    int
	ended       []time.Time // Of recent requests, oldest first.
	pausedUntil time.Time
	announced   time.Time // The end of the latest wait that notify was told of.
}

// NewAppLimiter returns a limiter for all of one App ID's requests. Notify is told of each long wait.
func NewAppLimiter(notify func(Notice)) *Limiter {
	limits := map[time.Duration]int{time.Second: appCallsPerSecond, time.Minute: appCallsPerMinute}
	return &Limiter{notify: notify, limits: limits}
}

// NewPortalLimiter returns a limiter for the calls to one portal. Notify is told of each long wait.
func NewPortalLimiter(notify func(Notice)) *Limiter {
	limits := map[time.Duration]int{time.Second: portalCallsPerSecond, time.Minute: portalCallsPerMinute}
	return &Limiter{notify: notify, limits: limits}
}

// Wait returns when a request may be sent. Unless it fails, Done or Cancel must follow.
func (l *Limiter) Wait(ctx context.Context) error {
	for ctx.Err() == nil {
		delay, mustNotify := l.reserve()
		if delay <= 0 {
			return nil
		}
		if mustNotify {
			l.notify(Notice{Kind: Pacing, Wait: delay})
		}
		if err := sleep(ctx, delay); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// reserve counts a request as in flight, or else returns how long to wait before asking again.
func (l *Limiter) reserve() (delay time.Duration, mustNotify bool) {
	l.mu.Lock()
	defer l.mu.Unlock()

	now := time.Now()
	delay = l.pausedUntil.Sub(now)
	for window, most := range l.limits {
		room := most - l.inFlight
		if room <= 0 {
			delay = max(delay, window)
		} else if len(l.ended) >= room {
			delay = max(delay, l.ended[len(l.ended)-room].Add(window).Sub(now))
		}
	}
	if delay <= 0 {
		l.inFlight++
		return 0, false
	}

	mustNotify = delay >= noticeableWait && now.After(l.announced)
	if mustNotify {
		l.announced = now.Add(delay)
	}
	return delay, mustNotify
}

// Done records that a request has had its reply, or has failed.
func (l *Limiter) Done() {
	l.mu.Lock()
	defer l.mu.Unlock()

	now := time.Now()
	l.inFlight--
	l.ended = append(l.ended, now)
	l.ended = slices.DeleteFunc(l.ended, func(end time.Time) bool { return now.Sub(end) > longestWait })
}

// Cancel records that a request was not sent after all.
func (l *Limiter) Cancel() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.inFlight--
}

// Pause holds every request back for as long as a reply asks. It reports false,
// and holds none back, if that is too long to wait.
func (l *Limiter) Pause(reply httpclient.Reply) bool {
	length := rateLimitWait(reply).length
	if length > longestWait {
		return false
	}

	l.mu.Lock()
	defer l.mu.Unlock()
	if until := time.Now().Add(length); until.After(l.pausedUntil) {
		l.pausedUntil = until
	}
	return true
}

// observe lowers the limiter's allowance if a reply's rate limit headers allow less.
func (l *Limiter) observe(reply httpclient.Reply) {
	remaining, err := strconv.Atoi(strings.TrimSpace(reply.Header.Get(remainingHeader)))
	isUsedUp := err == nil && remaining <= 0
	if isUsedUp && reply.Status != http.StatusTooManyRequests { // A 429 is waited out by its own call.
		l.Pause(reply)
	}

	l.mu.Lock()
	defer l.mu.Unlock()
	for policy := range strings.SplitSeq(strings.Join(reply.Header.Values(limitHeader), ","), ",") {
		most, window, ok := parsePolicy(policy)
		known, isKnown := l.limits[window]
		isLower := !isKnown || most < known
		if ok && isLower {
			l.limits[window] = most
		}
	}
}

// parsePolicy reads a limit such as "750;w=60". One without a window only repeats another.
func parsePolicy(policy string) (most int, window time.Duration, ok bool) {
	parts := strings.Split(strings.ReplaceAll(policy, " ", ""), ";")
	most, err := strconv.Atoi(parts[0])
	if err != nil || most < 1 {
		return 0, 0, false
	}

	for _, part := range parts[1:] {
		if seconds, isWindow := strings.CutPrefix(part, "w="); isWindow {
			window, _ = time.ParseDuration(seconds + "s") // It is zero if that is no number.
		}
	}
	return most, window, window > 0 && window <= longestWait
}
