package inspect_test

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

const (
	appID   = "5a4db0c5-0000-4000-8000-000000000001"
	refresh = "R3fr3sh_t0ken-of-22-ch"
)

var (
	expected = inspect.Expected{ClientID: appID, Issuer: planday.Issuer, Now: time.Unix(1_800_000_000, 0)}
	idToken  = jwt(`{"iss":"https://id.planday.com","aud":"` + appID + `","sub":"7","exp":1800000300,"nonce":"n","Id":100002348117421473}`)
	access   = jwt(`{"iss":"https://id.planday.com","client_id":"` + appID + `","scope":["openid"],"exp":1800003600}`)
	response = fmt.Sprintf(`{"id_token":%q,"access_token":%q,"expires_in":3600,"token_type":"Bearer","refresh_token":%q,"scope":"openid offline_access"}`,
		idToken, access, refresh)
)

func jwt(claims string) string {
	encode := func(s string) string { return base64.RawURLEncoding.EncodeToString([]byte(s)) }
	return encode(`{"alg":"RS256"}`) + "." + encode(claims) + "." + encode(strings.Repeat("\xfb\xff", 128))
}

func wrapped(s string, width int, between string) string {
	var pieces []string
	for ; len(s) > width; s = s[width:] {
		pieces = append(pieces, s[:width])
	}
	return strings.Join(append(pieces, s), between)
}

func read(t *testing.T, input string) *inspect.Report {
	t.Helper()
	report, err := inspect.Read(input, expected)
	require.NoError(t, err, input)
	return report
}

func everything(r *inspect.Report, reveal bool) string {
	shown, _ := text.JSON(r.Document(reveal))
	for _, tab := range view.InspectionTabs(r) {
		shown += theme.Plain(desktop.Facts{UTF8: true}).Print(tab.Draw(0, expected.Now, reveal).Rows)
	}
	return shown
}

func TestATokenAsPeoplePasteIt(t *testing.T) {
	for _, input := range []string{
		access, "Bearer " + access, "Authorization: Bearer " + access + "\n", `"` + access + `",`, "\u201c" + access + "\u201d", access + "==",
		wrapped(access, 64, "\n"), wrapped(access, 76, "\n    "), wrapped(access, 70, " "), wrapped(access, 70, "\\\n"), "> " + wrapped(access, 70, "\n> "),
		"2026-03-02 09:00:01 INFO got " + wrapped(access, 70, "\n2026-03-02 09:00:02 INFO "),
		"token=" + access + " expired?", "It is " + access + ".", access + "\nthanks", "curl -H 'Authorization: Bearer " + access + "' https://example.com/?a=b",
		`{"level":"info","token":"` + access + `"}`, strings.NewReplacer("-", "+", "_", "/").Replace(access),
	} {
		report := read(t, input)
		require.Equal(t, inspect.JWT, report.Kind, input)
		assert.Equal(t, access, report.Tokens[0].Raw, input)
	}
	two := read(t, access+"\n"+idToken)
	assert.Equal(t, access, two.Tokens[0].Raw)
	assert.Contains(t, two.Checks.Get("input").Message, "another token follows")
}

func TestAResponseAsPeopleSaveIt(t *testing.T) {
	want := read(t, response)
	pretty := strings.NewReplacer("{", "{\n  ", ",", ",\n  ", "}", "\n}").Replace(response)
	quoted, _ := json.Marshal(response)
	form := "id_token=" + idToken + "&access_token=" + access + "&expires_in=3600&token_type=Bearer&refresh_token=" + refresh + "&scope=openid+offline_access"
	for _, input := range []string{
		pretty, wrapped(response, 80, "\n"), string(quoted), "'" + response + "'", strings.ReplaceAll(response, `"`, "'"), form,
		"```json\n" + pretty + "\n```", "09:00:01 [INF] {Reply} " + response + " in 3 ms", "09:00:01 app | " + strings.ReplaceAll(pretty, "\n", "\n09:00:02 app | "),
		`{"level":"info","body":` + string(quoted) + `}`, `{"data":` + response + `}`,
		"HTTP/1.1 200 Connection established\n\nHTTP/2 200\ncontent-type: application/json\nreport-to: {\"a\":1}\n\n" + pretty,
		"* Connected\n> POST /connect/token HTTP/1.1\n>\n< HTTP/1.1 200 OK\n< Date: now\n<\n{ [5 bytes data]\n" + response + "\n* Closing",
	} {
		got := read(t, input)
		require.Equal(t, inspect.TokenResponse, got.Kind, input)
		assert.Equal(t, want.Tokens, got.Tokens, input)
		assert.Equal(t, want.Checks, got.Checks, input)
		assert.Equal(t, refresh, got.Fields.Get("refresh_token").Text(), input)
	}
	assert.Empty(t, want.Checks.WithStatus(diagnose.Warn, diagnose.Fail))
}

