package sandbox_test

import (
	"errors"
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/oauth2"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

// These tests use x/oauth2 and go-oidc as the client, so that the sandbox is
// held to the standard and not to this project's own reading of it.

const (
	redirectURL = "http://localhost:8765/callback"
	otherAppID  = "00000000-0000-4000-8000-000000000000"
)

func newConfig(server *testkit.Sandbox, scopes ...string) *oauth2.Config {
	return &oauth2.Config{
		ClientID:    sandbox.AppID,
		RedirectURL: redirectURL,
		Scopes:      planday.WithRequired(scopes),
		Endpoint: oauth2.Endpoint{
			AuthURL:   server.URL + planday.AuthorizePath,
			TokenURL:  server.URL + planday.TokenPath,
			AuthStyle: oauth2.AuthStyleInParams,
		},
	}
}

// consent goes through the sandbox's pages and returns the callback address.
func consent(t *testing.T, config *oauth2.Config, decision sandbox.Decision, extra ...oauth2.AuthCodeOption) *url.URL {
	t.Helper()
	location, err := sandbox.Visitor{}.Consent(t.Context(), config.AuthCodeURL("the-state", extra...), decision)
	require.NoError(t, err)
	callback, err := url.Parse(location)
	require.NoError(t, err)
	assert.Equal(t, "the-state", callback.Query().Get("state"))
	return callback
}

// signIn asks for two API scopes, with PKCE and the nonce "n", and grants only employee:read.
func signIn(t *testing.T, server *testkit.Sandbox) *oauth2.Token {
	t.Helper()
	config := newConfig(server, "employee:read", "shift:read")
	verifier := oauth2.GenerateVerifier()
	callback := consent(t, config, sandbox.UntickOne, oauth2.S256ChallengeOption(verifier), oidc.Nonce("n"))
	assert.Equal(t, "openid offline_access employee:read", callback.Query().Get("scope"))

	tokens, err := config.Exchange(t.Context(), callback.Query().Get("code"), oauth2.VerifierOption(verifier))
	require.NoError(t, err)
	return tokens
}

func callAPI(t *testing.T, address, bearer, clientID string) (status int, body string) {
	t.Helper()
	req, err := http.NewRequestWithContext(t.Context(), http.MethodGet, address, nil)
	require.NoError(t, err)
	req.Header.Set("Authorization", "Bearer "+bearer)
	req.Header.Set("X-ClientId", clientID)

	resp, err := http.DefaultClient.Do(req)
	require.NoError(t, err)
	defer resp.Body.Close()
	data, err := io.ReadAll(resp.Body)
	require.NoError(t, err)
	return resp.StatusCode, string(data)
}

// assertOAuthError checks for IdentityServer's kind of refusal: 400 and a code, with no description.
func assertOAuthError(t *testing.T, wantCode string, err error) {
	t.Helper()
	refusal, ok := errors.AsType[*oauth2.RetrieveError](err)
	require.True(t, ok, "want %s, got %v", wantCode, err)
	assert.Equal(t, http.StatusBadRequest, refusal.Response.StatusCode)
	assert.Equal(t, wantCode, refusal.ErrorCode)
	assert.Empty(t, refusal.ErrorDescription)
}

func TestAStandardClientVerifiesTheIDToken(t *testing.T) {
	server := testkit.NewSandbox(t, sandbox.Options{})
	tokens := signIn(t, server)
	provider, err := oidc.NewProvider(t.Context(), server.URL)
	require.NoError(t, err)

	verifier := provider.Verifier(&oidc.Config{ClientID: sandbox.AppID})
	idToken, err := verifier.Verify(t.Context(), tokens.Extra("id_token").(string))
	require.NoError(t, err)

	require.NoError(t, idToken.VerifyAccessToken(tokens.AccessToken))
	assert.Equal(t, "n", idToken.Nonce)
	assert.Equal(t, 5*time.Minute, idToken.Expiry.Sub(idToken.IssuedAt))
}

func TestTheAPICapsThePageSize(t *testing.T) {
	server := testkit.NewSandbox(t, sandbox.Options{})
	tokens := signIn(t, server)

	_, body := callAPI(t, server.URL+"/hr/v1.0/employees?limit=500&offset=100", tokens.AccessToken, sandbox.AppID)
	assert.Contains(t, body, `"paging":{"offset":100,"limit":50,"total":120}`)
}

func TestAPIStatuses(t *testing.T) {
	const shiftsPath = "/scheduling/v1.0/shifts?from=2026-01-01&to=2026-01-02"
	server := testkit.NewSandbox(t, sandbox.Options{})
	tokens := signIn(t, server)
	idToken := tokens.Extra("id_token").(string)

	tests := []struct {
		name     string
		path     string
		bearer   string
		clientID string
		want     int
	}{
		{"all in order", planday.PortalPath, tokens.AccessToken, sandbox.AppID, http.StatusOK},
		{"no App ID", planday.PortalPath, tokens.AccessToken, "", http.StatusUnauthorized},
		{"an id_token", planday.PortalPath, idToken, sandbox.AppID, http.StatusUnauthorized},
		{"scope not granted", shiftsPath, tokens.AccessToken, sandbox.AppID, http.StatusForbidden},
		{"unknown path", "/nothing", tokens.AccessToken, sandbox.AppID, http.StatusNotFound},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			status, _ := callAPI(t, server.URL+test.path, test.bearer, test.clientID)
			assert.Equal(t, test.want, status)
		})
	}
}

