package ui_test

import (
	"net/url"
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
	tests := map[string]struct {
		keys []string
		want string
	}{
		"a set":                       {[]string{"4"}, "employee:read revenue:read revenue:set"},
		"again spares what was there": {[]string{"3", "3"}, "employee:read"},
		"and what another set needs": {
			[]string{"1", "3", "1"},
			"employee:read department:read payroll:read",
		},
		"a word of a call": {[]string{"n", "/", "punchout", "enter", " "}, "punchclockshift:create"},
		"a path":           {[]string{"n", "/", "/reports/v1", "enter", " "}, "shift:update"},
		"a scope's name":   {[]string{"n", "/", "ssn", "enter", " "}, "ssn:read"},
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
	const redirectURI = "http://localhost:9000/cb"
	s := setup("shift:read")
	s.Settings.ClientID = ""
	s.Settings.RedirectURI = redirectURI
	after(t, s, toNoApp, func(t *testing.T, d *wizard.Driver) {
		d.Press("4", "enter", "ctrl+y", "ctrl+s", "enter")
		assert.Equal(t, []string{redirectURI, "shift:read revenue:read revenue:set"}, d.Copies)
		require.Empty(t, d.URL(), "it needs an App ID")

		d.Paste(sandbox.AppID + "\n")
		d.Press("esc", "esc")
		require.Contains(t, d.Screen(), "Which app are you connecting?")
		d.Press("enter", "enter", "enter")

		query := authorizeQuery(t, d)
		assert.Equal(t, sandbox.AppID, query.Get("client_id"))
		assert.Equal(t, redirectURI, query.Get("redirect_uri"))
		assert.Equal(t, "openid offline_access shift:read revenue:read revenue:set", query.Get("scope"))

		d.Visit(approve(t, d))
		require.Contains(t, d.Screen(), "Connected")
		d.Press("esc", "up", "up", "enter", "enter")
		assert.Equal(t, sandbox.AppID, authorizeQuery(t, d).Get("client_id"), "the first screen has it now")
	})
}

func TestANewAppNeedsAGoodRedirectURL(t *testing.T) {
	keys := []string{"down", "ctrl+u", "nonsense", "down", "down", "enter"}
	after(t, setup(), keys, func(t *testing.T, d *wizard.Driver) {
		assert.Contains(t, d.Screen(), "› Redirect URL")
	})
}
