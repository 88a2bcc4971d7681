package inspect_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
)

const (
	encodedRedirectURI = "http%3A%2F%2Flocalhost%2Fcb"
	encodedScopes      = "openid%20offline_access"
)

// authorizeURL puts its arguments into an address as they are, so that a test can encode them wrongly.
func authorizeURL(redirectURI, scope string) string {
	return "https://id.example.com/connect/authorize?client_id=" + appID +
		"&response_type=code&state=s&redirect_uri=" + redirectURI + "&scope=" + scope
}

func TestErrorsGetTheirDiagnosis(t *testing.T) {
	tests := []struct {
		name  string
		input string
		want  diagnose.Kind
	}{
		{
			name:  "OAuth error",
			input: `{"error":"invalid_grant"}`,
			want:  "token/invalid_grant",
		},
		{
			name:  "OAuth error with its status",
			input: "HTTP/1.1 400 Bad\n\n{\"error\":\"invalid_client\"}",
			want:  diagnose.UnknownApp,
		},
		{
			name:  "consent denied",
			input: "http://localhost/cb?error=access_denied&state=s#_=_",
			want:  "authorize/access_denied",
		},
		{
			name:  "error page",
			input: "https://id.example.com/home/error?errorId=CfDJ8",
			want:  diagnose.ErrorPage,
		},
		{
			name:  "web page with its status",
			input: "HTTP/1.1 403 Forbidden\n\n<html><title>Blocked</title>",
			want:  diagnose.HTMLReply,
		},
		{
			name:  "web page",
			input: "<!doctype html><title>Wi-Fi</title>",
			want:  diagnose.HTMLReply,
		},
		{
			name:  "401 with no body",
			input: "HTTP/2 401\nwww-authenticate: Bearer\n\n",
			want:  diagnose.APIUnauthorized,
		},
		{
			name:  "problem details",
			input: `{"title":"Forbidden","status":403}`,
			want:  diagnose.APIForbidden,
		},
		{
			name:  "403 with an error that is not OAuth's",
			input: "HTTP/2 403\n\n{\"error\":\"No access\"}",
			want:  diagnose.APIForbidden,
		},
		{
			name:  "rate limit",
			input: "HTTP/2 429\nx-ratelimit-reset: 7\n\n",
			want:  diagnose.RateLimited,
		},
		{
			name:  "error object",
			input: `{"error":{"code":"Validation","message":"Name is bad"}}`,
			want:  diagnose.APIRejected,
		},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			assert.Equal(t, tt.want, read(t, tt.input).Problem.Kind)
		})
	}
}

func TestACorrectAuthorizeURLHasNoMistakes(t *testing.T) {
	report := read(t, authorizeURL(encodedRedirectURI, "openid offline_access shift:read"))
	assert.Empty(t, report.Checks.WithStatus(diagnose.Warn, diagnose.Fail))
}

func TestMistakesAreFound(t *testing.T) {
	tests := []struct {
		name    string
		input   string
		checkID string
		want    string
	}{
		{
			name:    "no offline_access",
			input:   authorizeURL(encodedRedirectURI, "openid"),
			checkID: "scope.offline_access",
			want:    "no refresh token",
		},
		{
			name:    "misspelt scope",
			input:   authorizeURL(encodedRedirectURI, encodedScopes+"%20employees:read"),
			checkID: "scope.unknown",
			want:    "did you mean employee:read?",
		},
		{
			name:    "commas between scopes",
			input:   authorizeURL(encodedRedirectURI, "openid,offline_access"),
			checkID: "scope.commas",
			want:    "commas",
		},
		{
			name:    "scopes encoded twice",
			input:   authorizeURL(encodedRedirectURI, url.QueryEscape(encodedScopes)),
			checkID: "scope.encoding",
			want:    "twice",
		},
		{
			name:    "redirect URL encoded twice",
			input:   authorizeURL(url.QueryEscape(encodedRedirectURI), encodedScopes),
			checkID: "redirect_uri",
			want:    "twice",
		},
		{
			name:    "too many scopes",
			input:   authorizeURL(encodedRedirectURI, strings.Join(planday.ScopeNames(), "%20")),
			checkID: "scope.length",
			want:    "more than 300",
		},
		{
			name:    "id_token as a bearer",
			input:   "Bearer " + idToken,
			checkID: "use",
			want:    "id_token used as an access token",
		},
		{
			name:    "id_token in the access_token field",
			input:   strings.Replace(response, accessToken, idToken, 1),
			checkID: "access_token.use",
			want:    "id_token used as an access token",
		},
		{
			name:    "expired",
			input:   jwt(`{"scope":"a","exp":1700000000}`),
			checkID: "expiry",
			want:    "expired at 2023-11-14 22:13:20 UTC",
		},
		{
			name:    "exp in milliseconds",
			input:   jwt(`{"exp":1800000000000}`),
			checkID: "expiry",
			want:    "milliseconds",
		},
		{
			name:    "another app's token",
			input:   jwt(`{"client_id":"other"}`),
			checkID: "audience",
			want:    "another app's",
		},
		{
			name:    "shortened token",
			input:   accessToken[:100] + "...",
			checkID: "form",
			want:    "cut short inside the payload",
		},
		{
			name:    "cut response",
			input:   response[:len(response)-30],
			checkID: "input",
			want:    `cut short after "refresh_token"`,
		},
		{
			name:    "cut token in a response",
			input:   `{"access_token":"eyJhbGciOiJSUzI1NiIsImtpZCI6"}`,
			checkID: "access_token.form",
			want:    "cut short inside the header",
		},
		{
			name:    "no refresh token",
			input:   `{"access_token":"a"}`,
			checkID: "refresh_token",
			want:    "offline_access was not requested",
		},
		{
			name:    "no refresh token despite offline_access",
			input:   `{"access_token":"a","scope":"offline_access"}`,
			checkID: "refresh_token",
			want:    "reply to a refresh",
		},
		{
			name:    "no id_token",
			input:   `{"access_token":"a"}`,
			checkID: "id_token",
			want:    "openid",
		},
		{
			name:    "legacy code page",
			input:   "{\"error\":\"x\",\"error_description\":\"caf\xe9\"}",
			checkID: "encoding",
			want:    "code page",
		},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			check := read(t, tt.input).Checks.Get(tt.checkID)
			assert.Contains(t, check.Explain(), tt.want)
			assert.Contains(t, []diagnose.Status{diagnose.Warn, diagnose.Fail}, check.Status)
		})
	}
}

func TestABrokenResponseIsNotBlamedForWhatFollowsTheBreak(t *testing.T) {
	broken := strings.Replace(response, "3600", "NaN", 1)
	warnings := read(t, broken).Checks.WithStatus(diagnose.Warn)
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0].Message, `malformed after "access_token"`)
}

func TestTheAccessTokenIsCheckedAgainstAtHash(t *testing.T) {
	idWithHash := jwt(`{"at_hash":"oFYf1knNtrqnhAVfBRuteQ"}`) // The hash of "access".
	tests := []struct {
		name   string
		access string
		want   diagnose.Status
	}{
		{name: "issued together", access: "access", want: diagnose.Pass},
		{name: "issued apart", access: "another", want: diagnose.Fail},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			report := read(t, fmt.Sprintf(`{"id_token":%q,"access_token":%q}`, idWithHash, tt.access))
			assert.Equal(t, tt.want, report.Checks.Get("at_hash").Status)
		})
	}
}
