package inspect_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
)

const (
	revocationURL = "https://id.planday.com/connect/revocation"
	refreshForm   = "client_id=" + appID + "&grant_type=refresh_token&refresh_token=" + refreshToken
	badRequest    = "\nHTTP/1.1 400 Bad Request\n"
)

func refusedWith(code string) string { return badRequest + "\n" + `{"error":"` + code + `"}` }

func curlTo(address, options string) string { return "curl " + address + " " + options }

func TestAMistakeInARequestIsTheFirstCause(t *testing.T) {
	shortVerifier := newSignIn(0)
	shortVerifier.verifier = shortVerifier.verifier[:32]
	shortVerifier.sentVerifier = shortVerifier.verifier
	shortVerifier.refused = true
	noChallenge := strings.Replace(failedSignIn.log(), "code_challenge=", "other=", 1)
	noChallenge = strings.Replace(noChallenge, "cb%2F", "cb", 1)
	refresh := curlTo(tokenURL, "-d '"+refreshForm+"'")
	noToken := curlTo(tokenURL, "-d 'grant_type=refresh_token&client_id="+appID+"'")
	commas := authorizeURL(encodedRedirectURI, "openid,offline_access")

	tests := []struct{ input, want string }{
		{shortVerifier.log(), "code_verifier has 32 characters, and needs 43 to 128"},
		{shortVerifier.har(), "needs 43 to 128"},
		{strings.Join(shortVerifier.lines()[2:], "\n"), "needs 43 to 128"},
		{noChallenge, "step 1 had no code_challenge"},
		{noToken + refusedWith("invalid_request"), "refresh_token is missing"},
		{noToken + badRequest, "refresh_token is missing"},
		{refresh + " -H 'Content-Type: application/json'" + badRequest, "the body is JSON"},
		{refresh + " -X PUT" + badRequest, "the method must be POST"},
		{refresh + " -u proxy:hunter2" + refusedWith("invalid_client"), "the user name in the Basic header"},
		{curlTo(tokenURL, "-F grant_type=refresh_token -F refresh_token=r") + badRequest, "multipart"},
		{"POST " + tokenURL + "?" + refreshForm + refusedWith("invalid_client"), "it is in the query"},
		{strings.Replace(refresh, "type=refresh_token", "type=password", 1) + badRequest, `grant_type is "password"`},
		{curlTo(revocationURL, "-d token=t -d token_type_hint=x") + refusedWith("unsupported_token_type"), "hint is"},
		{"GET " + commas + " 400", "commas"},
		{"GET " + commas + "\nGET https://id.example.com/home/error?errorId=abc", "commas"},
		{curlTo(apiURL, "-H 'Authorization: "+accessToken+"'") + "\nHTTP/1.1 401 Unauthorized", `lacks "Bearer "`},
	}
	for _, test := range tests {
		report := read(t, test.input)
		require.NotNil(t, report.Problem, test.input)
		assert.Contains(t, diagnose.Explain(report.Problem).Causes[0], test.want, test.input)
		assert.NotContains(t, render(t, report, false), "hunter2")
	}
}

func TestAnOutageIsNotBlamedOnTheRequest(t *testing.T) {
	report := read(t, curlTo(tokenURL, "-X PUT -d '"+refreshForm+"'")+"\nHTTP/1.1 503 Service Unavailable")
	assert.Empty(t, report.Problem.LikelyCause+report.Problem.CertainCause)
}

func TestWhatALogLeavesOutIsNoMistake(t *testing.T) {
	for _, input := range []string{
		"POST " + tokenURL + " body=grant_type=refresh_token&scope=openid" + refusedWith("invalid_grant"),
		"POST " + tokenURL + " body=grant_type=refresh_token&refresh_token=" + refreshToken + badRequest,
		"grant_type=authorization_code&code=c&code_verifier=***" + refusedWith("invalid_grant"),
	} {
		assert.Empty(t, read(t, input).Checks.WithStatus(diagnose.Fail), input)
	}
}

