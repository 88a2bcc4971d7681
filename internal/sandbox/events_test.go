package sandbox_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

// newTimedPartner's clock stands still, so tokens from before and after an event have the same iat.
func newTimedPartner(t *testing.T) (*partner, *testkit.Clock) {
	clock := &testkit.Clock{}
	return newPartner(t, sandbox.Options{Now: clock.Now}), clock
}

func TestExpireTokens(t *testing.T) {
	p, _ := newTimedPartner(t)
	got := p.connect()

	p.stage("expire-tokens")
	assert.Equal(t, http.StatusUnauthorized, p.call(got.Access))
	assert.Equal(t, http.StatusOK, p.call(p.refresh(got.Refresh, nil).Access))

	p.stage("reset")
	assert.Equal(t, http.StatusUnauthorized, p.call(got.Access))
}

func TestRevokeEvent(t *testing.T) {
	p, _ := newTimedPartner(t)
	first := p.connect()
	second := p.exchange(p.authorize(params{"portal": "1002"}), nil)

	p.stageJSON(`{"event":"revoke","portal":1002}`)
	assert.NotEmpty(t, p.refresh(first.Refresh, nil))
	assert.Empty(t, p.refresh(second.Refresh, nil))

	p.stage("revoke")
	p.stage("reset")
	assert.Empty(t, p.refresh(first.Refresh, nil))
	assert.Equal(t, http.StatusOK, p.call(first.Access))
	assert.NotEmpty(t, p.refresh(p.connect().Refresh, nil))
}

func TestDeactivateAdmin(t *testing.T) {
	p, _ := newTimedPartner(t)
	got := p.connect()
	code := p.authorize(nil)

	p.stage("deactivate-admin")
	assert.Equal(t, http.StatusUnauthorized, p.call(got.Access))
	assert.Empty(t, p.refresh(got.Refresh, nil))
	assert.Contains(t, p.lastLine(), "invalid_grant: the administrator")
	assert.Empty(t, p.exchange(code, nil))
	assert.Equal(t, http.StatusOK, p.call(p.connect().Access), "another administrator reconnects")

	p.stage("reset")
	assert.Equal(t, http.StatusOK, p.call(got.Access))
	assert.NotEmpty(t, p.refresh(got.Refresh, nil))
}

func TestOutage(t *testing.T) {
	p, clock := newTimedPartner(t)
	got := p.connect()

	p.stage("outage")
	clock.Advance(30 * time.Minute)
	assert.Equal(t, http.StatusServiceUnavailable, p.call(got.Access))
	assert.Equal(t, http.StatusServiceUnavailable, p.post(planday.TokenPath, "").Code)
	p.stage("reset")
	assert.Equal(t, http.StatusOK, p.call(got.Access))

	p.stageJSON(`{"event":"outage","seconds":10}`)
	clock.Advance(9 * time.Second)
	assert.Equal(t, http.StatusServiceUnavailable, p.call(got.Access))
	clock.Advance(time.Second)
	assert.Equal(t, http.StatusOK, p.call(got.Access))
}

func TestRateLimitEvent(t *testing.T) {
	p, clock := newTimedPartner(t)
	got := p.connect()

	p.stage("rate-limit")
	clock.Advance(time.Minute)
	reply := p.get(employeesPath, got.Access)
	assert.Equal(t, http.StatusTooManyRequests, reply.Code)
	assert.Equal(t, "2", reply.Header().Get("X-Ratelimit-Reset"))
	assert.NotEmpty(t, p.refresh(got.Refresh, nil))
	clock.Advance(2 * time.Second)
	assert.Equal(t, http.StatusOK, p.call(got.Access))

	p.stageJSON(`{"event":"rate-limit","seconds":90}`)
	assert.Equal(t, "90", p.get(employeesPath, got.Access).Header().Get("X-Ratelimit-Reset"))
	p.stage("reset")
	assert.Equal(t, http.StatusOK, p.call(got.Access))
}

func TestBadEvents(t *testing.T) {
	wantByBody := map[string]string{
		``:                                 "one JSON object",
		`event=revoke`:                     "one JSON object",
		`["revoke"]`:                       "one JSON object",
		`{"event":7}`:                      "one JSON object",
		`{"event":"revoke"}}`:              "one JSON object",
		`{"event":"outage","secs":1}`:      "only other fields",
		`null`:                             "is missing; choose from expire-tokens, revoke",
		`{"event":"explode"}`:              "is not an event; choose from",
		`{"event":"outage","seconds":0}`:   "from 1 to 86400",
		`{"event":"revoke","seconds":5}`:   "only outage and rate-limit",
		`{"event":"revoke","portal":7}`:    "1001 or 1002",
		`{"event":"outage","portal":1001}`: "every portal",
		strings.Repeat(" ", 5000):          "too long",
	}
	p := newPartner(t, sandbox.Options{})
	got := p.connect()

	for body, want := range wantByBody {
		reply := p.post("/sandbox/events", body)
		assert.Equal(t, http.StatusBadRequest, reply.Code, body)
		assert.Contains(t, reply.Body.String(), want)
	}
	assert.Equal(t, http.StatusMethodNotAllowed, p.send(http.MethodGet, "/sandbox/events", "", nil).Code)
	assert.NotEmpty(t, p.refresh(got.Refresh, nil), "nothing was staged")
}

func TestWhoMayUseTheSandboxsOwnRoutes(t *testing.T) {
	const local = "127.0.0.1:5000"
	tests := []struct {
		peer, host, header, value string
		want                      int
	}{
		{local, local, "", "", http.StatusOK},
		{"[::1]:5000", "[::1]:9000", "", "", http.StatusOK},
		{local, "localhost", "Sec-Fetch-Site", "none", http.StatusOK},
		{"192.0.2.7:5000", local, "", "", http.StatusForbidden},
		{local, "rebound.example:9000", "", "", http.StatusForbidden},
		{local, local, "Origin", "http://localhost:3000", http.StatusForbidden},
		{local, local, "Origin", "null", http.StatusForbidden},
		{local, local, "Sec-Fetch-Site", "same-site", http.StatusForbidden},
		{local, local, "X-Forwarded-For", "192.0.2.7", http.StatusForbidden},
	}
	routes := map[string]string{"/sandbox/events": http.MethodPost, "/sandbox/findings": http.MethodGet}

	for _, test := range tests {
		p := newPartner(t, sandbox.Options{})
		for path, method := range routes {
			req := httptest.NewRequest(method, path, strings.NewReader(`{"event":"outage"}`))
			req.RemoteAddr = test.peer
			req.Host = test.host
			req.Header.Set(test.header, test.value)

			onPhonePort := httptest.NewRecorder()
			p.server.Pages().ServeHTTP(onPhonePort, req)
			assert.Equal(t, http.StatusNotFound, onPhonePort.Code)

			reply := httptest.NewRecorder()
			p.server.ServeHTTP(reply, req)
			assert.Equal(t, test.want, reply.Code, test)
		}
		isDown := p.call("") == http.StatusServiceUnavailable
		assert.Equal(t, test.want == http.StatusOK, isDown, test)
	}
}

func TestAMistypedControlRouteNamesTheRealOnes(t *testing.T) {
	p := newPartner(t, sandbox.Options{})
	for _, path := range []string{"/sandbox/event", "/sandbox/events/"} {
		reply := p.send(http.MethodPost, path, `{"event":"revoke"}`, nil)
		assert.Equal(t, http.StatusNotFound, reply.Code)
		assert.Contains(t, reply.Body.String(), "/sandbox/events")
	}
}
