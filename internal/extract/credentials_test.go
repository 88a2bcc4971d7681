package extract_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
	"planday-connect/internal/snippet"
	_ "planday-connect/internal/testkit/seeded"
)

func TestWhatIsPlainlyPlandaysTokenIsTaken(t *testing.T) {
	inputs := []string{
		"the-token\n",
		`"the-token"`,
		"the-\ntoken\n",
		"# from the customer\nthe-token\n",
		"Token: the-token",
		"Refresh token: the-token",
		"App ID: app\nToken: the-token\n",
		`{"access_token":"a","refresh_token":"the-token","refresh_token_expires_in":"0"}`,
		"HTTP/1.1 200 OK\nSet-Cookie: a=b\n\n" + `{"refresh_token":"the-token"}`,
		`{"Xero":{"RefreshToken":"secret"},"Planday":{"RefreshToken":"the-token"}}`,
		"PLANDAY_CLIENT_ID=app\nrefresh_token=the-token\n",
		"DATABASE_URL=postgres://u:secret@db/x\nREFRESH_TOKEN=the-token\n",
		"XERO_REFRESH_TOKEN=secret\nPLANDAY_API_REFRESH_TOKEN=the-token\n",
		"GOOGLE={\"refresh_token\":\"secret\"}\nPLANDAY_TOKEN=the-token\nPLANDAY_ACCESS_TOKEN=a\n",
		"PLANDAY_REFRESH_TOKEN_OLD=secret\nexport PLANDAY_REFRESH_TOKEN=\"the-token\" # live\n",
		"PLANDAY_REFRESH_TOKEN=secret\nPLANDAY_REFRESH_TOKEN=the-token\n#PLANDAY_REFRESH_TOKEN=secret\n",
		"environment:\n  - XERO_REFRESH_TOKEN=secret\n  - PLANDAY_REFRESH_TOKEN=the-token\n",
		"env:\n  XERO_REFRESH_TOKEN: secret\n  PLANDAY_REFRESH_TOKEN: 'the-token'\n",
		"environment:\n  - \"PLANDAY_REFRESH_TOKEN=the-token\"\n",
		"db:\n  - POSTGRES_PASSWORD=secret\napp:\n  PLANDAY_REFRESH_TOKEN: the-token\n",
		"planday:\n  token: the-token\nslack:\n  token: secret\n",
		"[planday]\nrefresh_token=the-token\n[xero]\nrefresh_token=secret\n",
		"PLANDAY_REFRESH_TOKEN_URL=https://example.com\nPLANDAY_TOKEN=the-token\n",
		"ENV PLANDAY_REFRESH_TOKEN=the-token",
		`declare -x PLANDAY_REFRESH_TOKEN="the-token"`,
		`Environment="PLANDAY_REFRESH_TOKEN=the-token"`,
		"client_id=app&grant_type=refresh_token&refresh_token=the-token",
		"Bearer the-token",
		`{"refresh_token":"the-token",}`,
		"{\r\n  // From the customer.\r\n  \"Planday\": {\r\n    \"RefreshToken\": \"the-token\",\r\n  },\r\n}\r\n",
		"$ENV:planday_refresh_token = 'the-token';\r\n",
		"SET \"PLANDAY_REFRESH_TOKEN=the-token\"\r\n",
		"\ufeffPLANDAY_REFRESH_TOKEN=the-token \r\n",
	}
	for _, input := range inputs {
		found, err := extract.FindCredentials(input)
		require.NoError(t, err, input)
		assert.Equal(t, "the-token", found.RefreshToken, input)
	}

	padded, err := extract.FindCredentials("abc+/\nxyz==\n")
	require.NoError(t, err)
	assert.Equal(t, "abc+/xyz==", padded.RefreshToken)
}

