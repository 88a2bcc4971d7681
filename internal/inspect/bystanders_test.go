package inspect_test

import (
	"net/url"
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
