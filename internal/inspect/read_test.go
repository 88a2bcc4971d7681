package inspect_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/text"
)

func TestATokenAsPeoplePasteIt(t *testing.T) {
	tests := []struct {
		name  string
		input string
	}{
		{name: "alone", input: accessToken},
		{name: "after Bearer", input: "Bearer " + accessToken},
		{name: "as a header", input: "Authorization: Bearer " + accessToken + "\n"},
		{name: "quoted", input: `"` + accessToken + `",`},
		{name: "in curly quotes", input: "\u201c" + accessToken + "\u201d"},
		{name: "padded", input: accessToken + "=="},
		{name: "wrapped", input: wrap(accessToken, 64, "\n")},
		{name: "wrapped and indented", input: wrap(accessToken, 76, "\n    ")},
		{name: "wrapped with spaces", input: wrap(accessToken, 70, " ")},
		{name: "with line continuations", input: wrap(accessToken, 70, "\\\n")},
		{name: "quoted in a mail", input: "> " + wrap(accessToken, 70, "\n> ")},
		{
			name:  "wrapped by a logger",
			input: "2026-03-02 09:00:01 INFO got " + wrap(accessToken, 70, "\n2026-03-02 09:00:02 INFO "),
		},
		{name: "before a remark", input: "token=" + accessToken + " expired?"},
		{name: "ending a sentence", input: "It is " + accessToken + "."},
		{name: "above a remark", input: accessToken + "\nthanks"},
		{
			name:  "in a curl command",
			input: "curl -H 'Authorization: Bearer " + accessToken + "' https://example.com/?a=b",
		},
		{name: "in a structured log", input: `{"level":"info","token":"` + accessToken + `"}`},
		{name: "in standard Base64", input: strings.NewReplacer("-", "+", "_", "/").Replace(accessToken)},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			report := read(t, tt.input)
			require.Equal(t, inspect.JWT, report.Kind)
			assert.Equal(t, accessToken, report.Tokens[0].Raw)
		})
	}
}

func TestOnlyTheFirstOfTwoTokensIsExplained(t *testing.T) {
	report := read(t, accessToken+"\n"+idToken)
	assert.Equal(t, accessToken, report.Tokens[0].Raw)
	assert.Contains(t, report.Checks.Get("input").Message, "another token follows")
}

func TestAResponseAsPeopleSaveIt(t *testing.T) {
	want := read(t, response)
	assert.Empty(t, want.Checks.WithStatus(diagnose.Warn, diagnose.Fail))

	indented := strings.NewReplacer("{", "{\n  ", ",", ",\n  ", "}", "\n}").Replace(response)
	quoted, err := json.Marshal(response)
	require.NoError(t, err)

	tests := []struct {
		name  string
		input string
	}{
		{name: "indented", input: indented},
		{name: "wrapped", input: wrap(response, 80, "\n")},
		{name: "as a JSON string", input: string(quoted)},
		{name: "quoted for a shell", input: "'" + response + "'"},
		{name: "with single quotes", input: strings.ReplaceAll(response, `"`, "'")},
		{
			name: "form-encoded",
			input: "id_token=" + idToken + "&access_token=" + accessToken + "&expires_in=3600&token_type=Bearer" +
				"&refresh_token=" + refreshToken + "&scope=openid+offline_access",
		},
		{name: "in Markdown", input: "```json\n" + indented + "\n```"},
		{name: "inside a log line", input: "09:00:01 [INF] {Reply} " + response + " in 3 ms"},
		{
			name:  "with a prefix on every line",
			input: "09:00:01 app | " + strings.ReplaceAll(indented, "\n", "\n09:00:02 app | "),
		},
		{name: "as a string in a structured log", input: `{"level":"info","body":` + string(quoted) + `}`},
		{name: "inside another object", input: `{"data":` + response + `}`},
		{
			name: "from curl -i through a proxy",
			input: "HTTP/1.1 200 Connection established\n\n" +
				"HTTP/2 200\ncontent-type: application/json\nreport-to: {\"a\":1}\n\n" + indented,
		},
		{
			name: "from curl -v",
			input: "* Connected\n> POST /connect/token HTTP/1.1\n>\n" +
				"< HTTP/1.1 200 OK\n< Date: now\n<\n{ [5 bytes data]\n" + response + "\n* Closing",
		},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			got := read(t, tt.input)
			require.Equal(t, inspect.TokenResponse, got.Kind)
			assert.Equal(t, want.Tokens, got.Tokens)
			assert.Equal(t, want.Checks, got.Checks)
			assert.Equal(t, refreshToken, got.Fields.Get("refresh_token").Text())
		})
	}
}

