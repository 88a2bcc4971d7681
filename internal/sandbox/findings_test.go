package sandbox_test

import (
	"net/http"
	"strconv"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

type clientTest struct {
	name   string
	fault  sandbox.Fault
	client func(p *partner)
}

// run plays the client on a clock that moves only while everything waits.
func (test clientTest) run(t *testing.T, check func(t *testing.T, p *partner)) {
	t.Run(test.name, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			p := newPartner(t, withFault(test.fault))
			test.client(p)
			check(t, p)
		})
	})
}

func refreshThenCall(p *partner, rounds int, between func()) {
	got := p.connect()
	for range rounds {
		between()
		got = p.refresh(got.Refresh, nil)
		p.call(got.Access)
	}
}

// callPatiently waits as it is asked, and then for extra.
func callPatiently(p *partner, accessToken string, extra time.Duration) {
	for {
		reply := p.get(employeesPath+"/7", accessToken)
		if reply.Code != http.StatusTooManyRequests {
			return
		}
		seconds, _ := strconv.Atoi(reply.Header().Get("X-Ratelimit-Reset"))
		time.Sleep(time.Duration(seconds)*time.Second + extra)
	}
}

// syncWithPause reads pages at 2 ms each, and after a 429 pauses for as long as it likes.
func syncWithPause(p *partner, accessToken string, pages int, pause time.Duration) {
	for page := range pages {
		time.Sleep(2 * time.Millisecond)
		for p.get(employeesPath+"?limit=1&offset="+strconv.Itoa(page), accessToken).Code != http.StatusOK {
			time.Sleep(pause)
		}
	}
}

func concurrently(callers int, do func(caller time.Duration)) {
	var all sync.WaitGroup
	for i := range callers {
		all.Go(func() { do(time.Duration(i)) })
	}
	all.Wait()
}

func callInALoop(p *partner, accessToken string, calls int) {
	for range calls {
		p.call(accessToken)
	}
}

