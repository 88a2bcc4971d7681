package sandbox_test

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/oauth2"

	"planday-connect/internal/identityserver"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/token"
)

// These tests hold the sandbox to what a stock IdentityServer4 4.1.2 answers to a client with no secret.

var formHeader = params{"Content-Type": identityserver.FormContentType}

func authorizeQuery(changes params) string {
	return encode(params{
		"response_type": "code",
		"redirect_uri":  redirectURL,
		"scope":         "openid offline_access shift:read",
		"state":         "s",
	}, changes)
}

func (p *partner) open(changes params) *httptest.ResponseRecorder {
	return p.send(http.MethodGet, planday.AuthorizePath+"?"+authorizeQuery(changes), "", nil)
}

// outcome is a reply's status, and its OAuth error if it has one.
func outcome(reply *httptest.ResponseRecorder) string {
	var body struct{ Error string }
	_ = json.Unmarshal(reply.Body.Bytes(), &body) // Most refusals have no body.
	return strings.TrimSpace(fmt.Sprint(reply.Code, " ", body.Error))
}

func basic(user, password string) string {
	return "Basic " + base64.StdEncoding.EncodeToString([]byte(user+":"+password))
}

func long(length int) string { return strings.Repeat("a", length) }

func TestAuthorizeRequestsThatEndOnTheErrorPage(t *testing.T) {
	wantByCode := map[string][]params{
		"unauthorized_client": {
			{"client_id": otherAppID},
			{"client_id": strings.ToUpper(sandbox.AppID)},
			{"response_type": "token"},
			{"response_type": "id_token code"},
		},
		"invalid_request": {
			{"client_id": ""},
			{"redirect_uri": ""},
			{"redirect_uri": redirectURL + "/"},
			{"redirect_uri": redirectURL + "?a=b"},
			{"scope": ""},
			{"scope": "openid" + strings.Repeat(" ", 295)},
			{"code_challenge": long(42), "code_challenge_method": "S256"},
			{"code_challenge": long(129), "code_challenge_method": "S256"},
			{"code_challenge": long(43), "code_challenge_method": "s256"},
			{"max_age": "soon"},
			{"max_age": "-1"},
			{"prompt": "none login"},
			{"nonce": long(301)},
			{"acr_values": long(301)},
			{"login_hint": long(101)},
			{"ui_locales": long(101)},
		},
		"unsupported_response_type": {
			{"response_type": ""},
			{"response_type": "Code"},
			{"response_mode": "web_message"},
		},
		"invalid_scope": {
			{"scope": "openid ssn:read"},
			{"scope": "openid profile"},
			{"scope": "openid,shift:read"},
			{"scope": "openid+shift:read"},
			{"scope": "openid\tshift:read"},
			{"scope": "email shift:read"},
		},
		"invalid_request_object":    {{"request": "a.b.c"}},
		"request_uri_not_supported": {{"request_uri": "urn:example"}},
	}
	app := sandbox.App{ClientID: sandbox.AppID, RedirectURI: redirectURL, Scopes: []string{"shift:read", "email"}}
	p := newPartner(t, sandbox.Options{App: app})
	for code, requests := range wantByCode {
		for _, changes := range requests {
			assert.Contains(t, p.open(changes).Header().Get("Location"), "/home/error?errorId=", changes)
			assert.Contains(t, p.lastLine(), "refused: "+code+": ", changes)
		}
	}
}

func TestAuthorizeRequestsThatGetACode(t *testing.T) {
	p := newPartner(t, sandbox.Options{App: sandbox.App{RedirectURI: redirectURL}})
	for _, changes := range []params{
		{"state": ""},
		{"scope": "offline_access"},
		{"extra": "1", "client_secret": "x", "access_type": "offline"},
		{"redirect_uri": strings.Replace(redirectURL, "callback", "Callback", 1)},
		{"client_id": "", "Client_Id": sandbox.AppID},
		{"prompt": "login consent"},
		{"prompt": "unheard-of"},
		{"response_mode": "query"},
		{"code_challenge_method": "anything, with no challenge"},
		{"max_age": "0", "nonce": long(300), "login_hint": long(100)},
	} {
		assert.NotEmpty(t, p.authorize(changes), changes)
	}

	for _, reply := range []*httptest.ResponseRecorder{
		p.post(planday.AuthorizePath, authorizeQuery(nil)),
		p.send(http.MethodGet, "/Connect/Authorize?"+authorizeQuery(nil), "", nil),
		p.send(http.MethodGet, planday.AuthorizePath+"?"+authorizeQuery(nil)+"&client_id=other", "", nil),
	} {
		assert.Contains(t, reply.Header().Get("Location"), redirectURL+"?code=")
	}
	assert.NotContains(t, p.findingIDs(), "wrong-endpoint")
}

