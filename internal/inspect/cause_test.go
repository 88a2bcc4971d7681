package inspect_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
)

// verbose returns what curl -v prints of a call to the API.
func verbose(target, bearer, clientID, status string, replyHeaders ...string) string {
	lines := []string{
		"* Connected to openapi.planday.com port 443",
		"> GET " + target + " HTTP/2",
		"> Host: openapi.planday.com",
		"> Authorization: Bearer " + bearer,
		"> X-ClientId: " + clientID,
		">",
		"< HTTP/2 " + status,
	}
	for _, header := range replyHeaders {
		lines = append(lines, "< "+header)
	}
	return strings.Join(append(lines, "<", "* Connection #0 left intact"), "\n")
}

func diagnosisOf(t *testing.T, input string) *diagnose.Diagnosis {
	t.Helper()
	report := read(t, input)
	require.NotNil(t, report.Problem, input)
	return diagnose.Explain(report.Problem)
}

func TestACallsTokenHeadersAndPathDecideTheCause(t *testing.T) {
	const (
		employees = "/hr/v1.0/employees"
		inactive  = "the administrator who authorized was deactivated"
	)
	accessWith := func(claims string) string { return jwt(`{"client_id":"` + appID + `",` + claims + `}`) }
	expired := accessWith(`"exp":1799990000`)
	reader := accessWith(`"exp":1800003600,"scope":["employee:read"]`)
	cut := reader[:len(reader)-20]
	date := func(unix int64) string { return "date: " + time.Unix(unix, 0).UTC().Format(http.TimeFormat) }

	tests := []struct {
		name, input string
		causes      []string // A part of each, in order.
		next        string
	}{
		{"an id_token", verbose(employees, idToken, appID, "401"), []string{"is an id_token"}, "send access_token"},
		{
			"another app's ID", verbose(employees, accessToken, "5a4db0c5-0000-4000-8000-000000000002", "401"),
			[]string{"X-ClientId is not the app"}, "send the App ID",
		},
		{
			"expired by then", verbose(employees, expired, appID, "401", date(1799990001)),
			[]string{"expired"}, "refresh",
		},
		{"expired by now", verbose(employees, expired, appID, "401"), []string{"expired", inactive}, "refresh"},
		{"valid then", verbose(employees, expired, appID, "401", date(1799989000)), []string{inactive}, "sign in"},
		{"nothing wrong", verbose(employees, accessToken, appID, "401"), []string{inactive}, "sign in"},
		{
			"no JWT", verbose(employees, refreshToken, appID, "401"),
			[]string{"may be the refresh token"}, "trade the refresh token",
		},
		{
			"a lacking scope", verbose("/payroll/v1.0/payroll?from=2026-01-01", reader, appID, "403"),
			[]string{"needs payroll:read"}, "approve payroll:read",
		},
		{"a special field", verbose(employees+"?special=Ssn", reader, appID, "403"), []string{"ssn:read"}, "leave Ssn"},
		{
			"a granted scope", verbose(employees, reader, appID, "403"),
			[]string{"employee:read is granted", "a different scope"}, "administrator's access",
		},
		{"a misspelled path", verbose("/hr/v1.0/employes", reader, appID, "404"), []string{"path is wrong"}, employees},
		{"no token", verbose(employees, "", appID, "401"), []string{"no token follows"}, "send its access_token"},
		{"an unset token", verbose(employees, "undefined", appID, "401"), []string{"no token follows"}, "access_token"},
		{"quotes", verbose(employees, `"`+accessToken+`"`, appID, "401"), []string{"with quotes"}, "leave out"},
		{"Bearer twice", verbose(employees, "Bearer "+accessToken, appID, "401"), []string{"twice"}, "leave one out"},
		{"a cut token", verbose(employees, cut, appID, "401"), []string{"cut short", inactive}, "whole"},
		{"a shortened copy", verbose(employees, cut+"...", appID, "401"), []string{inactive}, "sign in"},
		{
			"no Authorization", strings.Replace(verbose(employees, "", appID, "401"), "Authorization", "Accept", 1),
			[]string{"no Authorization header"}, "send Authorization",
		},
		{
			"neither header", "> GET " + employees + " HTTP/2\n> Host: openapi.planday.com\n>\n< HTTP/2 401\n<",
			[]string{"no Authorization header"}, "X-ClientId",
		},
		{
			"a token in the query",
			"> GET " + employees + "?access_token=" + accessWith(`"exp":1799990000,"iss":"http://127.0.0.1:9000"`) +
				" HTTP/2\n> Host: openapi.planday.com\n>\n< HTTP/2 401\n< " + date(1799990001) + "\n<",
			[]string{"no Authorization header"}, "send Authorization",
		},
		{"a whole object", verbose(employees, `{"a":"b"}`, appID, "401"), []string{"JSON object"}, "only its"},
		{
			"a sandbox's token",
			verbose(employees, accessWith(`"exp":1800003600,"iss":"http://127.0.0.1:9000"`), appID, "401"),
			[]string{inactive, "sandbox was restarted"}, "sign in",
		},
		{
			"no method", "HTTPError: 403 Client Error: Forbidden for url: https://openapi.planday.com" + employees,
			[]string{"needs employee:read"}, "scope",
		},
		{"a proxy", "< HTTP/1.1 407 Proxy Authentication Required\n<", []string{"user name and password"}, "PROXY"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			d := diagnosisOf(t, test.input)
			require.Len(t, d.Causes, len(test.causes))
			for i, part := range test.causes {
				assert.Contains(t, d.Causes[i], part)
			}
			assert.Contains(t, d.Next, test.next)
		})
	}
}

