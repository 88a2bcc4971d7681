package flow_test

import (
	"encoding/base64"
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/go-jose/go-jose/v4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
	"planday-connect/internal/token"
)

// with returns doc with one member set to a JSON value, or removed if that is empty.
func with(doc, name, value string) string {
	var members map[string]json.RawMessage
	_ = json.Unmarshal([]byte(doc), &members)
	delete(members, name)
	if value != "" {
		members[name] = json.RawMessage(value)
	}
	out, _ := json.Marshal(members)
	return string(out)
}

func setField(name, value string) func(string) string {
	return func(body string) string { return with(body, name, value) }
}

// reissue replaces a reply's id_token with one made from its claims.
func reissue(remake func(claims string) string) func(string) string {
	return func(body string) string {
		fields, _ := token.ParseReply(body)
		claims, _ := json.Marshal(token.Decode(fields.Get("id_token").Text()).Claims)
		return with(body, "id_token", `"`+remake(string(claims))+`"`)
	}
}

func sign(algorithm jose.SignatureAlgorithm, key jose.JSONWebKey, claims string) string {
	signer, _ := jose.NewSigner(jose.SigningKey{Algorithm: algorithm, Key: key}, nil)
	signed, _ := signer.Sign([]byte(claims))
	compact, _ := signed.CompactSerialize()
	return compact
}

func setClaim(name, value string) func(string) string {
	return reissue(func(claims string) string {
		return sign(jose.RS256, jose.JSONWebKey{Key: testkit.Key(), KeyID: "sandbox-1"}, with(claims, name, value))
	})
}

func TestWhatFailsAndWhatOnlyWarns(t *testing.T) {
	encode := func(s string) string { return base64.RawURLEncoding.EncodeToString([]byte(s)) }
	withParty := func(body string) string {
		body = setClaim("aud", `["other","`+sandbox.AppID+`"]`)(body)
		return setClaim("azp", `"`+sandbox.AppID+`"`)(body)
	}
	unsigned := func(claims string) string { return encode(`{"alg":"none"}`) + "." + encode(claims) + "." }
	for name, c := range map[string]struct {
		edit  func(string) string
		check string
		want  diagnose.Status
	}{
		"another issuer":   {setClaim("iss", `"https://other.example"`), "issuer", diagnose.Fail},
		"another audience": {setClaim("aud", `"other"`), "audience", diagnose.Fail},
		"audience array":   {setClaim("aud", `["other","`+sandbox.AppID+`"]`), "audience", diagnose.Warn},
		"array of one":     {setClaim("aud", `["`+sandbox.AppID+`"]`), "audience", diagnose.Pass},
		"array with azp":   {withParty, "audience", diagnose.Pass},
		"no sub":           {setClaim("sub", ""), "subject", diagnose.Warn},
		"no iat":           {setClaim("iat", ""), "issued_at", diagnose.Warn},
		"audience in caps": {setClaim("aud", `"`+strings.ToUpper(sandbox.AppID)+`"`), "audience", diagnose.Pass},
		"another party":    {setClaim("azp", `"other"`), "audience", diagnose.Fail},
		"another nonce":    {setClaim("nonce", `"other"`), "nonce", diagnose.Fail},
		"no nonce":         {setClaim("nonce", ""), "nonce", diagnose.Fail},
		"wrong at_hash":    {setField("access_token", `"swapped-token"`), "at_hash", diagnose.Fail},
		"no at_hash":       {setClaim("at_hash", ""), "at_hash", diagnose.Skip},
		"expired":          {setClaim("exp", "1000000000"), "expiry", diagnose.Fail},
		"no exp":           {setClaim("exp", ""), "expiry", diagnose.Fail},
		"not a JWT":        {setField("id_token", `"opaque"`), "signature", diagnose.Fail},
		"unsigned":         {reissue(unsigned), "signature", diagnose.Fail},
		"shared secret": {reissue(func(c string) string {
			return sign(jose.HS256, jose.JSONWebKey{Key: testkit.Key().N.Bytes(), KeyID: "sandbox-1"}, c)
		}), "signature", diagnose.Fail},
		"unknown key": {reissue(func(c string) string {
			return sign(jose.RS256, jose.JSONWebKey{Key: testkit.Key(), KeyID: "other"}, c)
		}), "signature", diagnose.Fail},
		"no id_token":      {setField("id_token", ""), "id_token", diagnose.Warn},
		"no refresh token": {setField("refresh_token", "null"), "refresh_token", diagnose.Warn},
		"fewer scopes":     {setField("scope", `"openid offline_access"`), "scopes", diagnose.Warn},
		"no scope field":   {setField("scope", ""), "scopes", diagnose.Pass},
		"no expires_in":    {setField("expires_in", ""), "expires_in", diagnose.Warn},
	} {
		t.Run(name, func(t *testing.T) {
			s := prepare(t)
			s.server.Edit(planday.TokenPath, c.edit)
			s.start().complete()
			require.NotNil(t, s.result, "the claims are shown even when untrusted")
			assert.Equal(t, c.want, s.result.Checks.Get(c.check).Status)
			assert.Equal(t, c.want != diagnose.Fail, s.kept)
			if c.want == diagnose.Fail {
				assert.Equal(t, diagnose.ExitSecurity, diagnose.Explain(s.err).Exit)
				assert.Zero(t, s.server.Count(planday.PortalPath), "an untrusted token is not used")
			}
		})
	}
}