func TestKinds(t *testing.T) {
	for input, want := range map[string]inspect.Kind{
		refresh: inspect.Opaque, "refresh_token: " + refresh: inspect.Opaque,
		strings.Split(access, ".")[0] + ".a.b.c.d":             inspect.Encrypted,
		"http://localhost:8765/callback?code=a%2Fb&state=s":    inspect.CallbackURL,
		`GET /callback?code=abc&state=s HTTP/1.1`:              inspect.CallbackURL,
		"HTTP/1.1 302 Found\nLocation: /cb?code=a&state=s\n\n": inspect.CallbackURL,
		"error=invalid_client":                                 inspect.ErrorResponse,
	} {
		assert.Equal(t, want, read(t, input).Kind, input)
	}
}

func TestErrorsGetTheirDiagnosis(t *testing.T) {
	for input, want := range map[string]diagnose.Kind{
		`{"error":"invalid_grant"}`:                               "token/invalid_grant",
		"HTTP/1.1 400 Bad\n\n{\"error\":\"invalid_client\"}":      diagnose.UnknownApp,
		"http://localhost/cb?error=access_denied&state=s#_=_":     "authorize/access_denied",
		"https://id.example.com/home/error?errorId=CfDJ8":         diagnose.ErrorPage,
		"HTTP/1.1 403 Forbidden\n\n<html><title>Blocked</title>":  diagnose.HTMLReply,
		"<!doctype html><title>Wi-Fi</title>":                     diagnose.HTMLReply,
		"HTTP/2 401\nwww-authenticate: Bearer\n\n":                diagnose.APIUnauthorized,
		`{"title":"Forbidden","status":403}`:                      diagnose.APIForbidden,
		"HTTP/2 403\n\n{\"error\":\"No access\"}":                 diagnose.APIForbidden,
		"HTTP/2 429\nx-ratelimit-reset: 7\n\n":                    diagnose.RateLimited,
		`{"error":{"code":"Validation","message":"Name is bad"}}`: diagnose.APIRejected,
	} {
		assert.Equal(t, want, read(t, input).Problem.Kind, input)
	}
}

func TestMistakesAreFound(t *testing.T) {
	authorize := func(redirect, scope string) string {
		return "https://id.example.com/connect/authorize?client_id=" + appID + "&response_type=code&state=s&redirect_uri=" + redirect + "&scope=" + scope
	}
	const back, base = "http%3A%2F%2Flocalhost%2Fcb", "openid%20offline_access"
	assert.Empty(t, read(t, authorize(back, "openid offline_access shift:read")).Checks.WithStatus(diagnose.Warn, diagnose.Fail))
	for _, c := range []struct{ input, check, says string }{
		{authorize(back, "openid"), "scope.offline_access", "no refresh token"},
		{authorize(back, base+"%20employees:read"), "scope.unknown", "did you mean employee:read?"},
		{authorize(back, "openid,offline_access"), "scope.commas", "commas"},
		{authorize(back, url.QueryEscape(base)), "scope.encoding", "twice"},
		{authorize(url.QueryEscape(back), base), "redirect_uri", "twice"},
		{authorize(back, strings.Join(planday.ScopeNames(), "%20")), "scope.length", "more than 300"},
		{"Bearer " + idToken, "use", "id_token used as an access token"},
		{strings.Replace(response, access, idToken, 1), "access_token.use", "id_token used as an access token"},
		{jwt(`{"scope":"a","exp":1700000000}`), "expiry", "expired at 2023-11-14 22:13:20 UTC"},
		{jwt(`{"exp":1800000000000}`), "expiry", "milliseconds"},
		{jwt(`{"client_id":"other"}`), "audience", "another app's"},
		{access[:100] + "...", "form", "cut short inside the payload"},
		{response[:len(response)-30], "input", `cut short after "refresh_token"`},
		{`{"access_token":"eyJhbGciOiJSUzI1NiIsImtpZCI6"}`, "access_token.form", "cut short inside the header"},
		{`{"access_token":"a"}`, "refresh_token", "offline_access was not requested"},
		{`{"access_token":"a","scope":"offline_access"}`, "refresh_token", "reply to a refresh"},
		{`{"access_token":"a"}`, "id_token", "openid"},
		{"{\"error\":\"x\",\"error_description\":\"caf\xe9\"}", "encoding", "code page"},
	} {
		check := read(t, c.input).Checks.Get(c.check)
		assert.Contains(t, check.Explain(), c.says, c.input)
		assert.Contains(t, []diagnose.Status{diagnose.Warn, diagnose.Fail}, check.Status, c.input)
	}
}