func TestAStandInIsACauseOnlyIfItWasSent(t *testing.T) {
	const employees = "/hr/v1.0/employees"
	const standIn = "variable|object|placeholder"
	for value, isProven := range map[string]bool{
		"[object Object]": true,

		"$TOKEN": false, "${TOKEN}": false, "%APP_ID%": false, "{{clientId}}": false, "%s": false, "{}": false,
		"{access_token}": false, "{redacted}": false, "TOKEN": false, "YOUR_ACCESS_TOKEN": false, "APP_ID": false,
	} {
		for _, input := range []string{
			verbose(employees, value, appID, "401"),
			verbose(employees, accessToken, value, "401"),
		} {
			d := diagnosisOf(t, input)
			assert.Regexp(t, standIn, d.Causes[0], input)
			assert.Equal(t, isProven, d.Proven, input)
			assert.Regexp(t, "^correct the request", d.Next, input)
		}
	}
	withoutScheme := strings.Replace(verbose(employees, "$TOKEN", appID, "401"), "Bearer ", "", 1)
	assert.Contains(t, diagnosisOf(t, withoutScheme).Causes[0], "variable")

	const command = `curl -v https://openapi.planday.com/hr/v1.0/employees -H "Authorization: Bearer $TOKEN"` +
		` -H "X-ClientId: $APP_ID"` + "\n"
	for _, input := range []string{
		command + "HTTP/2 401\n",
		command + verbose("/hr/v1.0/employees", accessToken, appID, "401"),
		verbose("/hr/v1.0/employees", "<token>", appID, "401"),
	} {
		assert.NotRegexp(t, standIn, diagnosisOf(t, input).Causes, input)
	}
}

func TestAPlaceholderIsSuspectedOutsideCurlsOutputToo(t *testing.T) {
	raw := "GET /hr/v1.0/employees HTTP/1.1\nHost: openapi.planday.com\nAuthorization: Bearer " + accessToken +
		"\nX-ClientId: my-client-id\n\nHTTP/1.1 401 Unauthorized\n"
	assert.Contains(t, diagnosisOf(t, raw).Causes[0], "X-ClientId is a placeholder")
}

func TestAStandInGivesWayToBetterEvidence(t *testing.T) {
	const employees = "/hr/v1.0/employees"
	const expired = "401\n< WWW-Authenticate: Bearer error_description=\"The token expired\""
	assert.Equal(t, []string{"the access token has expired"},
		diagnosisOf(t, verbose(employees, "$TOKEN", "$APP_ID", expired)).Causes)
	assert.Contains(t, diagnosisOf(t, verbose(employees, refreshToken, "CLIENT_ID", "401")).Causes[0], "no JWT")
}

func TestA407IsTheProxysAnswer(t *testing.T) {
	for _, input := range []string{
		verbose("/hr/v1.0/employees", accessToken, appID, "407"),
		"POST " + tokenURL + " -> 407",
		"Tunnel connection failed: 407 Proxy Authentication Required",
	} {
		assert.Regexp(t, "^the proxy answered 407", diagnosisOf(t, input).What, input)
	}
}

