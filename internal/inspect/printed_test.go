package inspect_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
)

func TestNothingIsMissingFromWhatAProgramKeptOfAReply(t *testing.T) {
	for _, tt := range []form{
		{"the rest inside a library's token", fmt.Sprintf(
			`#<OAuth2::AccessToken @params={"id_token"=>%q, "token_type"=>"Bearer"}>`, idToken)},
		{"saved credentials", fmt.Sprintf(`{"client_id":%q,"refresh_token":%q}`, appID, refreshToken)},
		{"a statement's parameters", fmt.Sprintf(`UPDATE portals [["refresh_token", %q], ["id", 1]]`, refreshToken)},
		{"a browser's preview", fmt.Sprintf("{access_token: %q, expires_in: 3600,\u2026}", accessToken)},
	} {
		t.Run(tt.name, func(t *testing.T) {
			report := read(t, tt.input)
			require.Equal(t, inspect.TokenResponse, report.Kind)
			for _, check := range report.Checks {
				assert.NotContains(t, []diagnose.Status{diagnose.Warn, diagnose.Fail}, check.Status, check.Message)
			}
		})
	}
}

func TestAWholeNumberWithItsType(t *testing.T) {
	report := read(t, fmt.Sprintf(`list(access_token = %q, expires_in = 3600L)`, accessToken))
	assert.Equal(t, "3600", report.Fields.Get("expires_in").Text())
}

func TestARequestThatAnErrorPrintsTwiceWasSentOnce(t *testing.T) {
	s := newSignIn(1)
	request := "data: '" + s.exchange() + "'"
	refusal := "data: { error: 'invalid_grant' }"
	dump := lines(
		"AxiosError: Request failed {",
		"  config: {", "    "+request, "  },",
		"  response: {", "    status: 400,", "    config: {", "      "+request, "    },", "    "+refusal, "  }",
		"}",
	)
	report := read(t, dump)
	assert.Len(t, report.Steps, 2)
	assert.NotContains(t, render(t, report, false), "used twice")

	assert.Equal(t, diagnose.Fail, read(t, lines(dump, dump)).Checks.Get("flow.code_reuse").Status)
}

func TestAnAddressEndsWithItsCell(t *testing.T) {
	s := newSignIn(1)
	want := read(t, lines(s.authorize(), s.callback()))
	for _, format := range []string{"INFO|Auth|%s|request-7", "|seen|%s|", "09:00,%s,302", "<%s|this link>", "**%s**"} {
		t.Run(format, func(t *testing.T) {
			got := read(t, lines(fmt.Sprintf(format, s.authorize()), fmt.Sprintf(format, s.callback())))
			require.Len(t, got.Steps, 2)
			for i, step := range got.Steps {
				assert.Equal(t, want.Steps[i].Address, step.Address)
				assert.Equal(t, want.Steps[i].Findings.Fields, step.Findings.Fields)
			}
		})
	}
}

func TestStatesThatAreNotOneWord(t *testing.T) {
	tests := []struct {
		name, sent, returned string
		want                 diagnose.Status
	}{
		{"the same JSON", url.QueryEscape(`{"portal":7}`), url.QueryEscape(`{"portal":7}`), diagnose.Pass},
		{"other JSON", url.QueryEscape(`{"portal":7}`), url.QueryEscape(`{"portal":8}`), diagnose.Fail},
		{"a bar", "7|k3Jd8sLq", "7%7Ck3Jd8sLq", diagnose.Pass},
		{"words", "Portal+7+Cafe+Fjord", "Portal%207%20Cafe%20Fjord", diagnose.Pass},
		{"Base64 that was not encoded", "Zm9v+YmFyMTIz+NDU2", "Zm9v%20YmFyMTIz%20NDU2", diagnose.Warn},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			s := newSignIn(1)
			report := read(t, lines(
				strings.Replace(s.authorize(), s.state, tt.sent, 1),
				strings.Replace(s.callback(), s.state, tt.returned, 1),
			))
			assert.Equal(t, tt.want, report.Checks.Get("flow.state").Status)
		})
	}
}

func TestAJWSWrittenAsJSON(t *testing.T) {
	parts := strings.Split(idToken, ".")
	want := read(t, idToken)
	for _, format := range []string{
		`{"protected":%q,"payload":%q,"signature":%q}`,
		`{"payload":%[2]q,"signatures":[{"protected":%[1]q,"signature":%[3]q}]}`,
	} {
		got := read(t, fmt.Sprintf(format, parts[0], parts[1], parts[2]))
		assert.Equal(t, want.Tokens, got.Tokens)
		assert.Equal(t, want.Checks, got.Checks)
	}
}
