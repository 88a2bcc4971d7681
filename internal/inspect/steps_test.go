package inspect_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
)

const signInSteps = "authorize_request callback token_request token_reply"

func stepKinds(report *inspect.Report) string {
	var kinds []string
	for _, step := range report.Steps {
		kinds = append(kinds, string(step.Kind))
	}
	return strings.Join(kinds, " ")
}

// faults returns the IDs of the comparisons between steps that did not pass.
func faults(report *inspect.Report) []string {
	var ids []string
	for _, check := range report.Checks.WithStatus(diagnose.Warn, diagnose.Fail) {
		if strings.HasPrefix(check.ID, "flow.") {
			ids = append(ids, check.ID)
		}
	}
	return ids
}

func lines(parts ...string) string { return strings.Join(parts, "\n") }

func TestStepsAreCheckedAgainstEachOther(t *testing.T) {
	tests := []struct {
		name    string
		mistake func(s *signIn)
		refused bool
		want    []string
	}{
		{"none", func(*signIn) {}, false, nil},
		{"none, yet refused", func(*signIn) {}, true, nil},
		{"state", func(s *signIn) { s.returnedState = "other" }, false, []string{"flow.state"}},
		{"redirect URL", func(s *signIn) { s.sentRedirect += "/" }, true, []string{"flow.redirect_uri"}},
		{"verifier", func(s *signIn) { s.sentVerifier = digest("other") }, true, []string{"flow.pkce"}},
		{"no verifier", func(s *signIn) { s.sentVerifier = "" }, true, []string{"flow.pkce"}},
		{"masked verifier", func(s *signIn) { s.sentVerifier = "[REDACTED]" }, true, nil},
		{"nonce", func(s *signIn) { s.returnedNonce = "other" }, false, []string{"flow.nonce"}},
		{"App ID", func(s *signIn) { s.sentAppID = "other" }, true, []string{"flow.client_id"}},
	}
	for _, tt := range tests {
		s := newSignIn(1)
		s.refused = tt.refused
		tt.mistake(&s)
		inputs := map[string]string{
			"log":          s.log(),
			"noisy log":    noiseLog + strings.Join(s.lines(), "\n"+noiseLog),
			"HAR":          s.har(),
			"a pasted HAR": "Here it is:\n" + s.har(),
		}
		for name, input := range inputs {
			t.Run(tt.name+" in "+name, func(t *testing.T) {
				report := read(t, input)
				require.Equal(t, signInSteps, stepKinds(report))
				assert.Equal(t, tt.want, faults(report))
				if tt.refused {
					assert.Equal(t, diagnose.CodeRefused, report.Problem.Kind)
					assert.Equal(t, 400, report.Status)
					assert.Equal(t, tt.want != nil, report.Problem.LikelyCause != "")
				}
			})
		}
	}
}

func TestInterleavedSignInsHaveNoFalseMismatch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sharesState := rapid.Bool().Draw(t, "shares state")
		var pending [][]string
		for n := range rapid.IntRange(2, 5).Draw(t, "sign-ins") {
			s := newSignIn(n)
			s.redirect += strings.Repeat("2", n%2)
			s.sentRedirect = s.redirect
			s.refused = rapid.Bool().Draw(t, "refused")
			if sharesState {
				s.state = "fixed"
				s.returnedState = "fixed"
			}
			pending = append(pending, s.lines()[:rapid.IntRange(1, 4).Draw(t, "steps before it is given up")])
		}

		var log []string
		for len(pending) > 0 {
			i := rapid.IntRange(0, len(pending)-1).Draw(t, "next")
			log = append(log, pending[i][0])
			pending[i] = pending[i][1:]
			pending = slices.DeleteFunc(pending, func(rest []string) bool { return len(rest) == 0 })
		}
		report, err := inspect.Read(lines(log...), expected)
		require.NoError(t, err)
		require.Empty(t, faults(report), lines(log...))
		require.Len(t, report.Steps, len(log), lines(log...))
	})
}

