package inspect_test

import (
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
)

func TestOtherServicesAreNoSteps(t *testing.T) {
	const address, refusal = "https://errors.example/api/1/store", `{"error":"invalid_request"}`
	s := newSignIn(1)
	tracker := "https://stats.example/hit?from=" + url.QueryEscape(s.authorize()[:220])
	for name, input := range map[string]string{
		"an error in a log": lines(s.log(), "POST "+address+" 400 "+refusal),
		"an error in a HAR": har(append(s.entries(), harEntry{URL: address, Status: 400, Reply: refusal})...),
		"a tracker's copy":  har(append(s.entries(), harEntry{URL: tracker, Status: 204})...),
	} {
		report := read(t, input)
		assert.Equal(t, signInSteps, stepKinds(report), name)
		assert.Nil(t, report.Problem, name)
	}
}

func TestAnotherProviderIsNotHeldToPlandaysRules(t *testing.T) {
	const other = "https://sso.example/auth?client_id=7&response_type=code&scope=email&state=x"
	report := read(t, lines(newSignIn(1).authorize(), other))
	require.Len(t, report.Steps, 2)
	assert.False(t, report.Steps[1].Failed())
}

func TestARetryThatWorkedIsNoReuse(t *testing.T) {
	s := newSignIn(1)
	outage := harEntry{URL: tokenURL, Form: s.exchange(), Status: 503}
	status, body := s.reply()
	success := harEntry{URL: tokenURL, Form: s.exchange(), Status: status, Reply: body}
	assert.Empty(t, faults(read(t, har(outage, success))))
	assert.Equal(t, []string{"flow.code_reuse"}, faults(read(t, har(outage, success, success))))
}

func TestATokenRequestWithNoReplyIsTheFailure(t *testing.T) {
	entries := newSignIn(1).entries()
	entries[len(entries)-1].Status = 0
	entries[len(entries)-1].Reply = ""
	report := read(t, har(entries...))
	assert.Equal(t, inspect.TokenRequest, report.Kind)
	assert.Equal(t, diagnose.Fail, report.Checks.Get("status").Status)
}

func TestAnErrorThatIsOnlyRuledOutIsNoStep(t *testing.T) {
	for _, input := range []string{
		"the error was invalid_client (not invalid_grant)",
		`I get the error "invalid_client" instead of "invalid_grant"`,
		"The error is not invalid_grant but invalid_client",
	} {
		report := read(t, input)
		assert.Empty(t, report.Steps, input)
		assert.Equal(t, "invalid_client", report.Fields.Get("error").Text(), input)
	}
}

func TestAnErrorNameThatOthersUseTooIsSaidToBeOne(t *testing.T) {
	report := read(t, "ERROR 1045: access_denied for user app")
	assert.Contains(t, report.Checks.Get("input").Message, "other programs")
	assert.Empty(t, read(t, "ERROR: invalid_grant").Checks)
}

func TestWhatFollowsAMessageIsNoPartOfIt(t *testing.T) {
	t.Run("an error after a table", func(t *testing.T) {
		table := "Name           Value\n----           -----\n" +
			"grant_type     refresh_token\nrefresh_token  " + refreshToken
		report := read(t, lines(table, refusal))
		assert.Equal(t, "refresh_request token_reply", stepKinds(report))
	})
	t.Run("a request after an empty reply", func(t *testing.T) {
		report := read(t, lines("POST "+tokenURL, "HTTP/1.1 503 Service Unavailable", "", "GET /health"))
		assert.NotContains(t, render(t, report, false), "/health")
	})
}

func TestASessionInAPathIsNoPartOfTheAddress(t *testing.T) {
	s := newSignIn(1)
	callback := strings.Replace(s.callback(), "?", ";jsessionid=9F3A61C07B2D48E5?", 1)
	report := read(t, lines(s.authorize(), callback))
	require.Len(t, report.Steps, 2)
	assert.Equal(t, s.redirect, report.Steps[1].Address)
}

func TestAPlusInAStateThatALogDecoded(t *testing.T) {
	const encoded, decoded = "Zm9v%2BYmFyMTIz%2BNDU2", "Zm9v+YmFyMTIz+NDU2"
	tests := []struct {
		name, sent, returned string
		want                 diagnose.Status
	}{
		{"in the request", decoded, encoded, diagnose.Pass},
		{"in the callback, where it may be real", encoded, decoded, diagnose.Warn},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			s := newSignIn(1)
			log := lines(
				strings.Replace(s.authorize(), s.state, tt.sent, 1),
				strings.Replace(s.callback(), s.state, tt.returned, 1),
				s.exchange(),
			)
			report := read(t, log)
			assert.Equal(t, tt.want, report.Checks.Get("flow.state").Status)
			assert.Equal(t, diagnose.Pass, report.Checks.Get("flow.pkce").Status)
		})
	}
}
