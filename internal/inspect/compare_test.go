package inspect_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// issued is what a server put into one response. A test changes a field to make a difference.
type issued struct {
	serial, at, lifetime, portal, user int
	app, issuer, scope, claims, fields string
}

var cafe = issued{
	at: 1_799_999_000, lifetime: 3600, portal: 1001, user: 7,
	app: appID, issuer: "https://id.planday.com", scope: "openid offline_access shift:read employee:read",
}

func (i issued) common() string {
	return fmt.Sprintf(`"iss":%q,"sub":"%d","iat":%d,"nbf":%[3]d,"sid":"s%[4]d","jti":"j%[4]d",`+
		`"PortalId":%[5]d,"PortalName":"Portal %[5]d","SecurityContextPortalId":%[5]d%[6]s`,
		i.issuer, i.user, i.at, i.serial, i.portal, i.claims)
}

func (i issued) idToken() string {
	return jwt(fmt.Sprintf(`{%s,"aud":%q,"exp":%d,"nonce":"n%d","FullName":"User %d","Email":"u%[5]d@example.com"}`,
		i.common(), i.app, i.at+300, i.serial, i.user))
}

func (i issued) accessToken() string {
	return jwt(fmt.Sprintf(`{%s,"client_id":%q,"exp":%d,"scope":%q}`, i.common(), i.app, i.at+i.lifetime, i.scope))
}

func (i issued) refreshToken() string { return digest(fmt.Sprint("refresh", i.serial)) }

func (i issued) response() string {
	return fmt.Sprintf(`{"id_token":%q,"access_token":%q,"expires_in":%d,"token_type":"Bearer","refresh_token":%q,`+
		`"scope":%q%s}`, i.idToken(), i.accessToken(), i.lifetime, i.refreshToken(), i.scope, i.fields)
}

// later returns the response to another sign-in, with one change.
func later(change func(*issued)) issued {
	i := cafe
	i.serial++
	i.at += 60
	change(&i)
	return i
}

func compare(t *testing.T, first, second string) *inspect.Comparison {
	t.Helper()
	comparison, err := inspect.Compare(read(t, first), read(t, second))
	require.NoError(t, err)
	return comparison
}

func differencesIn(c *inspect.Comparison) []string {
	var lines []string
	for _, d := range c.Differences {
		lines = append(lines, d.ID+": "+d.First+" / "+d.Second)
	}
	return lines
}

func TestOneChangeIsOneDifference(t *testing.T) {
	changes := map[string]func(*issued){
		"portal: Portal 1001 (1001) / Portal 1002 (1002)":     func(i *issued) { i.portal++ },
		"user: User 7 (7) / User 8 (8)":                       func(i *issued) { i.user++ },
		"app: " + appID + " / other":                          func(i *issued) { i.app = "other" },
		"issuer: https://id.planday.com / http://localhost:1": func(i *issued) { i.issuer = "http://localhost:1" },
		"scopes: " + cafe.scope + " / openid":                 func(i *issued) { i.scope = "openid" },
		"expires_in: 3600 / 7200":                             func(i *issued) { i.lifetime *= 2 },
		"IsSuperUser:  / true":                                func(i *issued) { i.claims = `,"IsSuperUser":true` },
	}
	for want, change := range changes {
		comparison := compare(t, cafe.response(), later(change).response())
		assert.Equal(t, []string{want}, differencesIn(comparison))
		assert.NotEmpty(t, comparison.Differences[0].Meaning, want)
	}
}

func TestWhatAlwaysDiffersIsPassedOver(t *testing.T) {
	again := later(func(i *issued) {
		i.scope = "employee:read shift:read offline_access openid"
		i.lifetime--
		i.fields = `,"expires_at":1800003000`
	})
	assert.Empty(t, compare(t, cafe.response(), again.response()).Differences)
	assert.Empty(t, compare(t, cafe.accessToken(), again.accessToken()).Differences)
}

func TestTwoTokensAreCompared(t *testing.T) {
	short := later(func(i *issued) { i.lifetime = 60 })
	assert.Equal(t, []string{
		"expiry: valid until 2027-01-15 08:43:20 UTC / expired at 2027-01-15 07:45:20 UTC",
		"lifetime: 3600 seconds / 60 seconds",
	}, differencesIn(compare(t, cafe.accessToken(), short.accessToken())))

	assert.Equal(t, []string{"use: access token / id_token"},
		differencesIn(compare(t, cafe.accessToken(), cafe.idToken())))
	assert.Equal(t, []inspect.SecretMatch{{Name: "token", Same: true}}, compare(t, refreshToken, refreshToken).Secrets)
	assert.False(t, compare(t, refreshToken, cafe.refreshToken()).Secrets[0].Same)
}

