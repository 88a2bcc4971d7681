package view_test

import (
	"encoding/base64"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/connection"
	"planday-connect/internal/text"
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
	for _, tab := range append(view.ConnectionTabs(s), view.ConnectionJSONTab(s)) {
		for page := range max(tab.Pages, 1) {
			shown += fmt.Sprint(tab.Draw(page, now, false).Rows)
		}
	}

	assert.Contains(t, shown, "Aarhus")
	assert.NotContains(t, shown, s.RefreshToken)
	assert.NotContains(t, shown, s.AccessToken)
	assert.Contains(t, fmt.Sprint(view.ClaimRows(s, now, true)), s.RefreshToken)
}