// tunnel returns what curl -v prints of a proxy's answer to CONNECT.
func tunnel(header, status string) string {
	return "> CONNECT api.example:443 HTTP/1.1\n> " + header + "\n>\n< HTTP/1.1 " + status + "\n<\n"
}

func TestARefusedTunnelIsTheProxysAnswer(t *testing.T) {
	const (
		host       = "Host: api.example:443"
		blocks     = "the proxy blocks this host"
		python     = "OSError: Tunnel connection failed: 403 Forbidden"
		curlsNotes = "* One\n* Two\n* Three\n* CONNECT tunnel failed, response 407"
		command    = "curl -v https://openapi.planday.com/hr/v1.0/employees\n"
	)
	for input, cause := range map[string]string{
		tunnel(host, "403 Forbidden"):           blocks,
		command + tunnel(host, "403 Forbidden"): blocks,
		tunnel(host, "503 Service Unavailable"): "could not reach the server",
		tunnel(host, "302 Found"):               "is not a proxy",
		tunnel(host, "407"):                     "needs a user name",

		tunnel("Proxy-Authorization: Basic YTpi", "407") + curlsNotes: "did not accept",

		"curl: (56) CONNECT tunnel failed, response 403":                              blocks,
		`Unable to tunnel through proxy. Proxy returns "HTTP/1.1 403 Forbidden"`:      blocks,
		"The proxy tunnel request to proxy 'http://p/' failed with status code '403'": blocks,
		"Error: tunneling socket could not be established, statusCode=403":            blocks,

		strings.Repeat("  a frame\n", 100) + python:                 blocks,
		"POST " + tokenURL + " body=" + refreshForm + "\n" + python: blocks,
	} {
		d := diagnosisOf(t, input)
		assert.Equal(t, diagnose.Proxy, d.Kind, input)
		assert.Contains(t, d.Causes[0], cause, input)
	}

	afterOpening := tunnel(host, "200 OK") + verbose("/hr/v1.0/employees", accessToken, appID, "403")
	assert.Equal(t, diagnose.APIForbidden, diagnosisOf(t, afterOpening).Kind)

	answered := "POST " + tokenURL + " body=" + refreshForm + "\n" + python + "\n" + `reply {"error":"invalid_grant"}`
	assert.Equal(t, diagnose.RefreshRefused, diagnosisOf(t, answered).Kind, "the tunnel was another request's")
}

func TestAFirewallsPageIsNotTheAPIsRefusal(t *testing.T) {
	const page = "\n<html><title>Blocked</title></html>"
	for _, header := range []string{"server: BaseHTTP/0.6", "via: HTTP/1.1 gw", "a: b\n* HTTP/2 note"} {
		d := diagnosisOf(t, verbose("/hr/v1.0/employees", accessToken, appID, "403", header)+page)
		assert.Equal(t, diagnose.HTMLReply, d.Kind, header)
	}
}

func TestAStatusAloneProvesNothing(t *testing.T) {
	for _, input := range []string{"Request failed with status code 401", "POST " + tokenURL + " -> 400"} {
		d := diagnosisOf(t, input)
		assert.False(t, d.Proven, input)
		assert.Len(t, d.Causes, 1, input)
		assert.Contains(t, d.Next, "reply's body", input)
	}
}

func TestALackingScopeIsProvenUnlessTheNeedIsAGuess(t *testing.T) {
	const shifts = "/scheduling/v1.0/shifts"
	assert.True(t, diagnosisOf(t, verbose(shifts, accessToken, appID, "403")).Proven)
	assert.False(t, diagnosisOf(t, verbose("/revenue/v1.0/revenue", accessToken, appID, "403")).Proven)

	deactivation := verbose("/hr/v1.0/employees/deactivate/1", accessToken, appID, "403")
	deactivation = strings.Replace(deactivation, "GET", "PUT", 1)
	assert.Contains(t, diagnosisOf(t, deactivation).Causes[0], "employee:update")
	assert.False(t, diagnosisOf(t, deactivation).Proven, "employee:deactivate may do")

	withoutMethod := "403 Client Error: Forbidden for url: https://openapi.planday.com" + shifts
	assert.False(t, diagnosisOf(t, withoutMethod+"\nAuthorization: Bearer "+accessToken).Proven)
}

