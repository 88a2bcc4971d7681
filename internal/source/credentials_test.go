package source

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnlyThisConnectionsTokenIsTaken(t *testing.T) {
	const appID = "PLANDAY_CLIENT_ID=app\n"
	cases := map[string]string{
		"the-token\n":                                  "the-token",
		`{"refresh_token":"the-token"}`:                "the-token",
		"# from the customer\nthe-token\n":             "the-token",
		"MY_REFRESH_TOKEN=the-token\n":                 "the-token",
		appID + "PLANDAY_REFRESH_TOKEN=the-token\n":    "the-token",
		appID + "refresh_token=the-token\n":            "the-token",
		appID:                                          "",
		appID + "OTHER_REFRESH_TOKEN=another-services": "",
		appID + "#PLANDAY_REFRESH_TOKEN=retired":       "",
		"#PLANDAY_REFRESH_TOKEN=retired":               "",
	}
	for input, want := range cases {
		assert.Equal(t, want, Credentials(input).RefreshToken, input)
	}
}