func TestLogs(t *testing.T) {
	s, other := newSignIn(1), newSignIn(2)
	_, tokens := s.reply()
	_, otherTokens := other.reply()
	const refused = `{"error":"invalid_grant"}`
	tests := []struct {
		name       string
		input      string
		wantSteps  string
		wantKind   diagnose.Kind
		wantFaults []string
	}{
		{
			name:       "a code used twice",
			input:      lines(s.exchange(), tokens, s.exchange(), refused),
			wantSteps:  "token_request token_reply token_request token_reply",
			wantKind:   diagnose.CodeRefused,
			wantFaults: []string{"flow.code_reuse"},
		},
		{
			name:       "a code used twice at once",
			input:      lines(s.exchange(), s.exchange(), tokens, refused),
			wantSteps:  "token_request token_request token_reply token_reply",
			wantKind:   diagnose.CodeRefused,
			wantFaults: []string{"flow.code_reuse"},
		},
		{
			name:      "masked codes",
			input:     strings.ReplaceAll(lines(s.exchange(), tokens, s.exchange(), refused), s.code, "***"),
			wantSteps: "token_request token_reply token_request token_reply",
			wantKind:  diagnose.CodeRefused,
		},
		{
			name:      "a log that starts in the middle of a sign-in",
			input:     lines(s.authorize(), other.callback(), s.callback()),
			wantSteps: "authorize_request callback callback",
		},
		{
			name:       "a refresh token that was replaced",
			input:      lines(s.refresh(), otherTokens, s.refresh(), refused, "GET "+apiURL+" 401"),
			wantSteps:  "refresh_request token_reply refresh_request token_reply api_call",
			wantKind:   diagnose.RefreshRefused,
			wantFaults: []string{"flow.refresh_token"},
		},
		{
			name: "a refresh token that was revoked",
			input: lines("POST /connect/revocation HTTP/1.1", "", "client_id=a&token="+s.refreshToken,
				"HTTP/1.1 200 OK",
				"POST /connect/token HTTP/1.1", "", s.refresh(), "HTTP/1.1 400 Bad Request", "", refused),
			wantSteps:  "revocation refresh_request token_reply",
			wantKind:   diagnose.RefreshRefused,
			wantFaults: []string{"flow.refresh_token"},
		},
		{
			name:      "a reply that could be either request's",
			input:     lines(s.exchange(), other.refresh(), refused),
			wantSteps: "token_request refresh_request token_reply",
			wantKind:  "token/invalid_grant",
		},
		{
			name: "a refresh token sent to the API",
			input: lines(tokens, "> GET /hr/v1.0/employees HTTP/2", "> authorization: Bearer "+s.refreshToken, ">",
				"< HTTP/2 401", `< www-authenticate: Bearer error="invalid_token"`),
			wantSteps:  "token_reply api_call",
			wantKind:   diagnose.APIUnauthorized,
			wantFaults: []string{"flow.bearer"},
		},
		{
			name: "a curl command and its output",
			input: lines("$ curl -X POST "+tokenURL+` \`, `  -d grant_type=refresh_token \`,
				"  --data-urlencode 'refresh_token="+s.refreshToken+"'", refused),
			wantSteps: "refresh_request token_reply",
			wantKind:  diagnose.RefreshRefused,
		},
		{
			name: "Python's http.client",
			input: lines(`send: b'POST /connect/token HTTP/1.1\r\nHost: id.example\r\n\r\n'`,
				"send: b'"+s.refresh()+"'",
				`reply: 'HTTP/1.1 400 Bad Request\r\n'`,
				`DEBUG:urllib3:https://id.example:443 "POST /connect/token HTTP/1.1" 400 25`,
				"InvalidGrantError: (invalid_grant)", "Sync failed: invalid_grant"),
			wantSteps: "refresh_request token_reply",
			wantKind:  diagnose.RefreshRefused,
		},
		{
			name: ".NET's HttpClient",
			input: lines(s.callback(), "info: Client[100]", "      Sending HTTP request POST "+tokenURL,
				"info: Client[101]",
				"      Received HTTP response headers after 81.5ms - 503"),
			wantSteps: "callback token_reply",
			wantKind:  diagnose.ServerError,
		},
		{
			name: "a structured log",
			input: lines(
				`{"method":"POST","url":"`+tokenURL+`","status":400,"sent":"`+s.refresh()+`","got":`+refused+`}`,
				`{"method":"GET","url":"`+apiURL+`","status":401}`),
			wantSteps: "refresh_request token_reply api_call",
			wantKind:  diagnose.RefreshRefused,
		},
		{
			name: "a failing API call after a sign-in",
			input: lines(s.log(), "GET "+apiURL+" 200 403 ms",
				"HTTPError: 403 Client Error: Forbidden for url: "+apiURL),
			wantSteps: signInSteps + " api_call",
			wantKind:  diagnose.APIForbidden,
		},
		{
			name: "a request and its reply on one line",
			input: lines(s.authorize(), s.callback(), "POST /connect/token grant_type=authorization_code code="+s.code+
				" redirect_uri=https://app.example/other -> 400 "+refused),
			wantSteps:  signInSteps,
			wantKind:   diagnose.CodeRefused,
			wantFaults: []string{"flow.redirect_uri"},
		},
		{
			name: "consent denied",
			input: lines(s.authorize(), s.redirect+"?error=access_denied&state="+s.state,
				"OAuthError: access_denied"),
			wantSteps: "authorize_request callback",
			wantKind:  "authorize/access_denied",
		},
		{
			name: "an API call in a HAR file",
			input: har(append(s.entries(),
				harEntry{URL: apiURL, Bearer: accessToken, Status: 200, Reply: "[]"},
				harEntry{URL: apiURL, Bearer: accessToken, Status: 403, Reply: `{"error":"No access"}`})...),
			wantSteps: signInSteps + " api_call",
			wantKind:  diagnose.APIForbidden,
		},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			report := read(t, tt.input)
			assert.Equal(t, tt.wantSteps, stepKinds(report))
			assert.Equal(t, tt.wantFaults, faults(report))
			assert.Equal(t, tt.wantKind != "", report.Problem != nil)
			if report.Problem != nil {
				assert.Equal(t, tt.wantKind, report.Problem.Kind)
			}
		})
	}
}

func TestARequestDoesNotTakeTheAddressOfTheLineBefore(t *testing.T) {
	s := newSignIn(1)
	for _, before := range []string{"GET " + s.callback(), s.callback() + "\nPOST /orders 500"} {
		report := read(t, lines(before, s.exchange(), refusal))
		require.Equal(t, "callback token_request token_reply", stepKinds(report))
		assert.Empty(t, report.Steps[1].Address)
		assert.Zero(t, report.Status)
	}
}

func TestAHARFileThatWasEditedIsRead(t *testing.T) {
	for _, status := range []string{`"400"`, "400.0", "REMOVED"} {
		edited := strings.Replace(failedSignIn.har(), `"status": 400`, `"status": `+status, 1)
		assert.Equal(t, diagnose.CodeRefused, read(t, edited).Problem.Kind, status)
	}
}

func TestAHARFileThatBreaksOffSaysSo(t *testing.T) {
	whole := failedSignIn.har()
	report := read(t, whole[:len(whole)-100])
	assert.Equal(t, signInSteps, stepKinds(report))
	assert.Contains(t, report.Checks.Get("input").Message, "breaks off")
}