func TestABrokenResponseIsNotBlamedForWhatFollowsTheBreak(t *testing.T) {
	warnings := read(t, strings.Replace(response, "3600", "NaN", 1)).Checks.WithStatus(diagnose.Warn)
	require.Len(t, warnings, 1)
	assert.Contains(t, warnings[0].Message, `malformed after "access_token"`)
}

func TestRefusals(t *testing.T) {
	deep := strings.Repeat(`{"a":`, 65) + "1" + strings.Repeat("}", 65)
	for input, says := range map[string]string{
		" \n": "nothing", "hello there": "not a token", `{"name":"x"}`: "not a token", "grant_type=refresh_token&client_id=a": "request",
		deep: "64 levels", jwt(deep): "64 levels", strings.Repeat("[", 1000): "64 levels",
	} {
		_, err := inspect.Read(input, expected)
		assert.ErrorContains(t, err, says)
	}
}

func TestNothingIsLostAndNothingSecretShows(t *testing.T) {
	report := read(t, strings.Replace(response, "{", `{"note":"was `+refresh+`",`, 1))
	hidden, revealed := everything(report, false), everything(report, true)
	assert.Contains(t, hidden, `"Id": 100002348117421473`)
	assert.Contains(t, hidden, "inferred from the name")
	for _, secret := range []string{refresh, access[len(access)-30:]} {
		assert.NotContains(t, hidden, secret)
		assert.Contains(t, revealed, secret)
	}
	assert.NotContains(t, everything(read(t, "http://localhost/cb?code="+refresh+"&state=s"), false), refresh)

	doc, _ := text.JSON(report.Document(false))
	assert.NotRegexp(t, `\bago\b|in \d+ min`, doc)
}

func TestSecret(t *testing.T) {
	for _, input := range []string{
		refresh + "\n", `"` + refresh + `"`, "Token: " + refresh, refresh[:10] + "\n" + refresh[10:], response,
		"PLANDAY_CLIENT_ID=" + appID + "\nexport PLANDAY_REFRESH_TOKEN='" + refresh + "'\n", `{"PLANDAY_REFRESH_TOKEN":"` + refresh + `"}`,
	} {
		assert.Equal(t, refresh, inspect.ExtractToken(input, "refresh_token"), input)
	}
	assert.Equal(t, "abc+/==", inspect.ExtractToken("abc+/==", "refresh_token"))
	assert.Empty(t, inspect.ExtractToken("two words", "refresh_token"))
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		response, "Bearer " + idToken, "HTTP/1.1 400 Bad\n\n{\"error\":\"\\u001b\"}", "x | {\nx | \"error\":1", "/a?client_id=a&scope=%2520,b", "code=a&state=",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, input string) {
		report, err := inspect.Read(input, expected)
		if err != nil {
			return
		}
		doc, err := text.JSON(report.Document(false))
		require.NoError(t, err)
		assert.True(t, json.Valid([]byte(doc)))
		assert.NotContains(t, everything(report, true), "\x1b")
	})
}