func TestRevocation(t *testing.T) {
	server := testkit.NewSandbox(t, sandbox.Options{})
	tokens := signIn(t, server)
	refresh := func() error {
		expired := &oauth2.Token{RefreshToken: tokens.RefreshToken}
		_, err := newConfig(server).TokenSource(t.Context(), expired).Token()
		return err
	}
	revokeAs := func(clientID string) {
		form := url.Values{"client_id": {clientID}, "token": {tokens.RefreshToken}}
		resp, err := http.PostForm(server.URL+planday.RevokePath, form)
		require.NoError(t, err)
		defer resp.Body.Close()
		assert.Equal(t, http.StatusOK, resp.StatusCode)
	}

	revokeAs(otherAppID)
	require.NoError(t, refresh(), "another app cannot revoke it, though it is told 200")

	revokeAs(sandbox.AppID)
	assertOAuthError(t, "invalid_grant", refresh())

	status, _ := callAPI(t, server.URL+planday.PortalPath, tokens.AccessToken, sandbox.AppID)
	assert.Equal(t, http.StatusOK, status, "access tokens outlive revocation")
}

func TestExchangeRefusals(t *testing.T) {
	verifier := oauth2.GenerateVerifier()
	tests := []struct {
		name         string
		authorize    []oauth2.AuthCodeOption
		delay        time.Duration
		exchange     []oauth2.AuthCodeOption
		want         string
		codeSurvives bool
	}{
		{
			name:      "no verifier",
			authorize: []oauth2.AuthCodeOption{oauth2.S256ChallengeOption(verifier)},
			want:      "invalid_grant",
		},
		{
			name:     "no challenge",
			exchange: []oauth2.AuthCodeOption{oauth2.VerifierOption(verifier)},
			want:     "invalid_grant",
		},
		{
			name:     "letter case",
			exchange: []oauth2.AuthCodeOption{oauth2.SetAuthURLParam("redirect_uri", strings.ToUpper(redirectURL))},
			want:     "invalid_grant",
		},
		{
			name:     "no redirect URL",
			exchange: []oauth2.AuthCodeOption{oauth2.SetAuthURLParam("redirect_uri", "")},
			want:     "unauthorized_client",
		},
		{
			name:  "expired",
			delay: 5*time.Minute + time.Second,
			want:  "invalid_grant",
		},
		{
			name:         "other grant type",
			exchange:     []oauth2.AuthCodeOption{oauth2.SetAuthURLParam("grant_type", "password")},
			want:         "unauthorized_client",
			codeSurvives: true,
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			clock := &testkit.Clock{}
			config := newConfig(testkit.NewSandbox(t, sandbox.Options{AutoApprove: true, Now: clock.Now}))
			code := consent(t, config, sandbox.Approve, test.authorize...).Query().Get("code")
			clock.Advance(test.delay)

			_, err := config.Exchange(t.Context(), code, test.exchange...)
			assertOAuthError(t, test.want, err)

			_, err = config.Exchange(t.Context(), code)
			if test.codeSurvives {
				assert.NoError(t, err)
			} else {
				assertOAuthError(t, "invalid_grant", err)
			}
		})
	}
}

func newSandboxWithOneApp(t *testing.T) *testkit.Sandbox {
	app := sandbox.App{ClientID: sandbox.AppID, RedirectURI: redirectURL, Scopes: []string{"shift:read"}}
	return testkit.NewSandbox(t, sandbox.Options{App: app})
}

func TestMistakesNeverReachTheCallback(t *testing.T) {
	server := newSandboxWithOneApp(t)
	tests := []struct {
		name      string
		mistake   func(*oauth2.Config)
		wantCause string
	}{
		{"another app", func(c *oauth2.Config) { c.ClientID = otherAppID }, "App ID"},
		{"trailing slash", func(c *oauth2.Config) { c.RedirectURL += "/" }, "redirect URL"},
		{"another scope", func(c *oauth2.Config) { c.Scopes = []string{"openid", "ssn:read"} }, "one of the"},
		{"every scope", func(c *oauth2.Config) { c.Scopes = planday.ScopeNames() }, "300 characters"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			config := newConfig(server)
			test.mistake(config)

			_, err := sandbox.Visitor{}.Consent(t.Context(), config.AuthCodeURL("s"), sandbox.Approve)
			diagnosis := diagnose.Explain(err)
			require.Equal(t, diagnose.ErrorPage, diagnosis.Kind)
			assert.Contains(t, diagnosis.Causes[0], test.wantCause)
		})
	}
}

func TestDecliningReachesTheCallback(t *testing.T) {
	callback := consent(t, newConfig(newSandboxWithOneApp(t)), sandbox.Decline)
	assert.Regexp(t, `/callback\?error=access_denied&session_state=\w+&state=the-state#_=_$`, callback.String())
}