func TestAMissingBearerIsNamed(t *testing.T) {
	isNamed := map[string]bool{
		curlTo(apiURL, `-H "Authorization: `+accessToken+`"`):                 true,
		curlTo(apiURL, `-H "Authorization: Token `+accessToken+`"`):           true,
		"GET " + apiURL + " headers={'Authorization': '" + accessToken + "'}": true,
		"Authorization: " + accessToken:                                       true,
		curlTo(apiURL, `-H "Authorization: Bearer `+accessToken+`"`):          false,
		"GET " + apiURL + "\nAuthorization: ***\n\nHTTP/1.1 401 Unauthorized": false,
	}
	for input, want := range isNamed {
		assert.Equal(t, want, read(t, input).Checks.Get("authorization").Status == diagnose.Fail, input)
	}
}

func TestARevocationThatRevokesNothing(t *testing.T) {
	form := "client_id=" + appID + "&token_type_hint=access_token&token=" + refreshToken
	revocation := curlTo(revocationURL, "-d '"+form+"'") + "\nHTTP/1.1 200 OK\n"
	assert.Contains(t, render(t, read(t, revocation), false), "nothing was revoked")

	refresh := curlTo(tokenURL, "-d '"+refreshForm+"'") + refusedWith("invalid_grant")
	assert.NotContains(t, render(t, read(t, revocation+refresh), false), "revoked in step 1")
}

func TestOnlyTheFirstScopeParameterCounts(t *testing.T) {
	checks := read(t, authorizeURL(encodedRedirectURI, "openid&scope=offline_access")).Checks

	assert.Contains(t, checks.Get("duplicates").Message, "only the first counts")
	assert.Equal(t, diagnose.Fail, checks.Get("scope.offline_access").Status)
	assert.Empty(t, checks.Get("scope.openid"))
}

func TestARefusalWithoutItsBodyAsksForTheBody(t *testing.T) {
	for _, input := range []string{
		"oauth2: cannot fetch token: 401 Unauthorized",
		"AxiosError: Request failed with status code 400",
		"Invoke-RestMethod : The remote server returned an error: (400) Bad Request.",
		"HttpRequestException: Response status code does not indicate success: 400 (Bad Request).\n   at App.Run()",
		"java.io.IOException: Server returned HTTP response code: 400 for URL: " + tokenURL,
		"requests.exceptions.HTTPError: 400 Client Error: Bad Request for url: " + tokenURL,
	} {
		assert.Contains(t, diagnose.Explain(read(t, input).Problem).Next, "the reply's body", input)
	}
}

func TestAnOutageNeedsNoBody(t *testing.T) {
	for _, input := range []string{
		"oauth2: cannot fetch token: 502 Bad Gateway",
		"requests.exceptions.HTTPError: 503 Server Error: Service Unavailable for url: " + apiURL,
	} {
		assert.Equal(t, diagnose.ServerError, read(t, input).Problem.Kind, input)
	}
}

func TestAStatusWithNoAddressIsIgnoredInALog(t *testing.T) {
	const failure = "\ncannot get the CSRF token: 403 Forbidden"
	assert.Nil(t, read(t, newSignIn(1).log()+failure).Problem)

	_, err := inspect.Read(strings.Repeat("working\n", 100)+failure, expected)
	assert.Error(t, err)
}

func TestACallWithNoBearerIsNotToldToSignInAgain(t *testing.T) {
	report := read(t, curlTo(apiURL, "-H 'Authorization: "+accessToken+"'")+"\nHTTP/1.1 401 Unauthorized")
	assert.Equal(t, "correct the request: send Authorization: Bearer, a space, and then the access token",
		diagnose.Explain(report.Problem).Next)
}

func TestA401WithoutTheAppIDNamesTheHeader(t *testing.T) {
	const refusal = "\nHTTP/1.1 401 Unauthorized"
	bearer := "-H 'Authorization: Bearer " + accessToken + "'"

	without := read(t, curlTo(apiURL, bearer)+refusal)
	assert.Contains(t, diagnose.Explain(without.Problem).Causes[0], "has no X-ClientId header")

	with := read(t, curlTo(apiURL, bearer+" -H 'x-clientid: "+appID+"'")+refusal)
	assert.NotRegexp(t, "X-ClientId", diagnose.Explain(with.Problem).Causes)
}
