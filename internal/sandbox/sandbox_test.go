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

const redirect = "http://localhost:8765/callback"

func app(base string, scopes ...string) *oauth2.Config {
	return &oauth2.Config{ClientID: sandbox.AppID, RedirectURL: redirect, Scopes: planday.WithRequired(scopes), Endpoint: oauth2.Endpoint{
		AuthURL: base + planday.AuthorizePath, TokenURL: base + planday.TokenPath, AuthStyle: oauth2.AuthStyleInParams,
	}}
}

func consent(t *testing.T, config *oauth2.Config, decision sandbox.Decision, options ...oauth2.AuthCodeOption) *url.URL {
	t.Helper()
	location, err := sandbox.Visitor{}.Consent(t.Context(), config.AuthCodeURL("the-state", options...), decision)
	require.NoError(t, err)
	back, err := url.Parse(location)
	require.NoError(t, err)
	assert.Equal(t, "the-state", back.Query().Get("state"))
	return back
}

func errorCode(err error) string {
	if refused, ok := errors.AsType[*oauth2.RetrieveError](err); ok && refused.Response.StatusCode == http.StatusBadRequest {
		return refused.ErrorCode + refused.ErrorDescription
	}
	return ""
}

func TestAStandardClientSignsInRefreshesAndRevokes(t *testing.T) {
	server := testkit.NewSandbox(t, sandbox.Options{})
	provider, err := oidc.NewProvider(t.Context(), server.URL)
	require.NoError(t, err)
	config, verifier := app(server.URL, "employee:read", "shift:read"), oauth2.GenerateVerifier()
	back := consent(t, config, sandbox.UntickOne, oauth2.S256ChallengeOption(verifier), oidc.Nonce("n"))
	assert.Equal(t, "openid offline_access employee:read", back.Query().Get("scope"))

	tokens, err := config.Exchange(t.Context(), back.Query().Get("code"), oauth2.VerifierOption(verifier))
	require.NoError(t, err)
	id, err := provider.Verifier(&oidc.Config{ClientID: sandbox.AppID}).Verify(t.Context(), tokens.Extra("id_token").(string))
	require.NoError(t, err)
	require.NoError(t, id.VerifyAccessToken(tokens.AccessToken))
	assert.Equal(t, "n", id.Nonce)
	assert.Equal(t, 5*time.Minute, id.Expiry.Sub(id.IssuedAt))

	get := func(path, bearer, clientID string) (int, string) {
		req, _ := http.NewRequest(http.MethodGet, server.URL+path, nil)
		req.Header = http.Header{"Authorization": {"Bearer " + bearer}, "X-Clientid": {clientID}}
		resp, err := http.DefaultClient.Do(req)
		require.NoError(t, err)
		defer resp.Body.Close()
		body, _ := io.ReadAll(resp.Body)
		return resp.StatusCode, string(body)
	}
	_, body := get("/hr/v1.0/employees?limit=500&offset=100", tokens.AccessToken, sandbox.AppID)
	assert.Contains(t, body, `"paging":{"offset":100,"limit":50,"total":120}`)
	for _, c := range []struct {
		path, bearer, clientID string
		want                   int
	}{
		{planday.PortalPath, tokens.AccessToken, sandbox.AppID, 200},
		{planday.PortalPath, tokens.AccessToken, "", 401},
		{planday.PortalPath, tokens.Extra("id_token").(string), sandbox.AppID, 401},
		{"/scheduling/v1.0/shifts?from=2026-01-01&to=2026-01-02", tokens.AccessToken, sandbox.AppID, 403},
		{"/nothing", tokens.AccessToken, sandbox.AppID, 404},
	} {
		status, _ := get(c.path, c.bearer, c.clientID)
		assert.Equal(t, c.want, status, c.path)
	}

	refresh := func() error {
		_, err := config.TokenSource(t.Context(), &oauth2.Token{RefreshToken: tokens.RefreshToken}).Token()
		return err
	}
	revoke := func(clientID string) {
		resp, err := http.PostForm(server.URL+planday.RevokePath, url.Values{"client_id": {clientID}, "token": {tokens.RefreshToken}})
		require.NoError(t, err)
		resp.Body.Close()
		assert.Equal(t, 200, resp.StatusCode)
	}
	revoke("00000000-0000-4000-8000-000000000000")
	require.NoError(t, refresh(), "another app cannot revoke it, though it is told 200")
	revoke(sandbox.AppID)
	assert.Equal(t, "invalid_grant", errorCode(refresh()))
	status, _ := get(planday.PortalPath, tokens.AccessToken, sandbox.AppID)
	assert.Equal(t, 200, status, "access tokens outlive revocation")
}

func TestExchangeRefusals(t *testing.T) {
	clock := &testkit.Clock{}
	server := testkit.NewSandbox(t, sandbox.Options{AutoApprove: true, Now: clock.Now})
	verifier := oauth2.GenerateVerifier()
	for name, c := range map[string]struct {
		challenge bool
		key, to   string
		late      time.Duration
		want      string
	}{
		"no verifier":      {challenge: true, want: "invalid_grant"},
		"no challenge":     {key: "code_verifier", to: verifier, want: "invalid_grant"},
		"letter case":      {key: "redirect_uri", to: strings.ToUpper(redirect), want: "invalid_grant"},
		"no redirect URL":  {key: "redirect_uri", want: "unauthorized_client"},
		"expired":          {late: 301 * time.Second, want: "invalid_grant"},
		"other grant type": {key: "grant_type", to: "password", want: "unsupported_grant_type"},
	} {
		config := app(server.URL)
		var options []oauth2.AuthCodeOption
		if c.challenge {
			options = append(options, oauth2.S256ChallengeOption(verifier))
		}
		code := consent(t, config, sandbox.Approve, options...).Query().Get("code")
		clock.Advance(c.late)
		_, err := config.Exchange(t.Context(), code, oauth2.SetAuthURLParam(c.key, c.to))
		assert.Equal(t, c.want, errorCode(err), name)
		if c.key != "grant_type" {
			_, err = config.Exchange(t.Context(), code)
			assert.Equal(t, "invalid_grant", errorCode(err), "%s: the failed exchange spent the code", name)
		}
	}
}

func TestMistakesNeverReachTheCallback(t *testing.T) {
	server := testkit.NewSandbox(t, sandbox.Options{App: sandbox.App{ClientID: sandbox.AppID, RedirectURI: redirect, Scopes: []string{"shift:read"}}})
	for want, spoil := range map[string]func(*oauth2.Config){
		"App ID":         func(c *oauth2.Config) { c.ClientID = "00000000-0000-4000-8000-000000000000" },
		"redirect URL":   func(c *oauth2.Config) { c.RedirectURL += "/" },
		"one of the":     func(c *oauth2.Config) { c.Scopes = []string{"openid", "ssn:read"} },
		"300 characters": func(c *oauth2.Config) { c.Scopes = planday.ScopeNames() },
	} {
		config := app(server.URL)
		spoil(config)
		_, err := sandbox.Visitor{}.Consent(t.Context(), config.AuthCodeURL("s"), sandbox.Approve)
		require.Equal(t, diagnose.ErrorPage, diagnose.Explain(err).Kind)
		assert.Contains(t, diagnose.Explain(err).Causes[0], want)
	}
	assert.Equal(t, redirect+"?error=access_denied&state=the-state#_=_", consent(t, app(server.URL), sandbox.Decline).String())
}
