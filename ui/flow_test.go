package ui_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/machine"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit/wizard"
)

// arrows returns the mark, number and name of each row of the diagram on the screen.
func arrows(d *wizard.Driver) []string {
	var found []string
	for _, match := range arrowRow.FindAllStringSubmatch(d.Screen(), -1) {
		found = append(found, strings.Join(strings.Fields(match[1]), " "))
	}
	return found
}

var arrowRow = regexp.MustCompile(`(?m)^  [ ›] ([✓✗!○–] [ \d] [^│├]+?) +[│├]`)

func TestTheFlowTabDrawsAWholeLifeInOrder(t *testing.T) {
	t.Parallel()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		d.Visit(approve(t, d))
		d.Resize(120, 50)
		d.Press("r", "x", "y", "5")

		assert.Equal(t, []string{
			"✓ Discovery", "✓ Keys", "✓ 1 Authorize", "✓ 2 Consent", "✓ 3 Callback", "✓ 4 Exchange", "✓ 5 Tokens",
			"✓ Portal API", "✓ Refresh", "✓ Refresh, to see that it works", "✓ 6 Revoke",
			"✓ Refresh, to prove the revocation",
		}, arrows(d))
		assert.Contains(t, d.Screen(), "The refusal proves")
	})
}

func TestTheFlowTabShowsTheValuesThatWereSent(t *testing.T) {
	t.Parallel()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		state := authorizeQuery(t, d).Get("state")
		d.Press("tab")
		assert.Regexp(t, `state +`+state+` +Comes back in step 3`, d.Screen())

		d.Press("esc")
		callback := approve(t, d)
		d.Visit(callback)
		d.Press("5", "down", "down")
		assert.Regexp(t, `state +`+state+` +The same as in step 1`, d.Screen())

		d.Press("down", "c", "v", "c")
		code := authorizationCode(t, callback)
		assert.Contains(t, wizard.JoinedText(d.Screen()), code[:30])
		assert.Contains(t, d.Copies[0], "code=$PLANDAY_CODE")
		assert.Contains(t, d.Copies[1], "code="+code)
	})
}

func TestEscLeavesTheRawRequestBeforeItLeavesTheScreen(t *testing.T) {
	t.Parallel()
	for state, keys := range map[machine.State][]string{machine.Result: {"a", "5"}, machine.Paused: {"s", "a"}} {
		s := setup()
		s.Demo = true
		onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
			d.Press(keys...)
			d.Press("o")
			require.Contains(t, footer(d), "o parameters")

			d.Press("esc")
			assert.Equal(t, state, d.State())
			assert.Contains(t, footer(d), "o raw")
			d.Press("esc")
			assert.NotEqual(t, state, d.State())
		})
	}
}

func TestAProblemShowsWhereTheFlowStopped(t *testing.T) {
	t.Parallel()
	decide := func(decision sandbox.Decision) func(*testing.T, *wizard.Driver) {
		return func(t *testing.T, d *wizard.Driver) {
			callback, err := d.Consent(d.URL(), decision)
			require.NoError(t, err)
			d.Visit(callback)
		}
	}
	tests := map[string]struct {
		fault sandbox.Fault
		act   func(*testing.T, *wizard.Driver)
		want  string
	}{
		"no answer":       {"", func(_ *testing.T, d *wizard.Driver) { d.Wait(11 * time.Minute) }, "✗ 1 Authorize"},
		"declined":        {"", decide(sandbox.Decline), "✗ 2 Consent"},
		"an expired code": {sandbox.ExpiredCode, decide(sandbox.Approve), "✗ 5 Tokens"},
		"a forged token":  {sandbox.BadSignature, decide(sandbox.Approve), "✗ 5 Tokens"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			s := setup()
			s.Sandbox.Faults = []sandbox.Fault{test.fault}
			onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
				test.act(t, d)
				d.Resize(120, 60)

				isNotFailed := func(arrow string) bool { return !strings.HasPrefix(arrow, "✗") }
				assert.Equal(t, []string{test.want}, slices.DeleteFunc(arrows(d), isNotFailed))
			})
		})
	}
}

func TestTheFlowTabIsAboutOneConnection(t *testing.T) {
	t.Parallel()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		declined, err := d.Consent(d.URL(), sandbox.Decline)
		require.NoError(t, err)
		d.Visit(declined)
		d.Press("enter")
		d.Paste(approve(t, d))
		d.Press("5")

		assert.NotContains(t, d.Screen(), "declined")
		assert.Contains(t, d.Screen(), "code, pasted")
	})
}

func TestTheReportHasTheAuthorizeRequestAndTheCallback(t *testing.T) {
	t.Parallel()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		state := authorizeQuery(t, d).Get("state")
		declined, err := d.Consent(d.URL(), sandbox.Decline)
		require.NoError(t, err)
		d.Visit(declined)
		d.Press("w")

		report := string(d.Files[0])
		assert.Contains(t, report, "GET "+wizard.Issuer+planday.AuthorizePath+"?client_id="+sandbox.AppID)
		assert.Contains(t, report, "GET http://localhost:8765/callback?error=access_denied")
		assert.NotContains(t, report, state)
	})
}

var upToLastLane = regexp.MustCompile(`(?m)^.*(POST|GET|ms|seen) .*?(▶│|┈│|─┤)`)

func TestTheDiagramKeepsItsLanesAtEverySize(t *testing.T) {
	t.Parallel()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		d.Visit(approve(t, d))
		d.Press("x", "y", "5")

		for width := 80; width <= 220; width += 7 {
			for _, height := range []int{14, 24, 50} {
				d.Resize(width, height)
				require.Empty(t, d.Overflow())
				require.Regexp(t, `› ✓ +Refresh, to prove the revocation`, d.Screen(), "%dx%d", width, height)

				lastLanes := map[int]bool{}
				for _, upToIt := range upToLastLane.FindAllString(d.Screen(), -1) {
					lastLanes[ansi.StringWidth(upToIt)] = true
				}
				require.Len(t, lastLanes, 1, "%dx%d", width, height)
			}
		}
	})
}
