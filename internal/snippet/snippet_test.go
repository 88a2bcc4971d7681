package snippet

import (
	"go/format"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
)

const awkward = `a'b"c$(echo d)\e` + "`f`"

func TestSettingsStayValuesAndTokensStayOut(t *testing.T) {
	p := profile.Profile{
		Issuer:       "https://id.example.com",
		ClientID:     awkward + "</script>@TOKEN_URL@",
		RedirectURI:  "http://localhost/?a=1&b=2",
		AccessToken:  "secret-one",
		RefreshToken: "secret-two",
	}
	for _, language := range Languages {
		code, err := Code(language, p)
		require.NoError(t, err)
		assert.NotContains(t, code, "secret-")
		assert.NotRegexp(t, `@(CLIENT|REDIRECT|AUTHORIZE|REVOKE|API|PAGE|SCOPE)[_@]`, code)
		switch language {
		case "go":
			formatted, err := format.Source([]byte(code))
			require.NoError(t, err)
			assert.Equal(t, code, string(formatted))
		case "html":
			assert.Equal(t, 1, strings.Count(code, "</script>"))
		}
	}
}

func TestEachProgramHoldsItsClient(t *testing.T) {
	for _, language := range ClientLanguages {
		client, err := Client(language)
		require.NoError(t, err)
		assert.NotRegexp(t, `@[A-Z_]+@`, client, "a client has no settings to fill in")
		assert.NotRegexp(t, `(?m)^.{121,}$`, client)

		_, body, found := strings.Cut(client, clientHeading)
		require.True(t, found, language)
		code, err := Code(language, profile.Profile{})
		require.NoError(t, err)
		assert.Contains(t, code, strings.ReplaceAll(body, "\nexport ", "\n"))
	}
}

func TestUsageFitsAScreenWithAnyScope(t *testing.T) {
	assert.ElementsMatch(t, Languages, UsageLanguages)
	const sandboxURL = "http://127.0.0.1:54321"
	p := profile.Profile{Issuer: sandboxURL, APIURL: sandboxURL, AccessToken: "secret-one", RefreshToken: "secret-two"}
	for _, operation := range planday.Operations() {
		p.Granted = operation.PlannedScopes()
		for _, language := range Languages {
			usage, err := UsageOf(language, p)
			require.NoError(t, err)
			assert.LessOrEqual(t, strings.Count(usage.Lines, "\n"), 10, usage.Lines)
			assert.NotRegexp(t, `(?m)^.{77,}$`, usage.Lines)
			assert.NotContains(t, usage.Lines+usage.File, "secret-")
		}
	}
}

func TestUsageNamesOnlyAddressesThatAreNotTheDefault(t *testing.T) {
	lines := func(issuer, api string) string {
		p := profile.Profile{Issuer: issuer, APIURL: api, Granted: []string{"employee:read"}}
		usage, err := UsageOf("python", p)
		require.NoError(t, err)
		return usage.Lines
	}
	const call = "portal = planday.from_env()\nrows = portal.list(\"/hr/v1.0/employees\")\nprint(len(rows), \"rows\")\n"
	assert.Equal(t, "import planday\n\n"+call, lines(planday.Issuer, planday.APIURL))
	assert.NotContains(t, lines("https://a.example", "https://a.example"), "PLANDAY_API_URL")
	assert.NotContains(t, lines(planday.Issuer, "https://b.example"), "PLANDAY_ISSUER")
	assert.Contains(t, lines("https://a.example", planday.APIURL), `"PLANDAY_API_URL"] = "`+planday.APIURL)
}

func TestEnv(t *testing.T) {
	tests := []struct{ format, token, wantLine string }{
		{"dotenv", "Ab-_1+/=", "PLANDAY_REFRESH_TOKEN=Ab-_1+/="},
		{"dotenv", "a~b,c@d", "PLANDAY_REFRESH_TOKEN=a~b,c@d"},
		{"powershell", "a'$b\u2019", "$env:PLANDAY_REFRESH_TOKEN = 'a''$b\u2019\u2019'"},
		{"json", "a\"\n", `"PLANDAY_REFRESH_TOKEN": "a\"\n"`},
	}
	for _, test := range tests {
		got, err := Env(test.format, "id", test.token)
		require.NoError(t, err)
		assert.Contains(t, got, test.wantLine+"\n")
	}

	_, err := Env("dotenv", "id", "a\nPATH=b")
	assert.ErrorContains(t, err, "control characters")
}

func TestAShellReadsBackWhatWasWritten(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no sh")
	}
	for format, token := range map[string]string{"sh": awkward, "dotenv": "*a-_./:+=~,@%^?!"} {
		script, err := Env(format, "id", token)
		require.NoError(t, err)
		out, err := exec.Command("sh", "-c", script+`printf %s "$PLANDAY_REFRESH_TOKEN"`).Output()
		require.NoError(t, err)
		assert.Equal(t, token, string(out))
	}
}

func TestDotenvQuotesWhatItsReadersDisagreeOn(t *testing.T) {
	quoted := map[string]string{
		"a$b": `'a$b'`, "a#b": `'a#b'`, "1|a": `'1|a'`, "~/a": `'~/a'`, "a:~": `'a:~'`, "a b": `'a b'`,
		`a'$b`: `"a'\$b"`, `a\"b`: `"a\\\"b"`,
	}
	for value, want := range quoted {
		got, err := Env("dotenv", "id", value)
		require.NoError(t, err)
		assert.Equal(t, "PLANDAY_CLIENT_ID=id\nPLANDAY_REFRESH_TOKEN="+want+"\n", got)
	}
}
