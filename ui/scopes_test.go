package ui_test

import (
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit/wizard"
)

var toNoApp = []string{"down", "down", "down", "enter"}

func authorizeQuery(t *testing.T, d *wizard.Driver) url.Values {
	address, err := url.Parse(d.URL())
	require.NoError(t, err)
	return address.Query()
}

func TestChoosingScopesBySetsAndCalls(t *testing.T) {
	t.Parallel()
	tests := map[string]struct {
		keys []string
		want string
	}{
		"a set":                       {[]string{"4"}, "employee:read department:read revenue:read revenue:set"},
		"again spares what was there": {[]string{"3", "3"}, "employee:read"},
		"and what another set needs": {
			[]string{"1", "3", "1"},
			"employee:read department:read payroll:read",
		},
		"which goes with that set": {
			[]string{"0", "1", "3", "1", "3", "4"},
			"department:read revenue:read revenue:set",
		},
		"unless it was ticked by hand since": {[]string{"0", "3", " ", " ", "3"}, "employee:read"},
		"the highlight outlasts the filter":  {[]string{"0", "/", "payroll", "enter", "esc", " "}, "payroll:read"},
		"a word of a call":                   {[]string{"0", "/", "punchout", "enter", " "}, "punchclockshift:create"},
		"a path":                             {[]string{"0", "/", "/reports/v1", "enter", " "}, "shift:update"},
		"a scope's name":                     {[]string{"0", "/", "ssn", "enter", " "}, "ssn:read"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			after(t, setup(), []string{"enter"}, func(t *testing.T, d *wizard.Driver) {
				d.Press(test.keys...)
				d.Press("enter")
				assert.Equal(t, "openid offline_access "+test.want, authorizeQuery(t, d).Get("scope"))
			})
		})
	}
}

func TestWithNoAppYet(t *testing.T) {
	t.Parallel()
	const redirectURI = "http://localhost:9000/cb"
	s := setup("shift:read")
	s.Settings.ClientID = ""
	s.Settings.RedirectURI = redirectURI
	after(t, s, toNoApp, func(t *testing.T, d *wizard.Driver) {
		d.Press("4", "enter", "ctrl+y", "ctrl+s", "enter")
		assert.Equal(t, []string{redirectURI, "shift:read department:read revenue:read revenue:set"}, d.Copies)
		require.Empty(t, d.URL(), "it needs an App ID")

		d.Paste(sandbox.AppID + "\n")
		d.Press("esc", "esc")
		require.Contains(t, d.Screen(), "Which app are you connecting?")
		d.Press("enter", "enter", "enter")

		query := authorizeQuery(t, d)
		assert.Equal(t, sandbox.AppID, query.Get("client_id"))
		assert.Equal(t, redirectURI, query.Get("redirect_uri"))
		assert.Equal(t, "openid offline_access shift:read department:read revenue:read revenue:set", query.Get("scope"))

		d.Visit(approve(t, d))
		require.Contains(t, d.Screen(), "Connected")
		d.Press("esc", "up", "up", "enter", "enter")
		assert.Equal(t, sandbox.AppID, authorizeQuery(t, d).Get("client_id"), "the first screen has it now")
	})
}

func TestANewAppNeedsAGoodRedirectURL(t *testing.T) {
	t.Parallel()
	keys := []string{"down", "ctrl+u", "nonsense", "down", "down", "enter"}
	after(t, setup(), keys, func(t *testing.T, d *wizard.Driver) {
		assert.Contains(t, d.Screen(), "› Redirect URL")
	})
}

func TestCallsThatArePastedOnTheGridTickTheirScopes(t *testing.T) {
	t.Parallel()
	after(t, setup(), []string{"enter"}, func(t *testing.T, d *wizard.Driver) {
		d.Paste("GET https://openapi.planday.com/hr/v1.0/departments\rDELETE /hr/v1.0/skills\rGET /nothing")
		assert.Contains(t, d.Screen(), "No scope is known for 1 call")
		d.Press("enter")
		const want = "openid offline_access employee:read department:read skill:delete"
		assert.Equal(t, want, authorizeQuery(t, d).Get("scope"))
	})
}

func TestASecretThatIsPastedOnTheGridIsNeitherShownNorSent(t *testing.T) {
	t.Parallel()
	after(t, setup(), []string{"enter"}, func(t *testing.T, d *wizard.Driver) {
		for _, pasted := range []string{opaqueToken, envFile(opaqueToken), `{"refresh_token":"` + opaqueToken + `"}`} {
			d.Paste(pasted)
			assert.Contains(t, d.Screen(), "may hold a secret")
			assert.NotContains(t, d.Screen(), opaqueToken[:12])
		}

		d.Paste("scope=openid%20securitygroupmembership:read")
		d.Press("enter")
		const want = "openid offline_access employee:read securitygroupmembership:read"
		assert.Equal(t, want, authorizeQuery(t, d).Get("scope"))
	})
}

// Every word of a filter is tried on every call at every key, so a pasted file would stall the wizard.
func TestAFilterTakesOnlySoMuch(t *testing.T) {
	t.Parallel()
	after(t, setup(), []string{"enter", "/"}, func(t *testing.T, d *wizard.Driver) {
		d.Paste(strings.Repeat("shift ", 200) + "nonsense")
		assert.NotContains(t, d.Screen(), "No scope matches")
	})
}

func TestASecondNewAppIsNotOfferedTheFirstOnesID(t *testing.T) {
	t.Parallel()
	after(t, setup(), toNoApp, func(t *testing.T, d *wizard.Driver) {
		d.Press("enter")
		d.Paste(sandbox.AppID)
		d.Press("enter")
		d.Visit(approve(t, d))

		d.Press("esc", "enter", "enter")
		require.Contains(t, d.Screen(), "Create the app in Planday")
		assert.NotContains(t, d.Screen(), sandbox.AppID)
	})
}
