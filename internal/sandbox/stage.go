package sandbox

import (
	"cmp"
	"net/http"
	"time"

	"planday-connect/internal/htmlpage"
	"planday-connect/internal/text"
)

// defaultRateLimitTime is short enough for a test to wait out.
const defaultRateLimitTime = 2 * time.Second

// outage is a time in which nothing of Planday's answers.
type outage struct {
	staged bool
	until  time.Time // Zero if only a reset ends it.
}

func (o outage) isOn(now time.Time) bool {
	hasEnded := !o.until.IsZero() && !now.Before(o.until)
	return o.staged && !hasEnded
}

// stage makes an event happen, and says what it has done.
func (s *Server) stage(e event) string {
	s.mu.Lock()
	defer s.mu.Unlock()

	// Whatever a client does next, the event may be its cause.
	for _, g := range s.grants() {
		g.refreshes = refreshHabit{}
		g.expiries = expiryHabit{}
		g.backoff = backoff{}
	}
	return e.kind.stage(s, e)
}

// grants returns every grant that has a code or a token. One may be there twice.
func (s *Server) grants() []*grant {
	var grants []*grant
	for _, in := range s.codes.all() {
		grants = append(grants, in.grant)
	}
	for _, g := range s.refreshTokens.all() {
		grants = append(grants, g)
	}
	for _, token := range s.accessTokens.all() {
		grants = append(grants, token.grant)
	}
	return grants
}

func (s *Server) expireTokens(e event) string {
	s.tokensEndedAt = s.now()
	for _, token := range s.accessTokens.all() {
		if e.concerns(token.grant.portal) {
			token.expired = true
		}
	}
	return "the access tokens issued so far get 401, and a refresh gives one that works"
}

func (s *Server) revokeConnections(e event) string {
	var count int
	for refreshToken, g := range s.refreshTokens.all() {
		if e.concerns(g.portal) {
			s.spendRefreshToken(refreshToken, revokedByCustomer)
			count++
		}
	}
	return "revoked " + text.Count(count, "refresh token") + "; access tokens work until they expire"
}

func (s *Server) deactivateAdmin(e event) string {
	s.tokensEndedAt = s.now()
	for _, g := range s.grants() {
		if e.concerns(g.portal) {
			g.adminDeactivated = true
		}
	}
	return "the connections made so far get 401 and invalid_grant until a reset; a new sign-in works"
}

func (s *Server) startOutage(e event) string {
	s.outage = outage{staged: true}
	if e.duration() == 0 {
		return "every request gets 503 until a reset"
	}
	s.outage.until = s.now().Add(e.duration())
	return "every request gets 503 for " + text.Duration(e.duration())
}

func (s *Server) startRateLimit(e event) string {
	length := cmp.Or(e.duration(), defaultRateLimitTime)
	for _, p := range s.portals {
		if e.concerns(p.portal) {
			p.limiter.staged = stagedLimit{length: length}
		}
	}
	return "API calls get 429 for " + text.Duration(length) + ", counted from the next one"
}

func (s *Server) restoreData(e event) string {
	for _, p := range s.portals {
		if e.concerns(p.portal) {
			p.store = nil
		}
	}
	return "every write is undone, and the sample data is back"
}

// reset keeps the connections and the data. What has expired or been revoked stays so, as it would at Planday.
func (s *Server) reset(event) string {
	s.outage = outage{}
	s.apiCalls = 0
	for _, p := range s.portals {
		p.limiter = rateLimiter{}
	}
	for _, g := range s.grants() {
		g.adminDeactivated = false
	}

	s.noticed = observations{}
	s.states = newCache[*stateUse](maxSignIns)
	for _, spent := range s.spentTokens.all() {
		spent.refusals = 0
	}
	return "the findings are cleared, and any outage, rate limit or deactivation is over"
}

func writeOutagePage(w *response) {
	w.note = "the outage event is staged"
	page := htmlpage.Page{
		Sandbox: true,
		Tone:    htmlpage.Failure,
		Title:   "Service unavailable",
		Lead:    "This page stands in for a gateway's.",
	}
	page.Write(w, http.StatusServiceUnavailable)
}