func TestWhatACallbackCarries(t *testing.T) {
	p := newPartner(t, sandbox.Options{})
	callback := func(query string) url.Values {
		reply := p.send(http.MethodGet, planday.AuthorizePath+"?"+query, "", nil)
		location, err := url.Parse(reply.Header().Get("Location"))
		require.NoError(t, err)
		return location.Query()
	}

	assert.Equal(t, "a b+c/=&é", callback(authorizeQuery(params{"state": "a b+c/=&é"})).Get("state"))
	assert.Equal(t, "openid", callback(authorizeQuery(params{"scope": "openid openid"})).Get("scope"))
	assert.Equal(t, "openid", callback(authorizeQuery(params{"scope": "openid"})+"&scope=shift:read").Get("scope"))
	assert.Contains(t, p.lastLine(), "only the first counts")
	assert.True(t, callback(authorizeQuery(nil)).Has("session_state"))
	assert.False(t, callback(authorizeQuery(params{"scope": "shift:read"})).Has("session_state"))
}

func TestResponseModes(t *testing.T) {
	p := newPartner(t, sandbox.Options{})
	assert.Contains(t, p.open(params{"response_mode": "fragment"}).Header().Get("Location"), redirectURL+"#code=")

	page := p.open(params{"response_mode": "form_post", "state": `"><b>`}).Body.String()
	assert.Contains(t, page, `<form action="`+redirectURL+`" method="post">`)
	assert.NotContains(t, page, "<b>")
	code := regexp.MustCompile(`name="code" value="(\w+)"`).FindStringSubmatch(page)
	require.NotNil(t, code)
	assert.NotEmpty(t, p.exchange(code[1], nil).Access)
}

func TestPromptNoneNeverGetsACode(t *testing.T) {
	p := newPartner(t, sandbox.Options{})
	silently := func(cookie string) string {
		target := planday.AuthorizePath + "?" + authorizeQuery(params{"prompt": "none"})
		return p.send(http.MethodGet, target, "", params{"Cookie": cookie}).Header().Get("Location")
	}
	cookie, _, _ := strings.Cut(p.open(nil).Header().Get("Set-Cookie"), ";")

	assert.Regexp(t, `\?error=login_required&session_state=\w+&state=s#_=_$`, silently(""))
	assert.Contains(t, silently(cookie), "error=consent_required")
}

func TestPlainPKCEWorksWithAWarning(t *testing.T) {
	for _, method := range []string{"plain", ""} {
		p := newPartner(t, sandbox.Options{})
		code := p.authorize(params{"code_challenge": long(43), "code_challenge_method": method})
		assert.NotEmpty(t, p.exchange(code, params{"code_verifier": long(43)}).Access)
		assert.Contains(t, p.reportJSON(), `"findings":[{"id":"plain-pkce","status":"warn"`)
	}
}

func TestTheLengthOfAMatchingVerifier(t *testing.T) {
	p := newPartner(t, sandbox.Options{})
	for length, works := range map[int]bool{42: false, 43: true, 128: true, 129: false} {
		challenge := oauth2.S256ChallengeFromVerifier(long(length))
		code := p.authorize(params{"code_challenge": challenge, "code_challenge_method": "S256"})
		assert.Equal(t, works, p.exchange(code, params{"code_verifier": long(length)}).Access != "", length)
	}
}

