package sandbox_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"golang.org/x/oauth2"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

func TestWhyARedirectURIIsRefused(t *testing.T) {
	wantByURI := map[string]string{
		redirectURL + "/":                 "redirect_uri has a trailing slash that the authorize request lacked",
		"https://localhost:8765/callback": `the scheme "https" where the authorize request had "http"`,
		"http://127.0.0.1:8765/callback":  `the host "127.0.0.1" where the authorize request had "localhost"`,
		"http://localhost:8766/callback":  `the port "8766" where the authorize request had "8765"`,
		"http://localhost:8765/cb":        `the path "/cb" where the authorize request had "/callback"`,
		"http://localhost:8765/Callback":  "letter case",
		redirectURL + "?code=x":           "another query",
		redirectURL + "\n":                "white space",
		url.QueryEscape(redirectURL):      "URL-encoded twice",
		"/callback":                       "not a whole URL",
		"":                                "unauthorized_client: redirect_uri is missing",
	}
	p := newPartner(t, sandbox.Options{})
	for uri, want := range wantByURI {
		assert.Empty(t, p.exchange(p.authorize(nil), params{"redirect_uri": uri}))
		assert.Contains(t, p.lastLine(), want)
	}

	p.exchange(p.authorize(params{"redirect_uri": redirectURL + "/"}), nil)
	assert.Contains(t, p.lastLine(), "lacks the trailing slash that the authorize request had")
}

func TestWhyAVerifierIsRefused(t *testing.T) {
	verifier := oauth2.GenerateVerifier()
	challenge := oauth2.S256ChallengeFromVerifier(verifier)
	tests := []struct{ challenge, method, verifier, want string }{
		{challenge, "S256", "", "code_verifier is missing"},
		{challenge, "S256", "other", "does not match"},
		{challenge, "S256", challenge, "code_verifier equals code_challenge"},
		{challenge, "", verifier, "lacked code_challenge_method=S256"},
		{challenge + "=", "S256", verifier, "padded"},
		{"", "", verifier, "had no code_challenge"},
	}
	p := newPartner(t, sandbox.Options{})
	for _, test := range tests {
		code := p.authorize(params{"code_challenge": test.challenge, "code_challenge_method": test.method})
		assert.Empty(t, p.exchange(code, params{"code_verifier": test.verifier}))
		assert.Contains(t, p.lastLine(), test.want)
	}
}

func TestWhyAnAuthorizeRequestIsRefused(t *testing.T) {
	tests := []struct{ name, value, want string }{
		{"client_id", "", "client_id is missing"},
		{"client_id", otherAppID, "not the registered App ID"},
		{"redirect_uri", redirectURL + "/", "a trailing slash that the registered URL lacked"},
		{"response_type", "token", `response_type is "token"`},
		{"code_challenge", "short", "code_challenge has 5 characters, and needs 43 to 128"},
		{"scope", "", "scope is missing"},
		{"scope", "openid ssn:read", "does not have the scope ssn:read"},
		{"scope", "shifts:read", `"shifts:read" does not exist (the nearest is shift:read)`},
		{"scope", "openid,shift:read", "commas"},
		{"scope", strings.Repeat("openid ", 50), "350 characters"},
	}
	app := sandbox.App{ClientID: sandbox.AppID, RedirectURI: redirectURL, Scopes: []string{"shift:read"}}
	p := newPartner(t, sandbox.Options{App: app})
	for _, test := range tests {
		assert.Empty(t, p.authorize(params{test.name: test.value}))
		assert.Contains(t, p.lastLine(), test.want)
	}
}

