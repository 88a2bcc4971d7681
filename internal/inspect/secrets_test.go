package inspect_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/inspect"
	_ "planday-connect/internal/testkit/seeded"
	"planday-connect/internal/view"
)

const (
	callback    = "http://localhost/cb?code=SplxlOBeZQQYbYS6WxSbIA&state=s"
	pieceLength = 8
)

// secretNames say that they hold a secret, or say nothing.
var secretNames = []string{
	"refresh_token", "RefreshToken", "x-auth-token", "clientSecret", "password", "rt", "refresh", "signing_key", "sig",
}

func inJSON(s string) string {
	quoted, _ := json.Marshal(s)
	return string(quoted[1 : len(quoted)-1])
}

// drawSecret returns random characters, of which every fourth is a digit so that they never spell words.
func drawSecret(t *rapid.T) string {
	const digits, letters = "0123456789", "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	alphabet := rapid.SampledFrom([]string{letters, letters[:6], letters[26:]}).Draw(t, "alphabet")

	// Rapid's own strings favour runs such as AAAAAAAA, which turn up by chance.
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	secret := make([]byte, rapid.IntRange(22, 150).Draw(t, "length"))
	for i := range secret {
		secret[i] = alphabet[random.IntN(len(alphabet))]
		if i%4 == 2 {
			secret[i] = digits[random.IntN(len(digits))]
		}
	}
	return string(secret)
}

// inputsWith puts a name and its value in each place from which inspect shows values.
func inputsWith(name, value string) []string {
	member := fmt.Sprintf("%q:%q", name, value)
	param := name + "=" + value
	return []string{
		callback + "&" + param,
		callback + "&next=" + url.QueryEscape("https://app.example/home?"+param),
		`{"access_token":"abc",` + member + `}`,
		`{"access_token":"abc","more":[{` + member + `}]}`,
		`{"access_token":"abc","log":"` + inJSON("{"+member+"}") + `"}`,
		`{"error":"invalid_grant","error_description":"refused ` + param + `"}`,
		jwt(`{"sub":"7",` + member + `}`),
		fmt.Sprintf(`{"id_token":%q}`, jwt(`{"upstream":{`+member+`}}`)),
		"HTTP/1.1 400 Bad Request\n\n" + `{"detail":"refused ` + param + `"}`,
		callback + "&" + param + "\n" + `{"error":"invalid_grant"}`,
	}
}

// everyOutput returns all that inspect can print or write about an input.
func everyOutput(t *testing.T, input string) string {
	trace := &httpclient.Trace{}
	withTrace := expected
	withTrace.Secrets = &trace.Secrets

	report, err := inspect.Read(input, withTrace)
	if err != nil {
		return diagnose.Explain(err).Line()
	}
	return render(t, report, false) + view.Report{Checks: report.ProblemAndChecks(), Trace: trace}.String()
}

// leakedPiece returns a piece of the secret that is in output, or "".
func leakedPiece(output, secret string) string {
	for i := 0; i+pieceLength <= len(secret); i++ {
		if piece := secret[i : i+pieceLength]; strings.Contains(output, piece) {
			return piece
		}
	}
	return ""
}

func TestARandomValueIsHiddenUnlessItsNameIsSafe(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		secret := drawSecret(rt)
		name := rapid.SampledFrom(secretNames).Draw(rt, "name")
		input := rapid.SampledFrom(inputsWith(name, secret)).Draw(rt, "input")
		assert.Empty(rt, leakedPiece(everyOutput(t, input), secret))
		if !strings.Contains(input, "refused") { // Nothing reveals a diagnosis.
			assert.Contains(rt, render(t, read(t, input), true), secret)
		}
	})
}

func TestWhatPeopleDebugWithStaysReadable(t *testing.T) {
	const random = "Zq7b6YcLm2Xv9Rt4Kp8Wn3"
	values := map[string]string{
		"nonce": random, "kid": random, "at_hash": random, "PortalGuid": appID,
		"tenant": "acme", "region": "eu-north-1", "since": "2026-03-02T09:00:01.250Z", "user": "100002348117421473",
	}
	for name, value := range values {
		for _, input := range inputsWith(name, value) {
			assert.Contains(t, everyOutput(t, input), value, input)
		}
	}
}

func TestAMessageQuotesWhatCameUnderASafeName(t *testing.T) {
	const otherApp = "0oa8Zq7b6YcLm2Xv9Rt4"
	report := read(t, jwt(`{"client_id":"`+otherApp+`"}`))
	assert.Contains(t, report.Checks.Get("audience").Message, otherApp)
}

func TestBase64ThatHoldsASecretIsHidden(t *testing.T) {
	encoded := toBase64(`{"refresh_token":"` + refreshToken + `"}`)
	output := everyOutput(t, "/cb?code=SplxlOBeZQQYbYS6WxSbIA&state="+url.QueryEscape(encoded)+"&echo="+refreshToken)
	assert.Empty(t, leakedPiece(output, encoded))
	assert.Empty(t, leakedPiece(output, refreshToken))
}

func TestSecretsFromTheFieldAreHiddenUntilRevealed(t *testing.T) {
	inputs := map[string]string{
		"a log line after a callback URL": callback + refreshToken + "\ndbug: Saved refresh_token: " + refreshToken,
		"a name of the user's own":        `{"access_token":"abc","planday_refresh_token":"` + refreshToken + `"}`,
		"nested":                          `{"access_token":"abc","a":[{"Password":"` + refreshToken + `"}]}`,
		"a claim":                         jwt(`{"sub":"7","upstream":{"refresh-token":"` + refreshToken + `"}}`),
	}
	for name, input := range inputs {
		t.Run(name, func(t *testing.T) {
			assert.Empty(t, leakedPiece(everyOutput(t, input), refreshToken))
			assert.Contains(t, render(t, read(t, input), true), refreshToken)
		})
	}
}

func TestFactsAboutATokenStayReadable(t *testing.T) {
	const facts = `"token_type":"Bearer","refresh_token_expires_in":86400,"grant_type":"refresh_token",` +
		`"amr":["pwd"],"has_password":true,"code":"Forbidden","token_endpoint":"https://id.planday.com/connect/token"`
	report := read(t, `{"access_token":"my-access-token",`+facts+`}`)

	fields, err := report.Document(false).Fields.MarshalJSON()
	require.NoError(t, err)
	assert.Contains(t, string(fields), facts)
}