// Each name starts with the ID of the one finding that the client must get.
var mistakenClients = []clientTest{
	{name: "no-state", client: func(p *partner) {
		p.exchange(p.authorize(params{"state": ""}), nil)
		p.exchange(p.authorize(params{"state": ""}), nil)
	}},
	{name: "no-state in a request that is refused", client: func(p *partner) {
		p.authorize(params{"state": "", "scope": "openid portal:read"})
	}},
	{name: "no-state,plain-pkce together", client: func(p *partner) {
		p.authorize(params{"state": "", "code_challenge": strings.Repeat("a", 43), "code_challenge_method": "plain"})
	}},
	{name: "expired-token-reused", client: func(p *partner) {
		got := p.connect()
		time.Sleep(2 * time.Hour)
		callInALoop(p, got.Access, 5)
	}},
	{name: "expired-token-reused in spite of refreshes", client: func(p *partner) {
		got := p.connect()
		p.stage("expire-tokens")
		for range 5 {
			p.call(got.Access)
			p.refresh(got.Refresh, nil)
		}
	}},
	{name: "reused-state", client: func(p *partner) {
		p.authorize(params{"state": "same"})
		p.authorize(params{"state": "same"})
	}},
	{name: "reused-state after an exchange, with the same nonce", client: func(p *partner) {
		p.exchange(p.authorize(params{"state": "same", "nonce": "n"}), nil)
		p.authorize(params{"state": "same", "nonce": "n"})
	}},
	{name: "client-secret in the form", client: func(p *partner) {
		p.exchange(p.authorize(nil), params{"client_secret": "hunter2"})
	}},
	{name: "client-secret in a Basic header", client: func(p *partner) {
		header := params{"Content-Type": "application/x-www-form-urlencoded", "Authorization": "Basic YTpi"}
		p.send(http.MethodPost, planday.TokenPath, exchangeForm(p.authorize(nil), params{"client_id": ""}), header)
	}},
	{name: "code-reused", client: func(p *partner) {
		code := p.authorize(nil)
		for range 3 {
			p.exchange(code, nil)
		}
	}},
	{name: "refresh-every-call", client: func(p *partner) { refreshThenCall(p, 5, func() {}) }},
	{name: "refresh-every-call with rotation", fault: sandbox.Rotation, client: func(p *partner) {
		refreshThenCall(p, 5, func() { time.Sleep(10 * time.Second) })
	}},
	{name: "refresh-every-call by callers that overlap", client: func(p *partner) {
		got := p.connect()
		concurrently(8, func(caller time.Duration) {
			time.Sleep(caller * time.Millisecond)
			for range 3 {
				accessToken := p.refresh(got.Refresh, nil).Access
				time.Sleep(time.Second)
				p.call(accessToken)
				time.Sleep(time.Second)
			}
		})
	}},
	{name: "spent-refresh-token that was rotated", fault: sandbox.Rotation, client: func(p *partner) {
		got := p.connect()
		p.refresh(got.Refresh, nil)
		p.refresh(got.Refresh, nil)
	}},
	{name: "spent-refresh-token in a revocation", fault: sandbox.Rotation, client: func(p *partner) {
		got := p.connect()
		p.refresh(got.Refresh, nil)
		p.revoke(got.Refresh)
	}},
	{name: "spent-refresh-token that was revoked", client: func(p *partner) {
		got := p.connect()
		p.stage("revoke")
		for range 5 {
			p.refresh(got.Refresh, nil)
		}
	}},
	{name: "missing-client-id header", client: func(p *partner) {
		p.send(http.MethodGet, employeesPath, "", params{"Authorization": "Bearer " + p.connect().Access})
	}},
	{name: "missing-client-id in a form", client: func(p *partner) {
		p.refresh(p.connect().Refresh, params{"client_id": ""})
	}},
	{name: "missing-client-id in an authorize request", client: func(p *partner) {
		p.authorize(params{"client_id": ""})
	}},
	{name: "missing-client-id in an authorize request that lacks more", client: func(p *partner) {
		p.authorize(params{"client_id": "", "redirect_uri": ""})
	}},
	{name: "id-token-as-bearer", client: func(p *partner) { p.call(p.connect().ID) }},
	{name: "ignored-429 past the limit", client: func(p *partner) { callInALoop(p, p.connect().Access, 25) }},
	{name: "ignored-429 of the fault", fault: sandbox.RateLimit, client: func(p *partner) {
		callInALoop(p, p.connect().Access, 5)
	}},
	{name: "ignored-429 by many callers", client: func(p *partner) {
		got := p.connect()
		p.stage("rate-limit")
		concurrently(8, func(time.Duration) { callInALoop(p, got.Access, 2) })
	}},
	{name: "ignored-429 with too short a pause", client: func(p *partner) {
		got := p.connect()
		p.stage("rate-limit")
		for p.call(got.Access) != http.StatusOK {
			time.Sleep(200 * time.Millisecond)
		}
	}},
	{name: "ignored-429 with a fixed pause, in a long sync", client: func(p *partner) {
		syncWithPause(p, p.connect().Access, 100, 300*time.Millisecond)
	}},
	{name: "ignored-429 with one early retry in each wait", fault: sandbox.RateLimit, client: func(p *partner) {
		got := p.connect()
		for range 3 {
			callInALoop(p, got.Access, 2)
			time.Sleep(time.Minute)
		}
	}},
	{name: "ignored-429 after a burst that was waited out", client: func(p *partner) {
		got := p.connect()
		concurrently(22, func(time.Duration) { callPatiently(p, got.Access, 0) })
		callInALoop(p, got.Access, 30)
	}},
	{name: "wrong-endpoint for tokens", client: func(p *partner) {
		p.post("/api/login", exchangeForm(p.authorize(nil), nil))
	}},
	{name: "wrong-endpoint with a trailing slash", client: func(p *partner) {
		p.post(planday.TokenPath+"/", exchangeForm(p.authorize(nil), nil))
	}},
	{name: "wrong-endpoint with JSON", client: func(p *partner) {
		p.send(http.MethodPost, "/oauth/token", "{}", params{"Content-Type": "application/json"})
	}},
	{name: "wrong-endpoint to authorize", client: func(p *partner) {
		p.send(http.MethodGet, "/oauth2/auth?"+encode(params{"response_type": "code"}, nil), "", nil)
	}},
	{name: "wrong-endpoint to revoke", client: func(p *partner) {
		p.post(planday.TokenPath, encode(params{"token": p.connect().Refresh}, nil))
	}},
}

func TestEachMistakeGetsJustItsFinding(t *testing.T) {
	for _, test := range mistakenClients {
		test.run(t, func(t *testing.T, p *partner) {
			list, _, _ := strings.Cut(test.name, " ")
			ids := strings.Split(list, ",")
			assert.Equal(t, ids, p.findingIDs())
			for _, id := range ids {
				assert.Equal(t, 1, strings.Count(strings.Join(p.log, "\n"), " finding "+id+" "))
			}

			p.stage("reset")
			assert.Empty(t, p.findingIDs())
		})
	}
}

