package inspect_test

import (
	"encoding/base64"
	"fmt"
	"mime/quotedprintable"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
)

type form struct {
	name  string
	input string
}

// errorForms all say invalid_grant, described as "Code is spent".
var errorForms = []form{
	{"Python 2", `{u'error': u'invalid_grant', u'error_description': u'Code is spent', 'state': None}`},
	{"Python bytes", `b'{\n  "error": "invalid_grant",\n  "error_description": "Code is spent"\n}'`},
	{"Python pairs", `OrderedDict([('error', 'invalid_grant'), ('error_description', 'Code is spent')])`},
	{"pprint", "{'error': 'invalid_grant',\n 'error_description': 'Code is '\n                      'spent'}"},
	{"oauthlib", "  File \"a.py\", line 3\noauthlib.oauth2.InvalidGrantError: (invalid_grant) Code is spent"},
	{"google-auth", `RefreshError: ('invalid_grant: Code is spent', {'error': 'invalid_grant', ` +
		`'error_description': 'Code is spent'})`},
	{"Node", "AxiosError: Request failed\n    at settle (a.js:1:2) {\n  code: 'ERR_BAD_REQUEST',\n  response: {\n" +
		"    data: { error: 'invalid_grant', error_description: 'Code is spent' }\n  }\n}"},
	{"openid-client", "OPError: invalid_grant (Code is spent)\n    at processResponse (/app/x.js:38:13)"},
	{"Ruby", `{"error"=>"invalid_grant", "error_description"=>"Code is spent"}`},
	{"Ruby symbols", `{:error=>"invalid_grant", :error_description=>"Code is spent", :state=>nil}`},
	{"Ruby exception", "OAuth2::Error (invalid_grant: Code is spent\n" +
		`{"error":"invalid_grant","error_description":"Code is spent"}):`},
	{"print_r", "stdClass Object\n(\n    [error] => invalid_grant\n    [error_description] => Code is spent\n)"},
	{"print_r in a page", "Array ( [error] => invalid_grant [error_description] => Code is spent )"},
	{"print_r without brackets", "[error] => invalid_grant\n[error_description] => Code is spent"},
	{"var_dump", "array(2) {\n  [\"error\"]=>\n  string(13) \"invalid_grant\"\n" +
		"  [\"error_description\"]=>\n  string(13) \"Code is spent\"\n}"},
	{"var_export", "array (\n  'error' => 'invalid_grant',\n  'error_description' => 'Code is spent',\n)"},
	{"Guzzle", "Client error: `POST https://id.example/connect/token` resulted in a `400 Bad Request` response:\n" +
		`{&quot;error&quot;:&quot;invalid_grant&quot;,&quot;error_description&quot;:&quot;Code is spent&quot;}`},
	{"Go map", `map[error:invalid_grant error_description:Code is spent]`},
	{"Go syntax", `map[string]interface {}{"error":"invalid_grant", "error_description":"Code is spent"}`},
	{"Go error", `2026/03/02 09:00:01 exchange: oauth2: "invalid_grant" "Code is spent"`},
	{"zap", `{"level":"error","error":"oauth2: \"invalid_grant\" \"Code is spent\"","msg":"sync"}`},
	{"Java map", `{error=invalid_grant, error_description=Code is spent}`},
	{"Spring Security", `OAuth2AuthorizationException: [invalid_grant] Code is spent`},
	{"RestTemplate", `BadRequest: 400 Bad Request: "{<EOL>  "error": "invalid_grant",<EOL>  ` +
		`"error_description": "Code is spent"<EOL>}"`},
	{"Apache's wire log", `DEBUG wire - http-outgoing-0 << "HTTP/1.1 400 Bad Request[\r][\n]"` + "\n" +
		`DEBUG wire - http-outgoing-0 << "{"error":"invalid_grant","error_description":"Code is spent"}"`},
	{"OkHttp", "D/OkHttp: <-- 400 https://id.example/connect/token (91ms)\nD/OkHttp: " +
		`{"error":"invalid_grant","error_description":"Code is spent"}` + "\nD/OkHttp: <-- END HTTP"},
	{"C# record", `TokenError { Error = invalid_grant, ErrorDescription = Code is spent, ErrorUri =  }`},
	{"ASP.NET", `ProtocolException: the reply has error: 'invalid_grant', error_description: 'Code is spent', ` +
		`error_uri: 'none'.`},
	{"PowerShell object", `@{error=invalid_grant; error_description=Code is spent}`},
	{"PowerShell list", "\nerror             : invalid_grant\n" +
		"error_description : Code is\n                    spent\n"},
	{"PowerShell table", "error         error_description\n-----         -----------------\n" +
		"invalid_grant Code is spent"},
	{"PowerShell hashtable", "Name               Value\n----               -----\n" +
		"error              invalid_grant\nerror_description  Code is spent"},
	{"PowerShell error", "Invoke-RestMethod : {\"error\":\"invalid_grant\",\"error_descr\n" +
		"iption\":\"Code is spent\"}\nAt line:1 char:1\n+ Invoke-RestMethod -Uri $u"},
	{"PowerShell string", "\"{`\"error`\":`\"invalid_grant`\",`\"error_description`\":`\"Code is spent`\"}\""},
	{"NSError", "Error Domain=app Code=-10 UserInfo={Reply={\n    error = \"invalid_grant\";\n" +
		"    \"error_description\" = \"Code is spent\";\n}}"},
	{"Dart", "accessToken:null\nerror:\"invalid_grant\"\nerrorDescription:\"Code is spent\"\nexpiresIn:null"},
	{"Rust", `ErrorBody { error: "invalid_grant", error_description: Some("Code is spent"), error_uri: None }`},
	{"Elixir", `{:error, %{"error" => "invalid_grant", "error_description" => "Code is spent"}}`},
	{"Clojure", `{:status 400, :body {:error "invalid_grant", :error_description "Code is spent"}}`},
	{"Swift", `Optional(["error": invalid_grant, "error_description": Code is spent])`},
	{"R", "$error\n[1] \"invalid_grant\"\n\n$error_description\n[1] \"Code is spent\"\n"},
	{"serialize", `O:8:"stdClass":3:{s:5:"error";s:13:"invalid_grant";s:5:"tries";i:2;` +
		`s:17:"error_description";s:13:"Code is spent";}`},
	{"serialize with a list", `a:3:{s:5:"scope";a:1:{i:0;s:6:"openid";}s:5:"error";s:13:"invalid_grant";` +
		`s:17:"error_description";s:13:"Code is spent";}`},
	{"YAML", "reply:\n  error: invalid_grant\n  error_description: >-\n    Code is\n    spent\nretries: 3"},
	{"logfmt", `level=warn error=invalid_grant error_description="Code is spent" took=3ms`},
	{"XML", `<oauth><error_description>Code is spent</error_description><error>invalid_grant</error></oauth>`},
	{"syslog", `Mar  2 09:00:01 web app[7]: {#012 "error": "invalid_grant",#012 "error_description": "Code is spent"}`},
	{"a word processor", "{\u201cerror\u201d: \u201cinvalid_grant\u201d, " +
		"\u201cerror_description\u201d:\u00a0\u201cCode is spent\u201d}"},
}