func TestAFailureBesideATokenIsNotPassedOver(t *testing.T) {
	report := read(t, "Request failed with status code 401\nAuthorization: Bearer "+accessToken)
	assert.Contains(t, report.Checks.Get("status").Message, "401")
}

func TestATokenBesideALibrarysErrorIsStillExplained(t *testing.T) {
	report := read(t, "token: "+accessToken+"\njwt.exceptions.InvalidAudienceError: Invalid audience")
	assert.Equal(t, inspect.JWT, report.Kind)
	assert.Len(t, report.Tokens, 1)
	assert.ErrorContains(t, report.Problem, "raised by PyJWT")
}

func TestOnlyAProvenCauseIsHeadedAsTheCause(t *testing.T) {
	proven := render(t, read(t, verbose("/hr/v1.0/employees", idToken, appID, "401")), false)
	assert.Contains(t, proven, "\nCause\n")
	assert.NotContains(t, proven, "Likely causes")

	lastOneOpen := render(t, read(t, verbose("/hr/v1.0/employees", accessToken, appID, "401")), false)
	assert.Contains(t, lastOneOpen, "\nLikely causes\n")
}

func TestCurlsProgressMeterIsNoPartOfTheReply(t *testing.T) {
	const meter = "\r  0     0    0     0    0     0      0      0 --:--:-- --:--:-- --:--:--     0"
	const lastMeter = "\r100  1220  100  1220    0     0  12.3k      0  0:00:01  0:00:01 --:--:-- 12.3k"
	clean := verbose("/hr/v1.0/employees", idToken, appID, "401")
	metered := strings.NewReplacer("* Connected", meter+"* Connected", "< HTTP", meter+"< HTTP",
		"* Connection", meter+lastMeter+"\n* Connection").Replace(clean)
	assert.Equal(t, render(t, read(t, clean), false), render(t, read(t, metered), false))
}

func TestARefreshTokenAsBearerIsSuspectedAtTheSandboxToo(t *testing.T) {
	input := verbose("/hr/v1.0/employees", refreshToken, appID, "401")
	report, err := inspect.ReadFrom(strings.NewReader(input), inspect.Expected{Issuer: "http://127.0.0.1:9000"})
	require.NoError(t, err)
	assert.Contains(t, diagnose.Explain(report.Problem).Causes[0], "refresh token")
}

func TestClaimsThatProveACauseAreStillNotTrusted(t *testing.T) {
	report := read(t, verbose("/hr/v1.0/employees", idToken, appID, "401"))
	assert.Contains(t, report.Layers, "curl's output")
	assert.Equal(t, diagnose.Skip, report.Checks.Get("signature").Status)
	assert.Contains(t, render(t, report, false), "The signature was not checked")
}

func TestWhatALogShowsToBeRightIsNoCause(t *testing.T) {
	faultless := newSignIn(0)
	faultless.refused = true
	causes := diagnosisOf(t, faultless.log()).Causes
	assert.NotRegexp(t, "redirect_uri|PKCE|App ID", causes)
	assert.Len(t, causes, 3)

	refresh := "\nPOST " + tokenURL + " body=" + strings.Replace(refreshForm, refreshToken, faultless.refreshToken, 1)
	causes = diagnosisOf(t, newSignIn(0).log()+refresh+refusedWith("invalid_grant")).Causes
	assert.NotRegexp(t, "cut short|App ID", causes)
	assert.Contains(t, causes[0], "revoked")

	assert.Len(t, diagnosisOf(t, failedSignIn.log()).Causes, 1, "a proven cause stands alone")
}

func TestAnErrorInACallbackIsHeldAgainstItsAuthorizeRequest(t *testing.T) {
	s := newSignIn(0)
	refusal := "\nGET " + s.redirect + "?error=invalid_scope&state=" + s.state
	withCommas := strings.Replace(s.authorize(), "openid+", "openid,", 1)
	assert.Equal(t, []string{"in step 1, there are commas between the scopes"},
		diagnosisOf(t, withCommas+refusal).Causes)
	assert.Equal(t, []string{"a scope was not ticked when the app was created"},
		diagnosisOf(t, s.authorize()+refusal).Causes)
}
