package inspect_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/text"
)

func TestNothingIsLost(t *testing.T) {
	shown := render(t, read(t, response), false)
	assert.Contains(t, shown, `"Id": 100002348117421473`)
	assert.Contains(t, shown, "inferred from the name")
}

func TestTokensShowOnlyWhenRevealed(t *testing.T) {
	withEcho := strings.Replace(response, "{", `{"note":"was `+refreshToken+`",`, 1)
	report := read(t, withEcho)
	redacted := render(t, report, false)
	revealed := render(t, report, true)

	signatureEnd := accessToken[len(accessToken)-30:]
	for _, secret := range []string{refreshToken, signatureEnd} {
		assert.NotContains(t, redacted, secret)
		assert.Contains(t, revealed, secret)
	}
}

func TestACallbacksCodeIsRedacted(t *testing.T) {
	const code = "an-authorization-code"
	report := read(t, "http://localhost/cb?code="+code+"&state=s")
	assert.NotContains(t, render(t, report, false), code)
}

func TestJSONDoesNotDependOnTheClock(t *testing.T) {
	doc, err := text.JSON(read(t, response).Document(false))
	require.NoError(t, err)
	assert.NotRegexp(t, `\bago\b|in \d+ min`, doc)
}
