package config

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

const appID = "5a4db0c5-0000-4000-8000-000000000001"

func TestPrecedence(t *testing.T) {
	env := map[string]string{"PLANDAY_CLIENT_ID": "from-env", "PLANDAY_SCOPES": "shift:read,skill:read\r\n"}
	saved := profile.Profile{ClientID: "saved", RedirectURI: "http://localhost:1/saved", Requested: []string{"ssn:read"}}
	s, err := Settings{ClientID: "from-flag", Timeout: time.Minute}.WithEnv(func(name string) string { return env[name] })
	require.NoError(t, err)
	s = s.WithProfile(saved)
	assert.Equal(t, "from-flag", s.ClientID)
	assert.Equal(t, []string{"openid", "offline_access", "shift:read", "skill:read"}, s.Scopes)
	assert.Equal(t, "http://localhost:1/saved", s.RedirectURI)
	assert.Equal(t, "https://id.planday.com", s.Issuer)
	assert.Equal(t, "https://openapi.planday.com", s.APIURL)
}

func TestAnAPIIsNeverInheritedAcrossIssuers(t *testing.T) {
	const local = "http://127.0.0.1:9"
	atPlanday := profile.Profile{Issuer: planday.Issuer, APIURL: planday.APIURL}
	assert.Equal(t, local, Settings{Issuer: local}.WithProfile(atPlanday).APIURL)
	assert.Equal(t, planday.APIURL, Settings{Issuer: planday.Issuer}.WithProfile(profile.Profile{Issuer: local, APIURL: local}).APIURL)
}

func TestBadSettingsSayWhatToDo(t *testing.T) {
	for name, s := range map[string]Settings{
		"plain http":      {Issuer: "http://id.example.com"},
		"lookalike host":  {APIURL: "http://localhost.example.com"},
		"user in address": {Issuer: "https://user:hunter2@id.example.com"},
		"profile path":    {Profile: "../other"},
		"store":           {Store: "cloud"},
		"qr":              {QR: "braille"},
		"listen":          {Listen: "localhost:99999"},
		"scope":           {Scopes: []string{"a\x1bb"}},
	} {
		s.Timeout = time.Minute
		_, err := s.WithEnv(func(string) string { return "" })
		require.Error(t, err, name)
		assert.Equal(t, diagnose.ExitUsage, diagnose.Explain(err).Exit, name)
		assert.NotEmpty(t, diagnose.Explain(err).Next, name)
		assert.NotContains(t, err.Error(), "hunter2")
	}
}

func TestParseClientID(t *testing.T) {
	for _, raw := range []string{
		appID, "\xff\xfe" + appID + "\r", "\ufeff " + appID + "\r\n", `"` + appID + `",`, "{" + appID + "}", "App ID: " + appID, "client_id=" + appID,
		appID[:20] + "\n" + appID[20:], "5a4db0c5\u20130000\u20134000\u20138000\u2013000000000001",
	} {
		id, err := ParseClientID(raw, planday.Issuer)
		require.NoError(t, err, raw)
		assert.Equal(t, appID, id)
	}
	_, err := ParseClientID(appID[:30], planday.Issuer)
	require.ErrorContains(t, err, "30 characters")
	_, err = ParseClientID("VxLtcy_OWkWoPKqs4uFhTg", planday.Issuer)
	require.EqualError(t, err, "that looks like the Token, not the App ID")
	id, err := ParseClientID("my:client", "https://id.example.com")
	require.NoError(t, err)
	assert.Equal(t, "my:client", id)
}

func TestParseRedirectURI(t *testing.T) {
	uri, err := ParseRedirectURI(" 'http://LocalHost:80/A%2fb/?x=1' ")
	require.NoError(t, err)
	assert.Equal(t, "http://LocalHost:80/A%2fb/?x=1", uri)
	for raw, want := range map[string]string{
		"localhost:8765": "must start with", "http://localhost:0/": "port from 1", "http://localhost/#a": "# part",
		"http://localhost/a b": "space", "http:///x": "host", "": "is needed",
	} {
		_, err := ParseRedirectURI(raw)
		assert.ErrorContains(t, err, want)
	}
}

func TestParseScopes(t *testing.T) {
	for _, raw := range []string{
		"shift:read skill:read", "\xff\xfeshift:read\r\nskill:read", "shift:read, skill:read,shift:read", `["shift:read", "skill:read"]`,
		"scope=shift%3Aread%20skill%3Aread", "shift:read+skill:read", "\ufeff- shift:read\r\n- skill:read\r\n",
	} {
		scopes, err := ParseScopes(raw)
		require.NoError(t, err)
		assert.Equal(t, []string{"shift:read", "skill:read"}, scopes, raw)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("App ID: {" + appID + "}")
	f.Add("http://localhost:8765/callback")
	f.Add(`["a:b","c%20d"]`)
	f.Fuzz(func(t *testing.T, raw string) {
		accepted, _ := ParseScopes(raw)
		if id, err := ParseClientID(raw, "https://id.example.com"); err == nil {
			accepted = append(accepted, id)
		}
		if uri, err := ParseRedirectURI(raw); err == nil {
			accepted = append(accepted, uri)
		}
		for _, value := range accepted {
			assert.True(t, text.IsVisibleASCII(value), "%q could break a header or a URL", value)
		}
	})
}
