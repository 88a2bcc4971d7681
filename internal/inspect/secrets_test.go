package inspect_test

import (
	"encoding/json"
	"fmt"
	"html"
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

var secretNames = []string{
	"refresh_token", "planday_refresh_token", "RefreshToken", "refresh-token", "PLANDAY_REFRESH_TOKEN",
	"x-auth-token", "clientSecret", "password", "passwd", "db.pwd", "api_key", "code_verifier", "tokenValue",
}

// notations write a name and its value as some program would.
var notations = []string{
	`{"%s":"%s"}`, `{"a":[{"%s": ["%s"]}]}`, `{u'%s': u'%s'}`, `{ %s: '%s' }`, `Reply { %s = %s, Scope = openid }`,
	`@{%s=%s; scope=openid}`, `%s   : %s`, `%s=%s`, `export %s="%s"`, `a=1&%s=%s&b=2`, `<%s>%s</x>`,
	`dbug: Saved %s: %s`, `saved the %s for portal 7 as %s`, `curl -H '%s: %s'`, `tool --%s %s`, `:%s => "%s"`,
	`{"name":"%s","value":"%s"}`, `<input name="%s" value="%s">`, "%s: >-\n  %s", `[('%s', '%s')]`,
	"array(1) {\n  [\"%s\"]=>\n  string(40) \"%s\"\n}", "Array\n(\n    [%s] => %s\n)", `map[%s:%s scope:openid]`,
	`{:%s "%s"}`, `a:1:{s:9:"%s";s:40:"%s";}`,
}

// namelessNotations hold a secret by their shape.
var namelessNotations = []string{
	"Authorization: Bearer %s", "sent Basic %s", "Cookie: a=b; sid=%s", "Set-Cookie: sid=%s; Path=/",
	"https://me:%s@example.com/", "curl -u me:%s", "Refresh token: %s", "API key: %s", "/cb?code=%s",
}

func inJSON(s string) string {
	quoted, _ := json.Marshal(s)
	return string(quoted[1 : len(quoted)-1])
}

func unchanged(s string) string { return s }

func drawSecret(t *rapid.T) string {
	const alphanumerics = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"
	alphabets := []string{alphanumerics, alphanumerics + "-_", alphanumerics + "+", "0123456789ABCDEF"}
	alphabet := rapid.SampledFrom(alphabets).Draw(t, "alphabet")

	// Rapid's own strings favour runs such as AAAAAAAA, which turn up by chance.
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	secret := []byte{alphanumerics[random.IntN(len(alphanumerics))]}
	for range rapid.IntRange(31, 150).Draw(t, "length") {
		secret = append(secret, alphabet[random.IntN(len(alphabet))])
	}
	return string(secret)
}

// drawLeak returns text that gives the secret away, encoded as whatever carried it would.
func drawLeak(t *rapid.T, secret string) string {
	leak := fmt.Sprintf(rapid.SampledFrom(namelessNotations).Draw(t, "nameless"), secret)
	if rapid.IntRange(0, 3).Draw(t, "named") > 0 {
		name := rapid.SampledFrom(secretNames).Draw(t, "name")
		leak = fmt.Sprintf(rapid.SampledFrom(notations).Draw(t, "notation"), name, secret)
	}
	encodings := []func(string) string{unchanged, url.PathEscape, url.QueryEscape, inJSON, html.EscapeString}
	for range 2 {
		leak = encodings[rapid.IntRange(0, len(encodings)-1).Draw(t, "encoding")](leak)
	}
	return leak
}

// drawInput puts a leak, and a repeat of its secret with no name, into something that inspect explains.
func drawInput(t *rapid.T, secret string) string {
	leak := drawLeak(t, secret)
	echo := strings.Repeat("z ", rapid.IntRange(0, 160).Draw(t, "padding")) + secret
	inputs := []string{
		callback + "\n" + leak,
		leak + "\n" + callback + url.QueryEscape(echo),
		callback + "&note=" + url.QueryEscape(leak),
		leak + "\n/authorize?client_id=a&response_type=" + secret + "&scope=" + url.QueryEscape(echo),
		fmt.Sprintf(`{"access_token":"abc","log":"%s","token_type":%q,%q:1}`, inJSON(leak), echo, secret),
		fmt.Sprintf(`{"error":"invalid_grant","error_description":%q,"more":[{"a":"%s"}]}`, echo, inJSON(leak)),
		fmt.Sprintf(`{"id_token":%q,"note":%q}`, jwt(`{"log":"`+inJSON(leak)+`"}`), echo),
		jwt(fmt.Sprintf(`{"iss":%q,"client_id":%q}`, echo, echo)) + " ;\n" + leak,
		"HTTP/1.1 400 Bad Request\nX-Log: " + inJSON(leak) + "\n\n" + fmt.Sprintf(`{"detail":%q}`, echo),
		"<html><title>" + echo + "</title>\n" + leak,
	}
	input := inputs[rapid.IntRange(0, len(inputs)-1).Draw(t, "input")]
	if !rapid.Bool().Draw(t, "wrapped") {
		return input
	}

	// Only the secret is sure to be long enough to wrap.
	separator := rapid.SampledFrom([]string{"\n", "\n      ", " \\\n"}).Draw(t, "separator")
	return strings.ReplaceAll(input, secret, wrap(secret, rapid.IntRange(16, 80).Draw(t, "width"), separator))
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

func TestNoPieceOfAPlantedSecretIsShown(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		secret := drawSecret(rt)
		for range 5 {
			input := drawInput(rt, secret)
			output := everyOutput(t, input)
			if piece := leakedPiece(output, secret); piece != "" {
				rt.Fatalf("LEAK %s of %q\nis in\n%s", piece, input, output)
			}
		}
	})
}

