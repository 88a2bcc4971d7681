package ui_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/machine"
	"planday-connect/internal/planday"
	"planday-connect/internal/testkit/wizard"
)

// onTourOffer runs test on a demo whose user has approved, with these keys on the Authorize screen.
func onTourOffer(t *testing.T, s wizard.Setup, consent []string, test func(t *testing.T, d *wizard.Driver)) {
	t.Helper()
	s.Demo = true
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Press(consent...)
		require.Contains(t, d.Screen(), "Press enter for a tour")
		test(t, d)
	})
}

// playBeat presses enter, lets the beat end, and returns the screen.
func playBeat(d *wizard.Driver) string {
	d.Press("enter")
	d.Wait(5 * time.Second)
	return d.Screen()
}

func TestEnterAloneLeadsThroughAConnectionsLife(t *testing.T) {
	t.Parallel()
	onTourOffer(t, setup(), []string{"a"}, func(t *testing.T, d *wizard.Driver) {
		for _, want := range []string{
			`Søren +Kjær(?s:.*)403: the app never asked`,
			`░{24} expired(?s:.*)401: that access token has run out`,
			`█{24} expires in(?s:.*)Nobody had to sign in(?s:.*)200: the app gets`,
			`disconnects the app(?s:.*)200: an access token works until`,
			`401: (?s:.*)400 invalid_grant`,
			`Open this address`,
		} {
			require.Regexp(t, want, playBeat(d))
		}

		d.Press("a", "5")
		d.Resize(120, 70)
		assert.Regexp(t, `(?s)1 Authorize.* 403.* 401.*✗   Refresh.* 400.*› ✓ 1 Authorize.*○ 6 Revoke`, d.Screen())
		d.Press("1")
		assert.Contains(t, playBeat(d), "Søren", "new consent mends it")
	})
}

func TestTheTourFollowsWhatWasUnticked(t *testing.T) {
	t.Parallel()
	s := setup("employee:read", "shift:read", "ssn:read")
	onTourOffer(t, s, []string{"a"}, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `Social security(?s:.*)000000-0001`, playBeat(d))
	})
	onTourOffer(t, s, []string{"enter", "down", " ", "down", " ", "enter"}, func(t *testing.T, d *wizard.Driver) {
		screen := playBeat(d)
		assert.NotContains(t, screen, "000000-0001")
		assert.Regexp(t, `✗ See the schedule.*\s+└ Planday answers 403: this was unticked`, screen)
	})
}

func TestEveryReadScopeWithAKnownCallHasASample(t *testing.T) {
	t.Parallel()
	for _, scope := range planday.APIScopes(planday.ScopeNames()) {
		needsScope := func(field planday.SpecialField) bool { return field.Scope == scope }
		isColumn := slices.ContainsFunc(planday.SpecialFields, needsScope)
		if !strings.HasSuffix(scope, ":read") || len(planday.Unlocks(scope)) == 0 || scope == "employee:read" {
			continue
		}
		t.Run(scope, func(t *testing.T) {
			onTourOffer(t, setup("employee:read", scope), []string{"a"}, func(t *testing.T, d *wizard.Driver) {
				d.Resize(120, 40)
				screen := playBeat(d)
				if isColumn {
					assert.Regexp(t, `Job +\w.*\n.*Head chef +\S`, screen)
					return
				}
				described, _ := planday.FindScope(scope)
				assert.Regexp(t, "✓ "+regexp.QuoteMeta(described.ForCustomer())+`\n(    [^└\n]+\n){2,4}`, screen)
			})
		})
	}
}

func TestEnterTurnsThePagesOfALongScene(t *testing.T) {
	t.Parallel()
	s := setup("employee:read", "shift:read", "department:read", "revenue:read", "shift:create")
	onTourOffer(t, s, []string{"a"}, func(t *testing.T, d *wizard.Driver) {
		seen := playBeat(d)
		for strings.Contains(d.Screen(), "to see more") {
			seen += playBeat(d)
		}
		for _, want := range []string{"Søren", "Kitchen", "09:00", "Revenue", "never asked", "Put new shifts"} {
			assert.Contains(t, seen, want)
		}
	})
}

func TestEscLeavesTheTourAtAnyMoment(t *testing.T) {
	t.Parallel()
	for beats := range 5 {
		for _, wait := range []time.Duration{0, 300 * time.Millisecond, 5 * time.Second} {
			onTourOffer(t, setup(), []string{"a"}, func(t *testing.T, d *wizard.Driver) {
				for range beats {
					playBeat(d)
				}
				d.Press("enter")
				d.Wait(wait)
				d.Press("esc")
				d.Wait(5 * time.Second)
				assert.Equal(t, machine.Result, d.State())
			})
		}
	}
}

func TestATourThatWasLeftAfterTheDisconnectionGoesOnFromThere(t *testing.T) {
	t.Parallel()
	onTourOffer(t, setup(), []string{"a"}, func(t *testing.T, d *wizard.Driver) {
		playBeat(d)
		playBeat(d)
		d.Press("esc")
		assert.Contains(t, playBeat(d), "Søren", "before it, the tour starts over")

		for range 3 {
			playBeat(d)
		}
		d.Press("esc")
		assert.Regexp(t, `disconnects the app(?s:.*)200: an access token works until`, playBeat(d))
		assert.Contains(t, playBeat(d), "400 invalid_grant")
	})
}

func TestWithoutStayingConnectedTheTourEndsAfterAnHour(t *testing.T) {
	t.Parallel()
	onTourOffer(t, setup(), []string{"enter", "up", " ", "enter"}, func(t *testing.T, d *wizard.Driver) {
		playBeat(d)
		playBeat(d)
		screen := playBeat(d)
		assert.Regexp(t, `(?s)✗ The app has no refresh token.*Staying connected was unticked.*new consent`, screen)
		assert.NotContains(t, screen, "Nobody had to sign in")
		assert.Contains(t, playBeat(d), "Open this address")
	})
}