func TestKinds(t *testing.T) {
	header, _, _ := strings.Cut(accessToken, ".")
	tests := []struct {
		name  string
		input string
		want  inspect.Kind
	}{
		{name: "refresh token", input: refreshToken, want: inspect.Opaque},
		{name: "labelled refresh token", input: "refresh_token: " + refreshToken, want: inspect.Opaque},
		{name: "five parts", input: header + ".a.b.c.d", want: inspect.Encrypted},
		{name: "callback", input: "http://localhost:8765/callback?code=a%2Fb&state=s", want: inspect.CallbackURL},
		{name: "request line", input: "GET /callback?code=abc&state=s HTTP/1.1", want: inspect.CallbackURL},
		{name: "redirect", input: "HTTP/1.1 302 Found\nLocation: /cb?code=a&state=s\n\n", want: inspect.CallbackURL},
		{name: "form-encoded error", input: "error=invalid_client", want: inspect.ErrorResponse},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			assert.Equal(t, tt.want, read(t, tt.input).Kind)
		})
	}
}

func TestRefusals(t *testing.T) {
	deep := strings.Repeat(`{"a":`, 65) + "1" + strings.Repeat("}", 65)
	tests := []struct {
		name    string
		input   string
		wantErr string
	}{
		{name: "blank", input: " \n", wantErr: "nothing"},
		{name: "prose", input: "hello there", wantErr: "not a token"},
		{name: "other JSON", input: `{"name":"x"}`, wantErr: "not a token"},
		{name: "token request", input: "grant_type=refresh_token&client_id=a", wantErr: "request"},
		{name: "deep objects", input: deep, wantErr: "64 levels"},
		{name: "deep claims", input: jwt(deep), wantErr: "64 levels"},
		{name: "deep printed objects", input: strings.Repeat("{'a': ", 70), wantErr: "64 levels"},
		{name: "deep HAR", input: `{"log":{"entries":` + strings.Repeat("[", 70), wantErr: "64 levels"},
		{name: "many layers", input: "a%" + strings.Repeat("25", 20) + "3D", wantErr: "16 layers"},
		{name: "HAR with no step", input: har(noiseEntries...), wantErr: "no step of OAuth"},
		{name: "deep arrays", input: strings.Repeat("[", 1000), wantErr: "64 levels"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			_, err := inspect.Read(tt.input, expected)
			assert.ErrorContains(t, err, tt.wantErr)
		})
	}
}

func isAddress(kind inspect.Kind) bool {
	return kind == inspect.CallbackURL || kind == inspect.AuthorizeURL
}

func FuzzRead(f *testing.F) {
	f.Add(response)
	f.Add("Bearer " + idToken)
	f.Add("HTTP/1.1 400 Bad\n\n{\"error\":\"\\u001b\"}")
	f.Add("x | {\nx | \"error\":1")
	f.Add("/a?client_id=a&scope=%2520,b")
	f.Add("code=a&state=")
	f.Add(failedSignIn.log())
	f.Add(failedSignIn.har())
	for _, form := range errorForms {
		f.Add(form.input)
	}
	for _, c := range carriers {
		f.Add(c.wrap(callback + "\n" + refusal))
	}
	f.Fuzz(func(t *testing.T, input string) {
		report, err := inspect.Read(input, expected)
		if err != nil {
			return
		}
		doc, err := text.JSON(report.Document(false))
		require.NoError(t, err)
		assert.True(t, json.Valid([]byte(doc)))
		assert.NotContains(t, render(t, report, true), "\x1b")
		assert.NotEmpty(t, report.Kind)
		assert.Equal(t, report.Kind == inspect.ErrorResponse, report.Problem != nil && !isAddress(report.Kind))

		// Whatever follows it, a named secret stays hidden.
		const secret = "Zq7Lm2Xv9Rt4Kp8Wn3Hb6Yc"
		planted := "\nrefresh_token=" + secret + " ;\n" + input + "\n/cb?code=a&state=" + secret
		assert.NotContains(t, everyOutput(t, "."+planted), secret)
	})
}
