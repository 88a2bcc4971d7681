package view_test

import (
	"encoding/base64"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

func TestAClaimThatRepeatsAnotherTokenIsHidden(t *testing.T) {
	var s connection.State
	s.RefreshToken = "Zq8vLk2mXw9RtY4pHn6JbQ"
	s.AccessToken = "k7Qw2ZpX9vLm4TnB8cRy1HdF"
	claims := fmt.Sprintf(`{"name":%q,"ref":%q,"city":"Aarhus"}`, s.RefreshToken, s.AccessToken)
	s.IDToken = "eyJhbGciOiJub25lIn0." + base64.RawURLEncoding.EncodeToString([]byte(claims)) + "."
	now := time.Unix(1_800_000_000, 0)

	shown, err := text.JSON(view.DecodedIDToken(s, false))
	require.NoError(t, err)
	shown += fmt.Sprint(view.ClaimRows(s, now, false))
	for _, tab := range append(view.ConnectionTabs(s), view.ConnectionJSONTab(s, &httpclient.Trace{})) {
		for page := range max(tab.Pages, 1) {
			shown += fmt.Sprint(tab.Draw(page, now, false).Rows, tab.Draw(page, now, false).Table)
		}
	}

	assert.Contains(t, shown, "Aarhus")
	assert.NotContains(t, shown, s.RefreshToken)
	assert.NotContains(t, shown, s.AccessToken)
	assert.Contains(t, fmt.Sprint(view.ClaimRows(s, now, true)), s.RefreshToken)
}

func TestClaimsInPlainTextLeadWithIdentity(t *testing.T) {
	const claims = `{"iss":"https://id.example.com","exp":1800000300,"PortalId":7,"FullName":"Ann"}`
	var s connection.State
	s.IDToken = "eyJhbGciOiJub25lIn0." + base64.RawURLEncoding.EncodeToString([]byte(claims)) + "."

	rows := view.ClaimRows(s, time.Unix(1_800_000_000, 0), false)

	const want = `FullName  Ann
          The user's full name. *
exp       2027-01-15 08:05:00 UTC, in 5 min (1800000300)
          When the token expires.
PortalId  7
          The portal's number. *
iss       https://id.example.com
          The server that issued the token.
* The meaning is inferred from the name.
`
	assert.Equal(t, want, theme.Plain(desktop.Facts{}).Print(rows))
}