var correctClients = []clientTest{
	{name: "a browser", client: func(p *partner) {
		paths := []string{"/", "/favicon.ico", "/apple-touch-icon.png", planday.AuthorizePath, planday.TokenPath}
		for _, path := range paths {
			p.send(http.MethodGet, path, "", nil)
		}
	}},
	{name: "S256 PKCE in place of a state", client: func(p *partner) {
		challenge := params{"state": "", "code_challenge": strings.Repeat("a", 43), "code_challenge_method": "S256"}
		assert.NotEmpty(p.t, p.authorize(challenge))
	}},
	{name: "calls in flight when the token expires", client: func(p *partner) {
		got := p.connect()
		p.stage("expire-tokens")
		concurrently(30, func(caller time.Duration) {
			time.Sleep(caller * 5 * time.Millisecond)
			p.call(got.Access)
		})
	}},
	{name: "workers that each learn of an expiry, and refresh", client: func(p *partner) {
		got := p.connect()
		p.stage("expire-tokens")
		for range 10 {
			p.call(got.Access)
			p.call(p.refresh(got.Refresh, nil).Access)
		}
	}},
	{name: "a small limit", client: func(p *partner) { p.get(employeesPath+"?limit=5", p.connect().Access) }},
	{name: "a list that fits one page", client: func(p *partner) {
		p.get(employeesPath+"?searchQuery=Kjær", p.connect().Access)
	}},
	{name: "asking again for all of a list", client: func(p *partner) {
		got := p.connect()
		p.get(shiftsPath+"?from=2026-01-01&to=2026-01-31", got.Access)
		p.get(shiftsPath+"?from=2026-01-01&to=2026-01-31&limit=155", got.Access)
	}},
	{name: "a link that is opened twice", client: func(p *partner) {
		p.authorize(params{"state": "same", "nonce": "n"})
		p.exchange(p.authorize(params{"state": "same", "nonce": "n"}), nil)
	}},
	{name: "a path that the sandbox does not know", client: func(p *partner) {
		p.get("/punchclock/v1.0/kiosks/token", p.connect().Access)
	}},
	{name: "refreshes with no calls", fault: sandbox.Rotation, client: func(p *partner) {
		got := p.connect()
		for range 10 {
			got = p.refresh(got.Refresh, nil)
		}
		p.call(got.Access)
	}},
	{name: "a few short scripts", client: func(p *partner) { refreshThenCall(p, 4, func() {}) }},
	{name: "a script every ten minutes", client: func(p *partner) {
		refreshThenCall(p, 10, func() { time.Sleep(10 * time.Minute) })
	}},
	{name: "scripts of two calls", client: func(p *partner) {
		got := p.connect()
		for range 10 {
			callInALoop(p, p.refresh(got.Refresh, nil).Access, 2)
		}
	}},
	{name: "workers that start together", client: func(p *partner) {
		got := p.connect()
		var accessTokens []string
		for range 10 {
			accessTokens = append(accessTokens, p.refresh(got.Refresh, nil).Access)
		}
		for _, accessToken := range accessTokens {
			p.call(accessToken)
		}
	}},
	{name: "a refresh after each event", client: func(p *partner) {
		refreshThenCall(p, 10, func() { p.stage("expire-tokens") })
	}},
	{name: "a refresh after each 401", client: func(p *partner) {
		got := p.connect()
		for range 10 {
			p.send(http.MethodGet, employeesPath, "", params{"Authorization": got.Access, "X-ClientId": otherAppID})
			got = p.refresh(got.Refresh, nil)
			p.call(got.Access)
		}
	}},
	{name: "learning of a revocation, and then proving one", client: func(p *partner) {
		got := p.connect()
		p.stage("revoke")
		for range 4 {
			p.refresh(got.Refresh, nil)
		}
		p.revoke(got.Refresh)
		p.refresh(got.Refresh, nil)
	}},
	{name: "an exchange that is repeated after an outage", client: func(p *partner) {
		code := p.authorize(nil)
		p.stageJSON(`{"event":"outage","seconds":1}`)
		p.exchange(code, nil)
		time.Sleep(time.Second)
		assert.NotEmpty(p.t, p.exchange(code, nil).Access)
	}},
	{name: "waiting as asked", fault: sandbox.RateLimit, client: func(p *partner) {
		got := p.connect()
		for range 10 {
			callPatiently(p, got.Access, 0)
		}
	}},
	{name: "calls in flight", client: func(p *partner) {
		got := p.connect()
		p.stage("rate-limit")
		concurrently(60, func(caller time.Duration) {
			time.Sleep(caller * 3 * time.Millisecond)
			callPatiently(p, got.Access, 0)
		})
	}},
	{name: "callers that wait with jitter", fault: sandbox.RateLimit, client: func(p *partner) {
		got := p.connect()
		concurrently(20, func(caller time.Duration) {
			for range 3 {
				callPatiently(p, got.Access, caller*50*time.Millisecond)
			}
		})
	}},
	{name: "a fixed pause that is long enough", client: func(p *partner) {
		syncWithPause(p, p.connect().Access, 100, time.Second)
	}},
	{name: "workers that each wait as asked, in a long sync", client: func(p *partner) {
		got := p.connect()
		concurrently(6, func(worker time.Duration) {
			for range 40 {
				time.Sleep((10 + 17*worker) * time.Millisecond)
				callPatiently(p, got.Access, 0)
			}
		})
	}},
	{name: "another connection that was not told to wait", fault: sandbox.RateLimit, client: func(p *partner) {
		for range 5 {
			p.call(p.connect().Access)
		}
	}},
}

