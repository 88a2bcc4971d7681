package sandbox

import (
	"fmt"
	"time"
)

const (
	// wastefulRounds is how many rounds of a needless refresh and one call make a habit. Fewer may be short scripts.
	wastefulRounds = 5
	// wastefulOverlaps is the same for rounds that overlap. Fewer may be workers that start together.
	wastefulOverlaps = 20
	// needlessWithin is the age below which a working access token needs no replacing.
	needlessWithin = 5 * time.Minute
	// futileRefreshes is how often a revoked token is tried before that is a mistake. It takes
	// one refusal to learn of a revocation, and two to prove one.
	futileRefreshes = 5
)

// refreshHabit follows how one connection's refreshes and calls alternate.
type refreshHabit struct {
	newestToken string    // Its jti. Empty once the client has cause to refresh.
	issuedAt    time.Time // Of newestToken.
	rounds      int
	overlaps    int // Rounds whose call came after a later refresh.
}

// tokenIssued reports whether the token before this one would still have done.
func (h *refreshHabit) tokenIssued(tokenID string, now time.Time) bool {
	wasNeedless := h.newestToken != "" && now.Sub(h.issuedAt) < needlessWithin
	h.newestToken = tokenID
	h.issuedAt = now
	if !wasNeedless {
		h.endStreak()
	}
	return wasNeedless
}

func (h *refreshHabit) endStreak() {
	h.rounds = 0
	h.overlaps = 0
}

// noticeTokenUse is told of each call that is let through.
func (s *Server) noticeTokenUse(w *response, caller caller) {
	if caller.token == nil {
		return
	}
	caller.token.grant.expiries = expiryHabit{}
	habit := &caller.token.grant.refreshes

	switch {
	case caller.token.used:
		habit.endStreak()
	case caller.token.wasNeedless && caller.TokenID == habit.newestToken:
		habit.rounds++
	case caller.token.wasNeedless:
		habit.overlaps++
	}
	caller.token.used = true

	calls := habit.rounds + habit.overlaps
	if habit.rounds >= wastefulRounds || calls >= wastefulOverlaps {
		s.noticed.add(w, refreshEveryCall, fmt.Sprintf(
			"%d calls in a row each had a refresh of their own; keep an access token for its hour", calls))
	}
}

// noticeSpentToken is told of each refresh with a token that has ended.
func (s *Server) noticeSpentToken(w *response, spent *spentToken) {
	spent.refusals++

	switch {
	case spent.cause == rotated:
		s.noticeRotatedToken(w)
	case spent.refusals >= futileRefreshes:
		s.noticed.add(w, spentRefreshToken, fmt.Sprintf(
			"a revoked refresh token was tried %d times; on invalid_grant, stop and ask the customer to reconnect",
			futileRefreshes))
	}
}

func (s *Server) noticeRotatedToken(w *response) {
	s.noticed.add(w, spentRefreshToken,
		"a refresh token was sent after a refresh had replaced it; store the refresh_token of every reply")
}

// noticeLateRevocation is told of each revocation of a token that is not live.
func (s *Server) noticeLateRevocation(w *response, refreshToken string) {
	spent, ok := s.spentTokens.get(refreshToken)
	if !ok {
		return
	}
	spent.refusals = 0 // The client may go on to prove it.
	if spent.cause == rotated {
		s.noticeRotatedToken(w) // The one that replaced it lives on.
	}
}
