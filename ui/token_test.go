package ui_test

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit/wizard"
)

// The keys that lead from the first field to each of the other ways in.
var (
	toToken   = []string{"down", "down", "enter"}
	toExplain = []string{"down", "down", "down", "down", "enter"}
)

// after runs test on a wizard in which these keys have been pressed.
func after(t *testing.T, s wizard.Setup, keys []string, test func(t *testing.T, d *wizard.Driver)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		d := wizard.Start(s)
		defer d.Stop()
		defer d.ReleaseAll()
		d.Press(keys...)
		test(t, d)
	})
}

func envFile(refreshToken string) string {
	return "# Planday\rexport PLANDAY_CLIENT_ID='" + sandbox.AppID + "'\r" +
		"export PLANDAY_REFRESH_TOKEN='" + refreshToken + "'\r"
}

// pasteKeyByKey pastes as a terminal that does not bracket: line breaks and tabs come as their keys.
func pasteKeyByKey(t *testing.T, d *wizard.Driver, pasted, secret string) {
	for _, r := range pasted {
		switch r {
		case '\r', '\n':
			d.Press("enter")
		case '\t':
			d.Press("tab")
		default:
			d.Press(string(r))
		}
	}
	assert.NotContains(t, d.Screen(), secret[:12])
	d.Press("enter")
	d.Wait(time.Second)
}

func TestATokenIsProvenAndSavedHoweverItWasCopied(t *testing.T) {
	t.Parallel()
	forms := map[string]func(token string) string{
		"alone":    func(token string) string { return token },
		"quoted":   func(token string) string { return ` "` + token + "\"\r" },
		"wrapped":  func(token string) string { return token[:30] + "\r" + token[30:] },
		"env file": envFile,
		"JSON":     func(token string) string { return "{\r\t\"refresh_token\": \"" + token + "\"\r}" },
	}
	for name, form := range forms {
		for _, bracketed := range []bool{true, false} {
			after(t, setupWithStore(t), toToken, func(t *testing.T, d *wizard.Driver) {
				token := d.IssueTokens().RefreshToken
				if bracketed {
					d.Paste(form(token))
					assert.NotContains(t, d.Screen(), token[:12], name)
					d.Press("enter")
				} else {
					pasteKeyByKey(t, d, form(token), token)
				}

				assert.Contains(t, d.Screen(), "Connected to Sample Cafe", name)
				outcome := d.Stop()
				require.NoError(t, outcome.Err, name)
				assert.Equal(t, "default", outcome.Name, name)
				assert.Equal(t, token, outcome.RefreshToken, name)
			})
		}
	}
}

func TestATokenScreenWithNoAppID(t *testing.T) {
	t.Parallel()
	s := setup()
	s.Settings.ClientID = ""
	after(t, s, toToken, func(t *testing.T, d *wizard.Driver) {
		token := d.IssueTokens().RefreshToken
		d.Paste(token) // The App ID has the focus.
		assert.NotContains(t, d.Screen(), token[:12])
		d.Press("enter")
		d.Wait(time.Second)
		assert.Contains(t, d.Screen(), "An App ID is needed")

		d.Paste(sandbox.AppID)
		d.Press("ctrl+y", "enter")
		d.Wait(time.Second)
		assert.Contains(t, d.Copies[0], "2. Press Connect App, enter "+sandbox.AppID)
		assert.Contains(t, d.Screen(), "Connected")
	})
	after(t, s, toToken, func(t *testing.T, d *wizard.Driver) {
		d.Paste(envFile(d.IssueTokens().RefreshToken))
		assert.Contains(t, d.Screen(), "┃ "+sandbox.AppID)
		d.Press("enter")
		assert.Contains(t, d.Screen(), "Connected")
	})
}