func TestOutagesAfterTheExchangeKeepTheTokens(t *testing.T) {
	for path, check := range map[string]string{planday.KeysPath: "signature", planday.PortalPath: "portal"} {
		s := prepare(t)
		s.server.Reply(path, http.StatusServiceUnavailable, "")
		s.start().complete()
		require.NoError(t, s.err)
		assert.True(t, s.kept)
		assert.Equal(t, diagnose.Warn, s.result.Checks.Get(check).Status)
	}
}

func TestKeysAreFetchedAgainWhenTheyHaveChanged(t *testing.T) {
	s := prepare(t)
	s.server.Edit(planday.KeysPath, func(keys string) string {
		if s.server.Count(planday.KeysPath) == 1 {
			return strings.ReplaceAll(keys, "sandbox-1", "retired")
		}
		return keys
	})
	s.start().complete()
	assert.Equal(t, diagnose.Pass, s.result.Checks.Get("signature").Status)
}

func TestExpiry(t *testing.T) {
	opaque := func(body string) string {
		return with(with(with(body, "expires_in", ""), "id_token", ""), "access_token", `"opaque"`)
	}
	for name, c := range map[string]struct {
		edit func(string) string
		want time.Duration
	}{
		"a string":              {setField("expires_in", `"599"`), 599 * time.Second},
		"a fraction":            {setField("expires_in", `599.5`), 599 * time.Second},
		"from exp, less a skew": {setField("expires_in", ""), time.Hour},
		"in milliseconds":       {setField("expires_in", "3600000"), time.Hour},
		"assumed":               {opaque, time.Hour},
	} {
		s := prepare(t, sandbox.SkewedClock)
		s.server.Edit(planday.TokenPath, c.edit)
		s.start().complete()
		require.NoError(t, s.err, name)
		assert.WithinDuration(t, time.Now().Add(c.want), s.result.Tokens.ExpiresAt, time.Minute, name)
		assert.Contains(t, s.result.Checks.Get("clock").Message, "66 min behind")
	}
}

func TestAFailedExchangeIsExplainedAndNotRepeated(t *testing.T) {
	for _, c := range []struct {
		status     int
		body, says string
		want       diagnose.Kind
	}{
		{400, `{"error":"invalid_grant"}`, "invalid_grant", diagnose.CodeRefused},
		{400, `{"error":"invalid_client"}`, "App ID", diagnose.UnknownApp},
		{200, `error=invalid_client`, "App ID", diagnose.UnknownApp},
		{403, `<html><title>Blocked</title>`, `403 Forbidden with a web page: "Blocked"`, diagnose.HTMLReply},
		{503, `{"error":"invalid_grant"}`, "503", diagnose.ServerError},
		{200, `{}`, "no access_token", diagnose.BadReply},
		{200, `{"access_token":"a\r\nX-Other: b"}`, "header", diagnose.BadReply},
	} {
		s := prepare(t)
		s.server.Reply(planday.TokenPath, c.status, c.body)
		s.start().complete()
		assert.Equal(t, c.want, diagnose.Explain(s.err).Kind, c.body)
		assert.ErrorContains(t, s.err, c.says)
		assert.Equal(t, 1, s.server.Count(planday.TokenPath))
	}
}

func TestTheCodesAgeNarrowsInvalidGrant(t *testing.T) {
	s := prepare(t, sandbox.ExpiredCode)
	s.start().complete()
	assert.Regexp(t, `^the code expired.*may be [56] min old`, diagnose.Explain(s.err).Causes[0])

	s = prepare(t).start()
	callback := s.callback()
	echo := `{"error":"invalid_grant","error_description":"no such ` + param(callback, "code") + `"}`
	s.server.Reply(planday.TokenPath, 400, echo)
	get(t, callback)
	<-s.ended
	assert.Contains(t, diagnose.Explain(s.err).Causes[0], "already used")
	assert.ErrorContains(t, s.err, "no such [hidden]")
}