func TestASecretIsHiddenUnderAnyCarriers(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		secret := drawSecret(rt)
		name := rapid.SampledFrom(secretNames).Draw(rt, "name")
		leak := drawCarried(rt, fmt.Sprintf(rapid.SampledFrom(notations).Draw(rt, "notation"), name, secret))
		echo := fmt.Sprintf(`{"error":"invalid_grant","error_description":"not %s"}`, secret)
		echoInAddress := "GET /cb/" + url.PathEscape(secret) +
			"?code=SplxlOBeZQQYbYS6WxSbIA&state=" + url.QueryEscape(secret)

		for _, input := range []string{
			leak + "\n\n" + drawCarried(rt, echo),
			echoInAddress + "\n" + echo + "\n\n" + leak,
			har(harEntry{URL: "/log", Reply: leak}, harEntry{URL: tokenURL, Status: 400, Reply: echo}),
		} {
			output := everyOutput(t, input)
			if piece := leakedPiece(output, secret); piece != "" {
				rt.Fatalf("LEAK %s of %q\nis in\n%s", piece, leak, output)
			}
		}
	})
}

func TestBase64ThatHoldsASecretIsHidden(t *testing.T) {
	encoded := toBase64(`{"refresh_token":"` + refreshToken + `"}`)
	output := everyOutput(t, "/cb?code=SplxlOBeZQQYbYS6WxSbIA&state="+url.QueryEscape(encoded)+"&echo="+refreshToken)
	assert.Empty(t, leakedPiece(output, encoded))
	assert.Empty(t, leakedPiece(output, refreshToken))
}

func TestASecretIsHiddenWhereverItsLogIsWrapped(t *testing.T) {
	const secret = "9F3A61C07BD24E58A1F6039CD7E2B84415AC90E7F3B26D18"
	for _, notation := range notations {
		for width := 20; width < 100; width++ {
			line := "2026-12-21 09:20:51 info: " + fmt.Sprintf(notation, "refresh_token", secret)
			input := callback + secret + "\n" + wrap(line, width, "\n")
			assert.Empty(t, leakedPiece(everyOutput(t, input), secret), "WRAP %q", input)
		}
	}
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
