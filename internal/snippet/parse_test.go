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