func TestWhatIsNoTokenIsNotSent(t *testing.T) {
	t.Parallel()
	reasons := map[string]string{
		"":                             "The Token is needed",
		"here is the thing you wanted": "There is no Token in that",
		strings.ToUpper(sandbox.AppID): "That is the App ID, not the Token",
		strings.Repeat("a", 1<<20+1):   "far too long",
	}
	for pasted, reason := range reasons {
		after(t, setup(), toToken, func(t *testing.T, d *wizard.Driver) {
			d.Paste(pasted)
			d.Press("enter")
			assert.Regexp(t, "✗ .*"+reason, d.Screen())
			assert.Contains(t, d.Screen(), "Connect with a Token")
		})
	}
}

func TestARefusedTokenLosesNothing(t *testing.T) {
	t.Parallel()
	after(t, setup(), toToken, func(t *testing.T, d *wizard.Driver) {
		token := d.IssueTokens().RefreshToken
		d.Paste(token + "0")
		d.Press("enter")
		assert.Contains(t, d.Screen(), "The server refused the refresh token")
		d.Press("2")
		assert.NotContains(t, d.Screen(), token[:12])

		d.Press("esc")
		assert.Contains(t, d.Screen(), "65 characters")
		d.Press("backspace", "enter")
		d.Wait(time.Second)
		assert.Contains(t, d.Screen(), "Connected")

		d.Press("esc", "enter")
		assert.NotContains(t, d.Screen(), "characters", "a Token that was used is gone")
	})
	after(t, setup(), toToken, func(t *testing.T, d *wizard.Driver) {
		d.Paste("VxLtcy_OWkWoPKqs4uFhTg")
		d.Press("enter")
		assert.Equal(t, diagnose.ExitNotConnected, diagnose.Explain(d.Stop().Err).Exit)
	})
}

func TestLeavingDuringAnImportKeepsTheRotatedToken(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	s.Sandbox.Faults = []sandbox.Fault{sandbox.Rotation}
	after(t, s, toToken, func(t *testing.T, d *wizard.Driver) {
		token := d.IssueTokens().RefreshToken
		d.Hold(planday.PortalPath)
		d.Paste(token)
		d.Press("enter", "esc")
		assert.Contains(t, d.Screen(), "Proving the Token")

		d.Press("ctrl+c")
		assert.NotContains(t, []string{"", token}, d.Stop().RefreshToken)
		assert.FileExists(t, s.Store.Path("default"))
	})
}

func TestGoingOnWithNoAPIScopeTakesASecondEnter(t *testing.T) {
	t.Parallel()
	after(t, setup("openid"), []string{"enter", "enter"}, func(t *testing.T, d *wizard.Driver) {
		assert.Contains(t, d.Screen(), "No API scope is ticked")
		d.Press("down")
		assert.NotContains(t, d.Screen(), "No API scope")
		d.Press("enter")
		assert.Empty(t, d.URL())
		d.Press("enter")
		assert.Contains(t, d.URL(), "scope=openid%20offline_access&")
	})
}

func TestTheStepsAreNotCopiedWithoutAnAppID(t *testing.T) {
	t.Parallel()
	after(t, setup(), toToken, func(t *testing.T, d *wizard.Driver) {
		d.Press("up", "ctrl+u", "down", "ctrl+y")
		assert.Empty(t, d.Copies)
		assert.Regexp(t, `(?s)› App ID.*An App ID is needed`, d.Screen())
	})
}

func TestAnotherKindOfTokenIsNamed(t *testing.T) {
	t.Parallel()
	const cause = "1. That looks like an access token or ID token"
	after(t, setup(), toToken, func(t *testing.T, d *wizard.Driver) {
		try := func(pasted string) string {
			defer d.Press("esc")
			d.Paste(pasted)
			d.Press("enter")
			d.Wait(time.Second)
			return d.Screen()
		}

		tokens := d.IssueTokens()
		assert.Contains(t, try(tokens.AccessToken), cause)
		assert.Contains(t, try(tokens.IDToken), cause)
		assert.Contains(t, try(tokens.RefreshToken[1:]), "1. The Token was copied incompletely")
	})
}