func TestAnythingElseIsNamedWithoutItsValue(t *testing.T) {
	names := map[string]string{
		"DATABASE_URL=postgres://u:secret@db/x":                               "DATABASE_URL",
		"[xero]\nrefresh_token=secret":                                        "xero.refresh_token",
		"[cafe]\nrefresh_token=secret1\n[hotel]\nrefresh_token=secret2":       "cafe.refresh_token, hotel",
		`[{"refresh_token":"secret1"},{"refresh_token":"secret2"}]`:           "a JSON list",
		"PLANDAY_REFRESH_TOKEN=\nPLANDAY_WEBHOOK_TOKEN=secret":                "PLANDAY_WEBHOOK_TOKEN",
		"PLANDAY_REFRESH_TOKEN=${secret}":                                     "PLANDAY_REFRESH_TOKEN",
		"TOKEN=secret\nCLIENT_ID=123456789":                                   "TOKEN, CLIENT_ID",
		`{"refresh_token":"secret","token_uri":"https://other.example/t"}`:    "token_uri",
		"- planday_token: secret1\n- planday_token: secret2":                  "several",
		"Token: secret1\n\nToken: secret2":                                    "several",
		"REFRESH_TOKEN=${secret}":                                             "REFRESH_TOKEN",
		"DB_PASSWORD=secret":                                                  "DB_PASSWORD",
		"password: secret":                                                    "password",
		"GITHUB_TOKEN=secret":                                                 "GITHUB_TOKEN",
		"TOKEN=secret\nPREFIX=!":                                              "TOKEN, PREFIX",
		"XERO_REFRESH_TOKEN=secret":                                           "XERO_REFRESH_TOKEN",
		"PLANDAY_REFRESH_TOKEN=\nXERO_REFRESH_TOKEN=secret":                   "XERO_REFRESH_TOKEN",
		"GOOGLE_CLIENT_ID=secret\nREFRESH_TOKEN=secret":                       "GOOGLE_CLIENT_ID, REFRESH_TOKEN",
		`{"client_secret":"secret","refresh_token":"secret"}`:                 "client_secret, refresh_token",
		`{"xero_refresh_token":"secret"}`:                                     "xero_refresh_token",
		"PLANDAY_A_REFRESH_TOKEN=secret1\nPLANDAY_B_REFRESH_TOKEN=secret2\n":  "A_REFRESH_TOKEN, PLANDAY_B",
		"PLANDAY_CLIENT_ID=app\n#PLANDAY_REFRESH_TOKEN=secret\nOTHER=secret2": "PLANDAY_CLIENT_ID, OTHER",
	}
	for input, want := range names {
		found, err := extract.FindCredentials(input)
		require.Error(t, err, input)
		assert.Empty(t, found.RefreshToken, input)
		assert.Contains(t, err.Error(), want)
		assert.NotRegexp(t, `\bsecret`, diagnose.Explain(err).Line())
	}

	nameless := []string{
		"postgres://u:secret@db/x", "two words", "#PLANDAY_REFRESH_TOKEN=secret", "db:5432:app:user:secret",
		"customer,token\ncafe,secret", "PLANDAY_CLIENT_ID=\nPLANDAY_REFRESH_TOKEN=\n", "PLANDAY_REFRESH_TOKEN=",
	}
	for _, input := range nameless {
		found, _ := extract.FindCredentials(input)
		assert.Empty(t, found.RefreshToken, input)
	}
}

func TestTheAppIDComesWithItsToken(t *testing.T) {
	for _, name := range []string{"PLANDAY_CLIENT_ID", "PLANDAY_APP_ID", "PLANDAY_API_CLIENT_ID"} {
		found, err := extract.FindCredentials("XERO_CLIENT_ID=other\n  " + name + " = app # live\nPLANDAY_TOKEN=t")
		require.NoError(t, err)
		assert.Equal(t, "app", found.ClientID, name)
	}
}

func TestWhatEnvWritesIsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		format := rapid.SampledFrom(snippet.Formats).Draw(t, "format")
		refreshToken := rapid.StringMatching("a[a-c'\"\\\\$`#=!~|{}]{0,12}z").Draw(t, "token")
		doc, err := snippet.Env(format, "app", refreshToken)
		require.NoError(t, err)

		found, err := extract.FindCredentials(doc)
		require.NoError(t, err)
		assert.Equal(t, extract.Credentials{ClientID: "app", RefreshToken: refreshToken, IsNamed: true}, found)
	})
}

func TestAMistakeInJSONIsNamed(t *testing.T) {
	for input, want := range map[string]string{
		`{"client_id":"app" "refresh_token":"secret"}`:        "malformed after the field client_id",
		"{\n  \"scope\": \"a\",\n  \"refresh_token\": \"secr": "cut short after the field scope",
		`{"refresh_token":"secret`:                            "cut short in its first field",
	} {
		found, err := extract.FindCredentials(input)
		require.ErrorContains(t, err, want)
		assert.Empty(t, found.RefreshToken)
		assert.NotContains(t, diagnose.Explain(err).Line(), "secr")
	}
}