func TestAnErrorAsProgramsPrintIt(t *testing.T) {
	for _, tt := range errorForms {
		t.Run(tt.name, func(t *testing.T) {
			report := read(t, tt.input)
			require.Equal(t, inspect.ErrorResponse, report.Kind)
			assert.Equal(t, diagnose.Kind("token/invalid_grant"), report.Problem.Kind)
			assert.Equal(t, "Code is spent", report.Problem.Description)
			assert.Empty(t, report.Steps)
		})
	}
}

func TestAResponseAsProgramsPrintIt(t *testing.T) {
	names := []string{"id_token", "access_token", "expires_in", "token_type", "refresh_token", "scope"}
	values := []string{idToken, accessToken, "3600", "Bearer", refreshToken, "openid offline_access"}
	wrapAt := func(separator string) func(string) string {
		return func(value string) string { return wrap(value, 64, separator) }
	}
	tests := []struct {
		name                    string
		open, pair, glue, close string
		value                   func(string) string
	}{
		{"Python", "{", "'%s': '%s'", ", ", "}", unchanged},
		{"Node", "{\n", "  %s: '%s'", ",\n", "\n}", unchanged},
		{"Ruby", "{", `"%s"=>"%s"`, ", ", "}", unchanged},
		{"print_r", "Array\n(\n", "    [%s] => %s", "\n", "\n)", unchanged},
		{"var_dump", "object(stdClass)#3 (6) { ", `["%s"]=> string(9) "%s"`, " ", " }", unchanged},
		{"Go", "map[", "%s:%s", " ", "]", unchanged},
		{"Java", "{", "%s=%s", ", ", "}", unchanged},
		{"C#", "{ ", "%s = %s", ", ", " }", unchanged},
		{"PowerShell", "PS> $r\n\n", "%-13s : %s", "\n", "\n\nPS> ", wrapAt("\n                ")},
		{"a list in a terminal", "", "%s: %s", "\n", "", wrapAt("\n")},
		{"YAML", "---\n", "%s: %s", "\n", "\n", unchanged},
		{"dotenv", "", "export %s='%s'", "\n", "", unchanged},
		{"a browser's tools", "", "%s\t\"%s\"", "\n", "", unchanged},
		{"a hashtable", "Name           Value\n----           -----\n", "%-14s %s", "\n", "", unchanged},
		{"Clojure", "{", `:%s "%s"`, ", ", "}", unchanged},
		{"Swift", "[", `"%s": %s`, ", ", "]", unchanged},
		{"R", "", "$%s\n[1] \"%s\"", "\n\n", "\n", unchanged},
		{"serialize", "a:6:{", `s:9:"%s";s:9:"%s";`, "", "}", unchanged},
		{"Clojure with a namespace", "{", ":oauth/%s\n \"%s\"", ",\n ", "}", unchanged},
		{"Clojure with strings", "{", `"%s" "%s"`, ", ", "}", unchanged},
		{"Swift's AnyHashable", "[", `AnyHashable("%s"): %s`, ", ", "]", unchanged},
		{"Swift's dump", "", `  - %s: "%s"`, "\n", "", unchanged},
		{"Erlang", "#{", `<<"%s">> => <<"%s">>`, ",\n ", "}", unchanged},
		{"a list in an R list", "", "$credentials$%s\n[1] \"%s\"", "\n\n", "\n", unchanged},
		{"R's str", "List of 6\n", ` $ %-13s: chr "%s"`, "\n", "", unchanged},
		{"protected properties", `O:5:"Token":6:{`, "s:9:\"\x00*\x00%s\";s:9:\"%s\";", "", "}", unchanged},
		{"Symfony's dump", "{#312 \u25bc\n", `  +"%s": "%s"`, "\n", "\n}", unchanged},
		{"Chrome's console", "", "%s\n: \n\"%s\"", "\n", "", unchanged},
		{"Markdown", "| Field | Value |\n|---|---|\n", "| %s | `%s` |", "\n", "", unchanged},
		{"psql", "-[ RECORD 1 ]-+---\n", "%-13s | %s", "\n", "", unchanged},
		{"console.table", "", "\u2502 %-13s \u2502 '%s' \u2502", "\n", "\n\u2514\u2500\u2518", unchanged},
		{"Postman", "[", `{"key":"%s","value":"%s"}`, ",", "]", unchanged},
		{"XML", "<r>\n", "<%[1]s>%[2]s</%[1]s>", "\n", "\n</r>", unchanged},
	}
	want := read(t, response)
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			var pairs []string
			for i, name := range names {
				pairs = append(pairs, fmt.Sprintf(tt.pair, name, tt.value(values[i])))
			}
			got := read(t, tt.open+strings.Join(pairs, tt.glue)+tt.close)
			require.Equal(t, inspect.TokenResponse, got.Kind)
			assert.Equal(t, want.Tokens, got.Tokens)
			assert.Equal(t, want.Checks, got.Checks)
			for i, name := range names {
				assert.Equal(t, values[i], got.Fields.Get(name).Text())
			}
		})
	}
}

