package inspect_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

const scopeChanged = `Warning: Scope has changed from "openid shift:read employee:read" to "openid shift:read".`

// raised has a message of each library in the table, with the diagnosis that it must lead to.
var raised = map[string]diagnose.Kind{
	scopeChanged: "reply/fewer-scopes",

	"(mismatching_state) CSRF Warning! State not equal in request and response.": "library/state",

	"InsecureTransportError: (insecure_transport) OAuth 2 MUST utilize https.":             "library/https",
	"MissingTokenError: (missing_token) Missing access token parameter.":                   "http/unreadable",
	"jwt.exceptions.ImmatureSignatureError: The token is not yet valid (iat)":              "reply/clock",
	"oauthlib.oauth2.rfc6749.errors.TokenExpiredError: (token_expired) ":                   "library/expired",
	"ClientError: discovered metadata issuer does not match the expected issuer":           "http/discovery",
	"RPError: state mismatch, expected abc, got: def":                                      "library/state",
	"MissingCodeError: (missing_code) Missing code parameter in response.":                 "library/no-code",
	"jwt.exceptions.InvalidAudienceError: Audience doesn't match":                          "verify/failed",
	"RPError: nonce mismatch, expected undefined, got: abc":                                "verify/failed",
	`OperationProcessingError: unexpected ID Token "nonce" claim value`:                    "verify/failed",
	"TypeError: checks.state argument is missing":                                          "library/state",
	"TypeError: client_secret_basic client authentication method requires a client_secret": "library/secret",
	`OperationProcessingError: unexpected "state" response parameter value`:                "library/state",
	"ClientError: only requests to HTTPS are allowed":                                      "library/https",
	"{ message: 'Unable to verify authorization request state.' }":                         "library/state",
	`Get "https://api.example/x": oauth2: token expired and refresh token is not set`:      "reply/no-refresh-token",
	`oidc: issuer URL provided to client ("a/") did not match the issuer URL returned by`:  "http/discovery",
	`The Issuer "a" did not match the requested issuer "a/"`:                               "http/discovery",
	"authlib.integrations.base_client.errors.InvalidTokenError: token_invalid: ":           "library/expired",
	" ---> System.Exception: Correlation failed.":                                          "library/state",
	"System.Exception: The oauth state was missing or invalid.":                            "library/state",
	"OAuth2AuthenticationException: [authorization_request_not_found] ":                    "library/state",
}

func TestALibrarysOwnErrorLeadsToADiagnosis(t *testing.T) {
	table := readFile(t, "../extract/library_errors.tsv")
	wordings := strings.Count(table, "\n") - 1 + strings.Count(table, "|")
	require.Len(t, raised, wordings-1, "each but invalid_client's has a message here")

	for message, kind := range raised {
		logged, err := json.Marshal(map[string]string{"level": "error", "msg": message})
		require.NoError(t, err)
		for _, input := range []string{
			message,
			"Traceback (most recent call last):\n  File \"app.py\", line 9\n    raise w\n" + message + "\n",
			string(logged),
			noiseLog + newSignIn(0).log() + "\n" + message + "\n" + noiseLog,
		} {
			d := diagnosisOf(t, input)
			assert.Equal(t, kind, d.Kind, input)
			assert.Regexp(t, `^\w.* \(raised by .*, line \d+\)$`, d.What, input)
			assert.NotEmpty(t, d.Causes, input)
			assert.NotEmpty(t, d.Next, input)
			isProof := message == scopeChanged || strings.Contains(message, "expected undefined")
			assert.Equal(t, isProof, d.Proven, input)
		}
	}
}

func TestALibrarysErrorIsFoundInALongLog(t *testing.T) {
	skipLargeInput(t)
	filler := repeatTo(strings.Repeat("n", 9999)+"\n", text.MaxSize) + strings.Repeat("\n", 100)
	for message, kind := range raised {
		assert.Equal(t, kind, diagnosisOf(t, filler+message).Kind, message)
	}
}

func TestTheScopeThatChangedIsNamed(t *testing.T) {
	logged, err := json.Marshal(map[string]string{"msg": scopeChanged})
	require.NoError(t, err)
	for _, input := range []string{scopeChanged, string(logged)} {
		assert.Regexp(t, "^the server did not grant employee:read,", diagnosisOf(t, input).Causes[0])
	}

	more := diagnosisOf(t, `Warning: Scope has changed from "shift:read" to "shift:read openid".`)
	assert.Contains(t, more.What, "more scopes")
	assert.Contains(t, more.Next, "request openid too")
}

func TestANonceMismatchSaysWhichSideHadNone(t *testing.T) {
	for values, cause := range map[string]string{
		"undefined, got: abc": "did not pass the nonce",
		"abc, got: undefined": "did not send",
		"abc, got: def":       "another nonce",
	} {
		assert.Contains(t, diagnosisOf(t, "RPError: nonce mismatch, expected "+values).Causes[0], cause)
	}
}

func TestAServersRefusalComesBeforeALibrarysError(t *testing.T) {
	report := read(t, failedSignIn.log()+"\nSystem.Exception: Correlation failed.")
	assert.Equal(t, diagnose.CodeRefused, report.Problem.Kind)
	assert.Contains(t, report.Checks.Get("library").Message, "ASP.NET Core")
}

// traceback returns Python's account of an error of oauthlib's in a function of requests-oauthlib.
func traceback(function, exception string) string {
	return "Traceback (most recent call last):\n" +
		`  File "app.py", line 6, in <module>` + "\n" +
		"    session." + function + "(URL, refresh_token=SAVED, client_id=APP)\n" +
		`  File "oauth2_session.py", line 9, in ` + function + "\n" +
		"    parse(reply)\n" +
		"oauthlib.oauth2.rfc6749.errors." + exception + "\n"
}

func TestATracebackSaysWhichRequestWasRefused(t *testing.T) {
	const refused = "InvalidGrantError: (invalid_grant) "
	for input, kind := range map[string]diagnose.Kind{
		traceback("refresh_token", refused):                                     diagnose.RefreshRefused,
		"POST " + tokenURL + " -> 400\n" + traceback("refresh_token", refused):  diagnose.RefreshRefused,
		traceback("refresh_token", "Other") + traceback("fetch_token", refused): "token/invalid_grant",
	} {
		assert.Equal(t, kind, diagnosisOf(t, input).Kind, input)
		fromTerminal := strings.ReplaceAll(input, "\n", "   \n")
		assert.Equal(t, kind, diagnosisOf(t, fromTerminal).Kind, fromTerminal)
		assert.Empty(t, read(t, input).Steps, "a line of source is no step")
	}
}

func TestOauthlibsInvalidClientKeepsTheUsualCausesAndAddsItsAdvice(t *testing.T) {
	d := diagnosisOf(t, traceback("refresh_token", "InvalidClientError: (invalid_client) "))
	assert.Equal(t, diagnose.Explain(diagnose.New(diagnose.UnknownApp)).Causes, d.Causes)
	assert.Regexp(t, "^copy the App ID.*auto_refresh_kwargs", d.Next)
}
