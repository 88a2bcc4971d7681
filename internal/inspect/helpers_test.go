package inspect_test

import (
	"encoding/base64"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"planday-connect/internal/desktop"
	"planday-connect/internal/inspect"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

const (
	appID        = "5a4db0c5-0000-4000-8000-000000000001"
	refreshToken = "R3fr3sh_t0ken-of-22-ch"
)

var (
	expected = inspect.Expected{
		ClientID: appID,
		Issuer:   planday.Issuer,
		Now:      time.Unix(1_800_000_000, 0),
	}

	idToken = jwt(`{"iss":"https://id.planday.com","aud":"` + appID + `","sub":"7",` +
		`"exp":1800000300,"nonce":"n","Id":100002348117421473}`)

	accessToken = jwt(`{"iss":"https://id.planday.com","client_id":"` + appID + `",` +
		`"scope":["openid"],"exp":1800003600}`)

	response = fmt.Sprintf(`{"id_token":%q,"access_token":%q,"expires_in":3600,"token_type":"Bearer",`+
		`"refresh_token":%q,"scope":"openid offline_access"}`, idToken, accessToken, refreshToken)
)

// jwt returns a token with these claims. Its signature is false, but has the right length
// and both of the characters in which the Base64 alphabets differ.
func jwt(claims string) string {
	encode := func(s string) string { return base64.RawURLEncoding.EncodeToString([]byte(s)) }
	signature := strings.Repeat("\xfb\xff", 128)
	return encode(`{"alg":"RS256"}`) + "." + encode(claims) + "." + encode(signature)
}

// wrap puts separator after every width bytes of s.
func wrap(s string, width int, separator string) string {
	var out strings.Builder
	for len(s) > width {
		out.WriteString(s[:width] + separator)
		s = s[width:]
	}
	return out.String() + s
}

func read(t *testing.T, input string) *inspect.Report {
	t.Helper()
	report, err := inspect.Read(input, expected)
	require.NoError(t, err, input)
	return report
}

// render returns all that a user can see of a report: its JSON and every tab.
func render(t *testing.T, report *inspect.Report, reveal bool) string {
	t.Helper()
	shown, err := text.JSON(report.Document(reveal))
	require.NoError(t, err)

	plain := theme.Plain(desktop.Facts{UTF8: true})
	for _, tab := range view.InspectionTabs(report) {
		shown += plain.Print(tab.Draw(0, expected.Now, reveal).Rows)
	}
	return shown
}

func skipLargeInput(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("a large input takes too long under the race detector")
	}
}