func TestWhatAProgramLeftOutIsNotMissed(t *testing.T) {
	for _, input := range []string{
		"&{AccessToken:" + accessToken + " TokenType:Bearer RefreshToken: Expiry:2026-03-02 09:00:01 +0000 UTC}",
		"TokenResponse(accessToken=" + accessToken + ", expiresIn=3600)",
		"access_token        expires_in token_type\n------------        ---------- ----------\n" +
			"c2hvcnRlbmVkIGF3...       3600 Bearer",
	} {
		report := read(t, input)
		assert.Equal(t, inspect.TokenResponse, report.Kind, input)
		assert.Empty(t, report.Checks.WithStatus(diagnose.Warn, diagnose.Fail), input)
	}
}

func TestAnAuthorizeURLAsPeoplePasteIt(t *testing.T) {
	address := authorizeURL(encodedRedirectURI, encodedScopes)
	_, query, _ := strings.Cut(address, "?")
	inner := "/connect/authorize/callback?" + query
	tests := []form{
		{"in a return address", "https://id.example/Account/Login?ReturnUrl=" + url.QueryEscape(inner)},
		{"in one beside its App ID", "/Login?client_id=" + appID + "&ReturnUrl=" + url.QueryEscape(inner)},
		{"in one that is not encoded", "https://id.example/Account/Login?lang=da&ReturnUrl=" + inner},
		{"half encoded", url.PathEscape(address)},
		{"in a mail filter's link", "https://safe.example/?url=" + url.QueryEscape(address) + "&data=05%7C01"},
		{"in a Markdown link", "see [this](" + address + ")."},
		{"in a page", `<a href="` + strings.ReplaceAll(address, "&", "&amp;") + `">Sign in</a>`},
		{"escaped by zsh", "open " + strings.NewReplacer("?", `\?`, "&", `\&`, "=", `\=`).Replace(address)},
		{"escaped for cmd", "start " + strings.ReplaceAll(address, "&", "^&")},
		{"in a mail's source", quotedPrintable(address)},
		{"a parameter a line", strings.NewReplacer("?", "\n  ?", "&", "\n  &").Replace(address)},
		{"with ampersands last", strings.NewReplacer("?", "?\n  ", "&", "&\n  ").Replace(address)},
		{"with raw spaces", strings.ReplaceAll(address, "%20", " ") + " returned nothing"},
		{"as a browser lists it", strings.NewReplacer("=", ": ", "&", "\n").Replace(query)},
		{"parsed by Python", "{'" + strings.NewReplacer("=", "': ['", "&", "'], '").Replace(query) + "']}"},
		{"wrapped in a drawn box", eachLine("\u2502 %-76s \u2502")(wrap(address, 76, "\n"))},
		{"in an access log", `::1 - - [02/Mar/2026:09:00:01 +0000] "GET ` + inner + ` HTTP/1.1" 302 0 "-" "curl/8"`},
	}
	want := read(t, address)
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			got := read(t, tt.input)
			assert.Equal(t, want.Fields, got.Fields)
			assert.Equal(t, want.Checks, got.Checks)
		})
	}
}

