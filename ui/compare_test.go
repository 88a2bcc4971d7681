package ui_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit/wizard"
)

func TestTheJSONTabShowsTheReplyAsItCame(t *testing.T) {
	t.Parallel()
	const secret = "Zx8Qm2Lk9Vt4Rb7Nc1Hs6Jd3"
	onAuthorize(t, setupWithStore(t), func(t *testing.T, d *wizard.Driver) {
		d.Rewrite(planday.TokenPath, func(body string) string {
			return strings.Replace(body, "{", `{"zone":100002348117421473,"api_secret":"`+secret+`",`, 1)
		})
		d.Visit(approve(t, d))
		d.Press("8", "c", "v", "c")

		inOrder := `(?s)"zone": 100002348117421473,.*"api_secret": "\[hidden.*"id_token".*"token_type": "Bearer"`
		assert.Regexp(t, inOrder, d.Copies[0])
		assert.NotContains(t, d.Copies[0], secret)
		assert.Contains(t, d.Copies[1], secret)

		d.Press("esc", "enter", "8")
		assert.Contains(t, d.Screen(), "This is what was saved")
		d.Press("r", "8")
		assert.Contains(t, d.Screen(), "As the server sent it")
	})
}

func TestARefreshShowsWhatChanged(t *testing.T) {
	t.Parallel()
	for name, keys := range map[string][]string{"a new connection": nil, "a saved one": {"esc", "enter"}} {
		t.Run(name, func(t *testing.T) {
			s := setupWithStore(t)
			s.Settings.Scopes = []string{"employee:read", "shift:read"}
			onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
				d.Visit(approve(t, d))
				d.Press(keys...)
				d.Wait(2 * time.Hour)
				d.Press("r")
				require.Contains(t, d.Screen(), "[Summary]")
				d.Press("4")
				assert.Contains(t, d.Screen(), "no difference that matters")

				d.Rewrite(planday.TokenPath, withoutShifts)
				d.Press("1", "r")
				assert.Regexp(t, `(?s)\[Checks\].*lacks shift:read.*the same: refresh_token`, d.Screen())
			})
		})
	}
}

func withoutShifts(reply string) string { return strings.Replace(reply, " shift:read", "", 1) }

func TestExplainComparesWithThePreviousPaste(t *testing.T) {
	t.Parallel()
	after(t, setup(), toExplain, func(t *testing.T, d *wizard.Driver) {
		tokens := d.IssueTokens()
		d.Paste(tokens.Body)
		require.NotContains(t, d.Screen(), "Compare")

		d.Paste(withoutShifts(tokens.Body))
		d.Press("s", "2")
		assert.Contains(t, d.Screen(), "lacks shift:read")
		assert.NotContains(t, d.Screen(), tokens.RefreshToken)

		d.Paste(`{"error":"invalid_grant"}`)
		assert.NotContains(t, d.Screen(), "Compare")
	})
}

func TestAMissingTokenIsNotBlamedOnAScopeThatWasGranted(t *testing.T) {
	t.Parallel()
	s := setup()
	s.Sandbox.Faults = []sandbox.Fault{sandbox.NoRefreshToken}
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Visit(approve(t, d))
		d.Resize(160, 40)
		assert.Contains(t, d.Screen(), "granted the scope that brings this token")
		assert.NotContains(t, d.Screen(), "not granted")
	})
}