func TestACorrectClientGetsNoFinding(t *testing.T) {
	for _, test := range correctClients {
		test.run(t, func(t *testing.T, p *partner) { assert.Empty(t, p.findingIDs()) })
	}
}

func TestAFirstPageIsAFindingUntilTheLastIsAskedFor(t *testing.T) {
	for _, query := range []string{"", "?Limit=50&Offset=0", "?limit=1000"} {
		p := newPartner(t, sandbox.Options{})
		got := p.connect()
		p.get(employeesPath+query, got.Access)
		p.get(employeesPath+"?searchQuery=Kjær", got.Access)
		assert.Contains(t, p.reportJSON(),
			`"id":"first-page-only","status":"warn","message":"GET /hr/v1.0/employees gave 50 of 120 rows`)

		p.stage("reset")
		assert.Empty(t, p.findingIDs())

		p.get(employeesPath+query, got.Access)
		p.get("/HR/v1/Employees?OFFSET=50", got.Access)
		assert.Contains(t, p.reportJSON(), "gave 100 of 120 rows")

		p.get(employeesPath+"?offset=100", got.Access)
		p.get(employeesPath+query, got.Access)
		assert.Empty(t, p.findingIDs())
	}
}

func TestEachListThatIsLeftAtItsFirstPageIsNamed(t *testing.T) {
	p := newPartner(t, sandbox.Options{})
	got := p.connect()
	p.get(shiftsPath+"?from=2026-01-01&to=2026-01-31", got.Access)
	p.get(employeesPath, got.Access)
	assert.Equal(t, []string{"first-page-only"}, p.findingIDs())
	assert.Contains(t, p.reportJSON(), employeesPath+" gave 50 of 120 rows, GET "+shiftsPath+" gave 50 of 155 rows")

	p.get(employeesPath+"?offset=100", got.Access)
	assert.Contains(t, p.reportJSON(), `"message":"GET `+shiftsPath+" gave 50 of 155 rows")
}

func TestAStandardClientGetsNoFinding(t *testing.T) {
	server := newSandboxWithOneApp(t)
	config := newConfig(server, "shift:read")
	got, err := config.Exchange(t.Context(), consent(t, config, sandbox.Approve).Query().Get("code"))
	assert.NoError(t, err)
	got.Expiry = time.Unix(1, 0)
	_, err = config.TokenSource(t.Context(), got).Token()
	assert.NoError(t, err)

	_, report := callAPI(t, server.URL+"/sandbox/findings", "", "")
	assert.Contains(t, report, `"findings":[]`)
}

func TestTheReport(t *testing.T) {
	const empty = `{"findings":[],"scopes":{"granted":[],"used":[],"unused":[]}}`
	p := newPartner(t, sandbox.Options{})
	assert.JSONEq(t, empty, p.reportJSON())

	got := p.exchange(p.authorize(params{"scope": "openid ssn:read employee:read shift:read birthdate:read"}), nil)
	p.get(employeesPath+"/7?special=Ssn,BankAccount", got.Access)
	p.get("/hr/v1.0/departments", got.Access)
	p.call(got.ID)
	assert.JSONEq(t, `{
		"findings": [{
			"id": "id-token-as-bearer",
			"status": "fail",
			"message": "an API call had the id_token as its bearer token; send the access_token"
		}],
		"scopes": {
			"granted": ["birthdate:read", "employee:read", "shift:read", "ssn:read"],
			"used": ["employee:read", "ssn:read"],
			"unused": ["birthdate:read", "shift:read"]
		}
	}`, p.reportJSON())

	p.stage("reset")
	assert.JSONEq(t, empty, p.reportJSON())
	p.call(got.Access)
	assert.Equal(t, []string{"employee:read"}, p.server.Report().Scopes.Used)
}