func quotedPrintable(s string) string {
	var out strings.Builder
	writer := quotedprintable.NewWriter(&out)
	fmt.Fprint(writer, s)
	writer.Close()
	return out.String()
}

func TestAPlaceholderDoesNotEndAnAddress(t *testing.T) {
	report := read(t, strings.Replace(authorizeURL(encodedRedirectURI, encodedScopes), appID, "<App ID>", 1))
	assert.Equal(t, "<App ID>", report.Fields.Get("client_id").Text())
	assert.Len(t, report.Checks.WithStatus(diagnose.Warn, diagnose.Fail), 1)
}

func TestAnAddressEndsWithItsLine(t *testing.T) {
	const line = "09:00:01 got http://localhost:8765/callback?code=SplxlOBeZQQYbYS6WxSbIA&state="
	const state = "af0ifjsldkj29Xq"
	for _, next := range []string{
		"dbug: Saved", "Done", "done", "OK", "Thanks!", "2026-03-02T09:00:02Z", "status=200", "200", "}",
		"at main.go:12", "https://example.com/a?b=c&d=e", "5a4db0c5-0000-4000-8000-000000000009",
		"info: App[0]", "-----", "Exchanging code", "user=7&portal=9",
	} {
		report := read(t, line+state+"\n"+next)
		assert.Equal(t, state, report.Fields.Get("state").Text(), next)
	}
}