// Each name is what the line for the client's last request must say.
var refusedClients = []clientTest{
	{name: "invalid_grant: the code was already used", client: func(p *partner) {
		code := p.authorize(nil)
		p.exchange(code, nil)
		p.exchange(code, nil)
	}},
	{name: "the code has expired: it is 6 min old", client: func(p *partner) {
		code := p.authorize(nil)
		time.Sleep(6 * time.Minute)
		p.exchange(code, nil)
	}},
	{name: "the expired-code fault", fault: sandbox.ExpiredCode, client: func(p *partner) { p.connect() }},
	{name: "the html-error fault", fault: sandbox.HTMLError, client: func(p *partner) { p.connect() }},
	{name: "consent was declined", fault: sandbox.Declined, client: func(p *partner) { p.authorize(nil) }},
	{name: "the code is unknown", client: func(p *partner) { p.exchange("other", nil) }},
	{name: "the code belongs to another app", client: func(p *partner) {
		p.exchange(p.authorize(nil), params{"client_id": otherAppID})
	}},
	{name: "the body is JSON, and must be a form", client: func(p *partner) {
		p.send(http.MethodPost, planday.TokenPath, "{}", params{"Content-Type": "application/json"})
	}},
	{name: "the body is JSON, although", client: func(p *partner) { p.post(planday.TokenPath, `{"a":"b"}`) }},
	{name: "it is in the query", client: func(p *partner) { p.post(planday.TokenPath+"?"+encode(nil, nil), "") }},
	{name: "the parameters are in the query", client: func(p *partner) {
		p.send(http.MethodPost, planday.TokenPath+"?"+encode(nil, nil), "", nil)
	}},
	{name: `200 GET /hr/v1.0/employees: the Authorization header lacks "Bearer "`, client: func(p *partner) {
		header := params{"Authorization": p.connect().Access, "X-ClientId": sandbox.AppID}
		p.send(http.MethodGet, employeesPath, "", header)
	}},
	{name: "employees?employeeId=1,2&modifiedFrom=2026-12-01:", client: func(p *partner) {
		header := params{"Authorization": "Bearer " + p.connect().Access, "X-ClientId": sandbox.AppID}
		p.send(http.MethodGet, employeesPath+"?employeeId=1&employeeId=2&modifiedFrom=2026-12-01&key=a", "", header)
	}},
	{name: "not properly URL-encoded", client: func(p *partner) { p.post(planday.TokenPath, "client_id=%zz") }},
	{name: `grant_type is "client_credentials"`, client: func(p *partner) {
		p.refresh("", params{"grant_type": "client_credentials"})
	}},
	{name: "refresh_token is missing", client: func(p *partner) { p.refresh("", nil) }},
	{name: "not a refresh token", client: func(p *partner) { p.refresh(p.connect().Access, nil) }},
	{name: "nothing was revoked: token holds", client: func(p *partner) { p.revoke(p.connect().Access) }},
	{name: "revoked by the app", client: func(p *partner) {
		got := p.connect()
		p.revoke(got.Refresh)
		p.refresh(got.Refresh, nil)
	}},
	{name: "was rotated", fault: sandbox.Rotation, client: func(p *partner) {
		got := p.connect()
		p.refresh(got.Refresh, nil)
		p.refresh(got.Refresh, nil)
	}},
	{name: "the access token expired 2 min ago", client: func(p *partner) {
		got := p.connect()
		time.Sleep(62 * time.Minute)
		p.call(got.Access)
	}},
	{name: "the bearer token is the refresh token", client: func(p *partner) { p.call(p.connect().Refresh) }},
	{name: "changed or cut short", client: func(p *partner) { p.call(p.connect().Access + "x") }},
	{name: "403 GET /hr/v1.0/departments: the access token lacks the scope department:read", client: func(p *partner) {
		p.get("/hr/v1.0/departments", p.connect().Access)
	}},
	{name: "the nearest is GET /hr/v1.0/employees)", client: func(p *partner) {
		p.get("/hr/v1.0/employes", p.connect().Access)
	}},
	{name: "scheduleDay?from=2026-01-01: The query lacks departmentId, to", client: func(p *partner) {
		p.get("/scheduling/v1.0/scheduleDay?from=2026-01-01", p.connect().Access)
	}},
	{name: "over 20 calls this second", client: func(p *partner) { callInALoop(p, p.connect().Access, 21) }},
	{name: "404 POST /oauth/token: the request belongs at /connect/token", client: func(p *partner) {
		p.post("/oauth/token", exchangeForm("code", nil))
	}},
}

func TestWhyARequestIsRefused(t *testing.T) {
	for _, test := range refusedClients {
		test.run(t, func(t *testing.T, p *partner) { assert.Contains(t, p.lastLine(), test.name) })
	}
}

func TestTheLogShowsEveryKnownPathWhole(t *testing.T) {
	p := newPartner(t, sandbox.Options{})
	paths := []string{planday.DiscoveryPath, planday.KeysPath, planday.RevokePath}
	for _, operation := range planday.Operations() {
		paths = append(paths, samplePath(operation))
	}
	for _, path := range paths {
		p.get(path, "")
		assert.Contains(t, p.lastLine(), " GET "+path)
	}
}

func TestTheLogHoldsNoSecretAndNoControlCharacter(t *testing.T) {
	p := newPartner(t, sandbox.Options{})
	got := p.connect()
	secrets := []string{got.Access, got.ID, got.Refresh, p.authorize(nil), oauth2.GenerateVerifier()}

	for _, value := range append([]string{"\x1b[2J\r\nforged", strings.Repeat("long ", 9999)}, secrets...) {
		escaped := url.PathEscape(value)
		p.get("/"+escaped+"?limit="+escaped+"&"+escaped, value)
		p.get(employeesPath+"/"+escaped, got.Access)
		p.post("/"+escaped+"/token", "")
		p.send(http.MethodPost, planday.TokenPath, "", params{"Content-Type": value})
		p.post("/sandbox/events", `{"event":"`+value+`"}`)
		for _, name := range []string{"client_id", "client_secret", "grant_type", "code", "code_verifier"} {
			p.exchange(p.authorize(nil), params{name: value})
		}
		for _, name := range []string{"scope", "response_type", "state", "code_challenge_method"} {
			p.authorize(params{name: value})
		}
		for _, prefix := range []string{"", "http://", redirectURL + "/", redirectURL + "?code="} {
			p.exchange(p.authorize(nil), params{"redirect_uri": prefix + value})
		}
	}

	for _, line := range append(p.log, p.server.Report().Lines()...) {
		assert.Regexp(t, `^[^\x00-\x1f]{1,400}$`, line)
		for _, secret := range secrets {
			assert.NotContains(t, line, secret[:16])
			assert.NotContains(t, line, secret[len(secret)-16:])
		}
	}
}