func TestExchangeAnswers(t *testing.T) {
	noID := params{"client_id": ""}
	tests := []struct {
		form          params
		authorization string
		want          string
		codeSurvives  bool
	}{
		{form: params{"client_secret": "x", "scope": "ssn:read", "state": "s"}, want: "200"},
		{form: params{"code": ""}, want: "400 invalid_grant", codeSurvives: true},
		{form: params{"redirect_uri": redirectURL + "x"}, want: "400 invalid_grant"},
		{form: params{"redirect_uri": ""}, want: "400 unauthorized_client"},
		{form: params{"client_id": otherAppID}, want: "400 invalid_grant", codeSurvives: true},
		{form: params{"client_id": "nobody"}, want: "400 invalid_client", codeSurvives: true},
		{form: noID, want: "400 invalid_client", codeSurvives: true},
		{form: params{"client_secret": long(101)}, want: "400 invalid_client", codeSurvives: true},
		{form: params{"grant_type": ""}, want: "400 unsupported_grant_type", codeSurvives: true},
		{form: params{"grant_type": "code"}, want: "400 unsupported_grant_type", codeSurvives: true},
		{form: params{"grant_type": "client_credentials"}, want: "400 unauthorized_client", codeSurvives: true},
		{form: params{"grant_type": "", "Grant_Type": "authorization_code"}, want: "200"},
		{form: noID, authorization: basic(sandbox.AppID, ""), want: "200"},
		{form: noID, authorization: basic(sandbox.AppID, "None"), want: "200"},
		{form: noID, authorization: basic(strings.ReplaceAll(sandbox.AppID, "-", "%2D"), ""), want: "200"},
		{form: noID, authorization: "Basic " + sandbox.AppID, want: "400 invalid_client", codeSurvives: true},
		{authorization: basic(sandbox.AppID, "x"), want: "200"},
		{authorization: basic("proxy", ""), want: "200"},
		{authorization: basic("proxy", "x"), want: "400 invalid_client", codeSurvives: true},
	}
	p := newPartner(t, sandbox.Options{})
	for _, test := range tests {
		code := p.authorize(nil)
		contentType := identityserver.FormContentType + "; charset=UTF-8"
		header := params{"Content-Type": contentType, "Authorization": test.authorization}
		reply := p.send(http.MethodPost, planday.TokenPath, exchangeForm(code, test.form), header)

		assert.Equal(t, test.want, outcome(reply), test)
		assert.Equal(t, test.codeSurvives, p.exchange(code, nil).Access != "", test)
	}
}

func TestAnswersByMethodPathAndBody(t *testing.T) {
	const form = identityserver.FormContentType
	wantByRequest := map[string]string{
		"GET /connect/token":                          "400 invalid_request",
		"OPTIONS /connect/token":                      "400 invalid_request",
		"POST /connect/token":                         "400 invalid_request",
		"POST /connect/token application/json":        "400 invalid_request",
		"POST /connect/token multipart/form-data":     "400 invalid_request",
		"POST /Connect/Token " + form:                 "400 invalid_client",
		"POST /connect/token/ " + form:                "404",
		"POST //connect/token " + form:                "404",
		"POST /oauth/token " + form:                   "404",
		"GET /connect/revocation":                     "405",
		"POST /connect/revocation application/json":   "415",
		"PUT /connect/authorize":                      "405",
		"POST /connect/authorize application/json":    "415",
		"POST /.well-known/openid-configuration":      "405",
		"GET /.well-known/oauth-authorization-server": "404",
		"GET /connect/userinfo":                       "401",
		"DELETE /connect/endsession":                  "405",
	}
	p := newPartner(t, sandbox.Options{})
	for request, want := range wantByRequest {
		words := append(strings.Fields(request), "")
		reply := p.send(words[0], words[1], "", params{"Content-Type": words[2]})

		assert.Equal(t, want, outcome(reply), request)
		assert.Equal(t, reply.Code == http.StatusBadRequest, reply.Body.Len() > 0, request)
	}
}

func TestRefreshAnswers(t *testing.T) {
	p := newPartner(t, sandbox.Options{})
	got := p.connect()
	refresh := func(changes params, authorization string) *httptest.ResponseRecorder {
		form := encode(params{"grant_type": "refresh_token", "refresh_token": got.Refresh}, changes)
		header := params{"Content-Type": identityserver.FormContentType, "Authorization": authorization}
		return p.send(http.MethodPost, planday.TokenPath, form, header)
	}

	assert.Equal(t, "400 invalid_request", outcome(refresh(params{"refresh_token": ""}, "")))
	assert.Equal(t, "400 invalid_request", outcome(refresh(params{"refresh_token": " "}, "")))
	assert.Equal(t, "400 invalid_grant", outcome(refresh(params{"refresh_token": got.Refresh + "\n"}, "")))
	assert.Equal(t, "400 invalid_grant", outcome(refresh(params{"refresh_token": got.Access}, "")))
	assert.Equal(t, "400 invalid_grant", outcome(refresh(params{"client_id": otherAppID}, "")))
	assert.Equal(t, "400 invalid_client", outcome(refresh(params{"client_id": ""}, "")))

	reply := refresh(params{"client_id": "", "scope": "openid"}, basic(sandbox.AppID, ""))
	assert.Contains(t, reply.Body.String(), `"scope":"openid offline_access employee:read shift:read"`)
	assert.Equal(t, "application/json; charset=UTF-8", reply.Header().Get("Content-Type"))
	assert.Equal(t, "no-store, no-cache, max-age=0", reply.Header().Get("Cache-Control"))
	assert.Equal(t, "no-cache", reply.Header().Get("Pragma"))
	for _, claim := range []string{"sid", "s_hash"} {
		assert.True(t, token.Decode(got.ID).Claims.Has(claim), claim)
		assert.False(t, token.Decode(readTokens(reply).ID).Claims.Has(claim), claim)
	}
}