func TestAnAddressThatATerminalWrappedIsJoined(t *testing.T) {
	address := authorizeURL(encodedRedirectURI, encodedScopes) + "&nonce=n0S6WzA2Mj7Yq1Lx4Tb9Kd3Vc8Hg5Rf"
	want := read(t, address).Fields
	for width := 40; width <= 120; width++ {
		input := wrap(address, width, "\n") + "\nWaiting for the callback"
		assert.Equal(t, fmt.Sprintf("%s", want), fmt.Sprintf("%s", read(t, input).Fields), input)
	}
}

func TestUseAsAnAccessTokenNeedsEvidence(t *testing.T) {
	tests := []struct {
		input string
		want  diagnose.Status
	}{
		{"Authorization: Bearer %s", diagnose.Fail},
		{"headers: { Authorization: 'Bearer %s' }", diagnose.Fail},
		{`{"name": "Authorization", "value": "Bearer %s"}`, diagnose.Fail},
		{"curl -H 'authorization: bearer %s' https://example.com/", diagnose.Fail},
		{"access_token: %s", diagnose.Fail},
		{"token_type: Bearer\nid: %s", diagnose.Pass},
		{"token_type is Bearer %s", diagnose.Pass},
		{"JwtBearerHandler validated %s", diagnose.Pass},
		{"Is this a bearer token? %s", diagnose.Pass},
	}
	for _, tt := range tests {
		assert.Equal(t, tt.want, read(t, fmt.Sprintf(tt.input, idToken)).Checks.Get("use").Status, tt.input)
	}
}

func TestAWholeJWSWithAnotherPayloadIsWhole(t *testing.T) {
	for _, payload := range []string{"It is a signed note.", "", "[1,2]", "\x00\xff\x01"} {
		parts := strings.Split(accessToken, ".")
		parts[1] = base64.RawURLEncoding.EncodeToString([]byte(payload))
		report := read(t, strings.Join(parts, "."))
		assert.Contains(t, report.Checks.Get("form").Message, "whole, but its payload is not JSON")
		assert.Empty(t, report.Checks.WithStatus(diagnose.Warn, diagnose.Fail))
	}
}

func TestWhatOnlyLooksLikeOAuthGetsNoVerdict(t *testing.T) {
	for _, input := range []string{
		`{"code":"DK","state":"active"}`,
		"state: running\ncode: 200",
		"the docs list invalid_grant among others",
		"error: connection refused",
		"Traceback:\n  File \"a.py\", line 3\n    if reply[\"error\"] == \"invalid_grant\":\nKeyError: 'error'",
		`token_errors_total{portal="7",error="invalid_grant"} 0`,
		strings.Repeat(noiseLog, 3),
	} {
		_, err := inspect.Read(input, expected)
		assert.ErrorContains(t, err, "not a token", input)
	}
}
