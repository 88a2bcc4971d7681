package snippet

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	_ "planday-connect/internal/testkit/seeded"
)

func TestWhatEnvWritesIsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		format := rapid.SampledFrom(Formats).Draw(t, "format")
		refreshToken := rapid.StringMatching("a[a-c'\"\\\\$`#=!~]{0,12}z").Draw(t, "token")
		doc, err := Env(format, "app", refreshToken)
		if format == "dotenv" && !isPortableDotenv(refreshToken) {
			require.Error(t, err)
			return
		}
		require.NoError(t, err)
		assert.Equal(t, Credentials{ClientID: "app", RefreshToken: refreshToken}, ParseEnv(doc))
	})
}

func TestParseEnvPassesOverOtherLines(t *testing.T) {
	const doc = `# PLANDAY_CLIENT_ID=retired
OTHER_CLIENT_ID=other
OTHER_REFRESH_TOKEN=other
  PLANDAY_APP_ID = app # production
export PLANDAY_REFRESH_TOKEN="abc=="
#PLANDAY_REFRESH_TOKEN=retired
`
	assert.Equal(t, Credentials{ClientID: "app", RefreshToken: "abc=="}, ParseEnv(doc))
	assert.Zero(t, ParseEnv("a-token-alone\n"))
}

func TestParseEnvReadsWhatPeopleAndWindowsShellsWrite(t *testing.T) {
	docs := map[string]string{
		`PLANDAY_REFRESH_TOKEN='a $b #c'`:          "a $b #c",
		`PLANDAY_REFRESH_TOKEN="a'\$b\""`:          `a'$b"`,
		"$ENV:planday_refresh_token = 'a''b';\r\n": "a'b",
		"SET \"PLANDAY_REFRESH_TOKEN=abc\"\r\n":    "abc",
		"\ufeffPLANDAY_REFRESH_TOKEN=abc \r\n":     "abc",
	}
	for doc, want := range docs {
		assert.Equal(t, want, ParseEnv(doc).RefreshToken, doc)
	}
}
