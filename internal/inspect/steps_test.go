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

func TestTheRarerFindings(t *testing.T) {
	s := newSignIn(1)
	answeredWith := func(query string) string { return lines(s.authorize(), s.redirect+"?"+query) }
	refreshed := func(app, token string) string {
		return lines(s.log(), "grant_type=refresh_token&client_id="+app+"&refresh_token="+token, refusal)
	}
	const otherApp = "5a4db0c5-0000-4000-8000-000000000002"
	plusCode := s
	plusCode.code += "+x"

	for _, c := range []struct{ id, want, input string }{
		{"flow.state", "there is no state", answeredWith("code=" + s.code)},
		{"flow.state", "only in length", answeredWith("code=" + s.code + "&state=" + s.state[:20])},
		{"flow.code", "encoded differently", lines(plusCode.callback(), plusCode.exchange())},
		{"flow.code_reuse", "logged twice", lines(s.callback(), s.exchange(), s.exchange())},
		{"flow.pkce", "matches the challenge", lines(s.authorize(), s.exchange())},
		{"flow.refresh_token", "is the access_token", refreshed(appID, accessToken)},
		{"flow.refresh_token", "is the one from step 4", refreshed(appID, s.refreshToken)},
		{"flow.client_id", "differs", refreshed(otherApp, s.refreshToken)},
		{"code", "encoded it twice", s.redirect + "?state=s&code=" + s.code + "%252B"},
		{"client_id", "another app's", strings.Replace(s.authorize(), appID, otherApp, 1)},
		{"expiry", "not valid before", jwt(`{"nbf":1800001000,"exp":1800003600}`)},
		{"issuer", "not by", jwt(`{"iss":"https://id.example"}`)},
		{"duplicates", "more than once", jwt(`{"sub":"7","sub":"8"}`)},
	} {
		assert.Contains(t, read(t, c.input).Checks.Get(c.id).Message, c.want, c.id)
	}
}