func TestTokensWithNoClaimsAreNotSaidToBeAlike(t *testing.T) {
	comparison := compare(t, refreshToken, refreshToken+"A")
	assert.Contains(t, comparison.Checks.Get("form").Message, "may still differ")
}

func TestWhatIsCutOffIsNoDifference(t *testing.T) {
	comparison := compare(t, cafe.accessToken(), cafe.accessToken()[:120])
	assert.Empty(t, comparison.Differences)
	assert.Contains(t, comparison.Checks.Get("form").Message, "in the second")

	cut, _, _ := strings.Cut(cafe.response(), "Bearer")
	comparison = compare(t, cut, cafe.response())
	assert.Empty(t, comparison.Differences)
	assert.Contains(t, comparison.Checks.Get("input").Message, "in the first, the JSON is cut short")
}

func TestSecretsAreComparedAndNeverShown(t *testing.T) {
	refreshed := later(func(i *issued) {
		i.claims = `,"note":"` + cafe.refreshToken() + `"`
		i.fields = `,"client_secret":"hunter2-hunter2"`
	})
	second := strings.Replace(refreshed.response(), refreshed.refreshToken(), cafe.refreshToken(), 1)
	comparison := compare(t, cafe.response(), second)
	want := []inspect.SecretMatch{{Name: "id_token"}, {Name: "access_token"}, {Name: "refresh_token", Same: true}}
	assert.Equal(t, want, comparison.Secrets)
	assert.Len(t, comparison.Differences, 2)

	shown, err := text.JSON(comparison)
	require.NoError(t, err)
	shown += theme.Plain(desktop.Facts{}).Print(view.ComparisonRows(comparison, "a", "b"))
	for _, secret := range []string{cafe.refreshToken(), "eyJ", "hunter2"} {
		assert.NotContains(t, shown, secret)
	}

	masked := strings.Replace(cafe.response(), cafe.refreshToken(), "[REDACTED]", 1)
	assert.Len(t, compare(t, masked, masked).Secrets, 2, "a masked secret may be any")
}

func TestAColleaguesResponseFitsOneScreen(t *testing.T) {
	colleagues := later(func(i *issued) {
		i.portal++
		i.user++
		i.app = "5a4db0c5-0000-4000-8000-000000000002"
		i.scope = "openid offline_access shift:read payroll:read"
		i.claims = `,"Roles":["Manager"]`
	})
	tab := view.ComparisonTab(compare(t, cafe.response(), colleagues.response()), "mine", "theirs")
	lines := theme.Plain(desktop.Facts{}).Render(tab.Draw(0, expected.Now, false).Rows, 80)
	assert.LessOrEqual(t, len(lines), 22, strings.Join(lines, "\n"))
	for _, want := range []string{"theirs lacks employee:read", "theirs adds payroll:read", "(1001) -> Portal 1002"} {
		assert.Contains(t, strings.Join(lines, "\n"), want)
	}
}

func TestInputsOfDifferentKindsAreRefused(t *testing.T) {
	const refusal = `{"error":"invalid_grant"}`
	for want, inputs := range map[string][2]string{
		"the first is a token response, and the second is a JWT":    {response, accessToken},
		"the first is a JWT, and the second is an opaque token":     {accessToken, refreshToken},
		"the first is a token response, and the second is an error": {response, refusal},
		"each is an error": {refusal, refusal},
	} {
		_, err := inspect.Compare(read(t, inputs[0]), read(t, inputs[1]))
		require.ErrorContains(t, err, want)
		assert.Equal(t, diagnose.ExitUsage, diagnose.Explain(err).Exit)
	}
}

func TestTwoCallsAreComparedByTheirTokens(t *testing.T) {
	const shifts = "/scheduling/v1.0/shifts"
	reader := jwt(`{"iss":"https://id.planday.com","client_id":"` + appID + `","scope":["openid","shift:read"]}`)
	worked := verbose(shifts, reader, appID, "200")
	failed := verbose(shifts, accessToken, appID, "403") + "\n" + `{"title":"Forbidden","status":403}`

	comparison := compare(t, worked, failed)
	assert.Equal(t, inspect.JWT, comparison.Kind)
	require.Len(t, comparison.Differences, 1)
	assert.Equal(t, []string{"shift:read"}, comparison.Differences[0].OnlyFirst)
	assert.Contains(t, comparison.Checks.Get("call").Message, "second")

	assert.Equal(t, inspect.JWT, compare(t, failed, worked).Kind)
	title := view.ComparisonRows(compare(t, failed, failed), "a", "b")[0]
	assert.Contains(t, title.Value, "no difference that matters in the tokens")
}