func TestRevocationAnswers(t *testing.T) {
	tests := []struct {
		form          params
		authorization string
		want          string
		revokes       bool
	}{
		{form: params{"token_type_hint": "refresh_token"}, revokes: true},
		{form: params{"client_id": ""}, authorization: basic(sandbox.AppID, ""), revokes: true},
		{form: params{"token_type_hint": "access_token"}},
		{form: params{"token": "unknown"}},
		{form: params{"client_id": otherAppID}},
		{form: params{"token_type_hint": "refresh"}, want: "400 unsupported_token_type"},
		{form: params{"token": ""}, want: "400 invalid_request"},
		{form: params{"client_id": ""}, want: "400 invalid_client"},
	}
	p := newPartner(t, sandbox.Options{})
	for _, test := range tests {
		got := p.connect()
		header := params{"Content-Type": identityserver.FormContentType, "Authorization": test.authorization}
		reply := p.send(http.MethodPost, planday.RevokePath, encode(params{"token": got.Refresh}, test.form), header)

		assert.Equal(t, cmp.Or(test.want, "200"), outcome(reply), test)
		assert.Equal(t, test.revokes, p.refresh(got.Refresh, nil).Access == "", test)
	}
}

func TestUserInfo(t *testing.T) {
	const path = "/connect/userinfo"
	p := newPartner(t, sandbox.Options{})
	ask := func(bearer string) *httptest.ResponseRecorder {
		return p.send(http.MethodGet, path, "", params{"Authorization": "Bearer " + bearer})
	}
	got := p.connect()
	want := fmt.Sprintf(`{"sub":%q}`, token.Decode(got.ID).Claims.Get("sub").Text())

	assert.JSONEq(t, want, ask(got.Access).Body.String())
	assert.JSONEq(t, want, p.send(http.MethodPost, path, "access_token="+got.Access, formHeader).Body.String())
	assert.Empty(t, p.findingIDs(), "it needs no X-ClientId")
	assert.Equal(t, "401", outcome(ask(got.ID)))
	assert.Equal(t, "403", outcome(ask(p.exchange(p.authorize(params{"scope": "shift:read"}), nil).Access)))

	p.stage("expire-tokens")
	assert.Contains(t, ask(got.Access).Header().Get("WWW-Authenticate"), `error="invalid_token"`)
}

func TestEndingASessionRevokesNothing(t *testing.T) {
	p := newPartner(t, sandbox.Options{})
	got := p.connect()

	location := p.send(http.MethodGet, "/connect/endsession?id_token_hint="+got.ID, "", nil).Header().Get("Location")
	require.Equal(t, "/Account/Logout", location)
	assert.Contains(t, p.send(http.MethodGet, location, "", nil).Header().Get("Set-Cookie"), "Max-Age=0")
	assert.NotEmpty(t, p.refresh(got.Refresh, nil).Access)
}

func TestEveryAdvertisedAddressIsServed(t *testing.T) {
	p := newPartner(t, sandbox.Options{})
	document := p.send(http.MethodGet, planday.DiscoveryPath, "", nil).Body.String()
	addresses := regexp.MustCompile(baseURL+`(/[^"]+)`).FindAllStringSubmatch(document, -1)

	assert.Len(t, addresses, 6)
	for _, address := range addresses {
		assert.NotEqual(t, http.StatusNotFound, p.send(http.MethodGet, address[1], "", nil).Code, address[1])
	}
}
