package ui_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/machine"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit/wizard"
	"planday-connect/internal/view"
)

// The sandbox's portals.
const (
	cafe  = 1001
	hotel = 1002
)

func load(t *testing.T, s wizard.Setup, name string) profile.Profile {
	p, err := s.Store.Load(t.Context(), name)
	require.NoError(t, err)
	return p
}

// onHotelRevoked runs test on a restarted wizard with two customers. The hotel has more scopes, and has revoked.
func onHotelRevoked(t *testing.T, s wizard.Setup, test func(t *testing.T, d *wizard.Driver)) {
	t.Helper()
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.ApproveFor(cafe)
		d.Press("esc", "a", "enter", "1", "enter")
		d.ApproveFor(hotel)
		require.Equal(t, http.StatusOK, d.Stage(`{"event":"revoke","portal":1002}`))
		d.Restart()
		test(t, d)
	})
}

func TestAPartnerLooksAfterTwoCustomersWithoutLeavingTheWizard(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	onHotelRevoked(t, s, func(t *testing.T, d *wizard.Driver) {
		before := load(t, s, "sample-hotel")
		require.Regexp(t, `Sample Hotel +sample-hotel +7 +✓ worked 1 min ago`, d.Screen())

		d.Press("c")
		d.Wait(time.Second)
		require.Regexp(t, `› Sample Hotel .*✗ refused just now`, d.Screen())
		require.Regexp(t, `Sample Cafe .*✓ worked just now`, d.Screen())

		d.Press("r")
		d.ApproveFor(hotel)
		mended := load(t, s, "sample-hotel")
		assert.Equal(t, before.Granted, mended.Granted)
		assert.False(t, mended.Rejected)

		d.Press("esc")
		require.Regexp(t, `› Sample Hotel .*✓ worked just now`, d.Screen())

		d.Press("up", "enter", "x")
		require.Contains(t, d.Screen(), "Revoke the connection to Sample Cafe (profile default)? Every deployed")
		d.Press("y", "esc")
		assert.Contains(t, d.Screen(), "1 connection")
		assert.NoFileExists(t, s.Store.Path("default"))
		assert.NoError(t, d.Stop().Err)
	})
}

func TestReconnectingSavesOverAProfileOnlyForItsOwnPortal(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	onHotelRevoked(t, s, func(t *testing.T, d *wizard.Driver) {
		before := load(t, s, "sample-hotel")
		d.Press("down", "r")
		d.ApproveFor(cafe)

		assert.Contains(t, d.Screen(), "Sample Hotel is not reconnected: this is Sample Cafe")
		assert.NotContains(t, d.Screen(), "planday-connect login")
		assert.Equal(t, before, load(t, s, "sample-hotel"))
		stray := load(t, s, "sample-cafe")

		d.Press("enter")
		assert.Equal(t, "login", authorizeQuery(t, d).Get("prompt"))
		assert.Contains(t, d.Screen(), "To reconnect Sample Hotel")
		d.ApproveFor(hotel)
		assert.Equal(t, stray, load(t, s, "sample-cafe"))
		assert.Equal(t, before.Granted, load(t, s, "sample-hotel").Granted)
		assert.Equal(t, "sample-hotel", d.Stop().Name)
	})
}

func TestAddingACustomerWhoIsConnectedAlreadyOffersToChooseAgain(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.ApproveFor(cafe)
		d.Press("esc", "a", "enter", "enter")
		d.ApproveFor(cafe)
		assert.Contains(t, d.Screen(), "to choose again, press enter")

		d.Press("enter")
		assert.Equal(t, "login", authorizeQuery(t, d).Get("prompt"))
		d.ApproveFor(hotel)
		assert.Equal(t, "sample-hotel", d.Stop().Name)
	})
}

func TestTryingAgainGivesTheNamedProfileToTheCustomerWhoWasMeant(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	onAuthorize(t, s, func(_ *testing.T, d *wizard.Driver) { d.ApproveFor(cafe) })

	s.Settings.Profile = "hotel"
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.ApproveFor(cafe)
		d.Press("enter")
		d.ApproveFor(hotel)
		assert.EqualValues(t, hotel, load(t, s, "hotel").Portal.ID)
		assert.EqualValues(t, cafe, load(t, s, "default").Portal.ID)
	})
}

func TestTheRightPortalsApprovalIsNoDuplicate(t *testing.T) {
	t.Parallel()
	onHotelRevoked(t, setupWithStore(t), func(t *testing.T, d *wizard.Driver) {
		d.Press("a", "enter", "enter")
		d.ApproveFor(cafe)
		d.Press("esc", "home", "r")
		d.ApproveFor(cafe)

		assert.NotRegexp(t, "still signed in|try again", d.Screen())
		assert.Equal(t, "default", d.Stop().Name)
	})
}

func TestAConnectionWithNoRefreshTokenIsOnlyRemoved(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	s.Sandbox.Faults = []sandbox.Fault{sandbox.NoRefreshToken}
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.ApproveFor(cafe)
		d.Press("x")
		assert.Contains(t, d.Screen(), "has no refresh token")
		assert.NotContains(t, d.Screen(), "deployed")
		d.Press("y")
		assert.Contains(t, d.Screen(), "Removed the connection to Sample Cafe")
	})
}

func TestTheAdviceOnADuplicateFilesNoCustomerUnderAnothersName(t *testing.T) {
	t.Parallel()
	ways := map[string][]string{
		"`planday-connect login --prompt login`":                        {"a", "enter", "enter"},
		"`planday-connect login --prompt login --profile sample-hotel`": {"down", "r"},
	}
	for command, keys := range ways {
		onHotelRevoked(t, setupWithStore(t), func(t *testing.T, d *wizard.Driver) {
			d.Press(keys...)
			d.ApproveFor(cafe)
			assert.Contains(t, view.DuplicateChecks(d.Stop().State)[0].Next, command)
		})
	}
}

func TestAnotherCustomersTokenReplacesNoProfile(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	s.Settings.Scopes = planday.WithRequired([]string{"shift:read"}) // The Token has as many, so none would be lost.
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.ApproveFor(hotel)
		d.Press("esc", "a", "enter", "enter")
		d.ApproveFor(cafe)
		before := load(t, s, "sample-cafe")

		d.Press("esc", "up", "R")
		d.Paste(d.IssueTokens().RefreshToken) // It is the cafe's.
		d.Press("enter")
		assert.Contains(t, d.Screen(), "Sample Hotel is not reconnected: this is Sample Cafe")
		assert.Equal(t, before, load(t, s, "sample-cafe"))

		d.Press("enter")
		assert.Contains(t, d.Screen(), "Reconnect Sample Hotel with a new Token")
	})
}

func TestAReconnectionNamesThePortalToChooseForAsLongAsItWaits(t *testing.T) {
	t.Parallel()
	onHotelRevoked(t, setupWithStore(t), func(t *testing.T, d *wizard.Driver) {
		d.Press("down", "r", "c")
		assert.Contains(t, d.Screen(), "To reconnect Sample Hotel, choose")
	})
}

func TestWhereverARefreshIsRefusedEnterReconnects(t *testing.T) {
	t.Parallel()
	ways := map[string][]string{
		"a refresh":  {"r"},
		"a probe":    {"t"},
		"a call":     {"7", "/", "portal/", "enter", "enter"},
		"afterwards": {"r", "esc", "t", "esc", "1"},
		"reopened":   {"r", "esc", "esc", "enter"},
	}
	for name, keys := range ways {
		t.Run(name, func(t *testing.T) {
			onHotelRevoked(t, setupWithStore(t), func(t *testing.T, d *wizard.Driver) {
				d.Wait(2 * time.Hour)
				before := len(d.Requests())
				d.Press("down", "enter")
				d.Press(keys...)
				assert.NotContains(t, d.Screen(), "login")
				d.Resize(120, 40)
				assert.Equal(t, 1, strings.Count(footer(d), "reconnect"), footer(d))
				d.Press("enter")

				assert.Contains(t, authorizeQuery(t, d).Get("scope"), "shifttype:read")
				isOther := func(request string) bool { return request != exchangeRequest }
				assert.Len(t, slices.DeleteFunc(d.Requests()[before:], isOther), 1, "the dead token is sent once")
			})
		})
	}
}

func TestAConnectionFromATokenIsReconnectedWithANewOne(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	after(t, s, toToken, func(t *testing.T, d *wizard.Driver) {
		d.Paste(d.IssueTokens().RefreshToken)
		d.Press("enter")
		d.Stage(`{"event":"revoke"}`)
		d.Restart()

		d.Press("r", "ctrl+g")
		assert.Contains(t, d.Screen(), "Reconnect Sample Cafe with a new Token")
		assert.Regexp(t, `(?s)See the schedule.*Connect App`, d.Copies[0])

		newToken := d.IssueTokens().RefreshToken
		d.Paste(newToken)
		d.Press("enter")
		outcome := d.Stop()
		assert.Equal(t, "default", outcome.Name)
		assert.Equal(t, newToken, outcome.RefreshToken)
	})
}

func TestRevokingFromTheListAsksAboutTheChosenCustomer(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	onHotelRevoked(t, s, func(t *testing.T, d *wizard.Driver) {
		require.Contains(t, d.Screen(), "x revoke")
		d.Press("down", "x")
		assert.Contains(t, d.Screen(), "Revoke the connection to Sample Hotel (profile sample-hotel)?")

		d.Press("n")
		require.Equal(t, machine.Connections, d.State())
		d.Press("up", "enter")
		assert.NotContains(t, d.Screen(), "Revoke the connection")

		d.Press("esc", "x", "y")
		assert.Contains(t, d.Screen(), "Revoked the connection to Sample Cafe")
		assert.NoFileExists(t, s.Store.Path("default"))
		assert.FileExists(t, s.Store.Path("sample-hotel"))
	})
}

func TestThePortalsOfOneChainCanBeToldApart(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	s.Returning = true
	for _, place := range []string{"Harbour", "Station"} {
		name := "sample-coffee-house-" + strings.ToLower(place)
		wizard.WriteProfile(s.Store, name, wizard.NewProfile("Sample Coffee House "+place, time.Hour))
	}
	after(t, s, nil, func(t *testing.T, d *wizard.Driver) {
		assert.Contains(t, d.Screen(), "Sample Coffee House Harbour, profile sample-coffee-house-harbour")
		d.Press("down")
		assert.Contains(t, d.Screen(), "Sample Coffee House Station, profile sample-coffee-house-station")
	})
}

func TestASearchAdvisesNoKeyThatWouldBeTyped(t *testing.T) {
	t.Parallel()
	onHotelRevoked(t, setupWithStore(t), func(t *testing.T, d *wizard.Driver) {
		d.Press("c")
		d.Wait(time.Second)
		d.Press("/", "ref")
		assert.Contains(t, d.Screen(), "The server refused its token.")
		assert.NotRegexp(t, "Press r|x revoke", d.Screen())

		d.Press("down")
		assert.Contains(t, d.Screen(), "Press r to reconnect")
	})
}

func TestEscGoesBackToTheConnections(t *testing.T) {
	t.Parallel()
	for _, key := range []string{"enter", "a", "r", "R", "e"} {
		onHotelRevoked(t, setupWithStore(t), func(t *testing.T, d *wizard.Driver) {
			d.Press("down", key)
			require.NotEqual(t, machine.Connections, d.State(), key)
			d.Press("esc")
			assert.Contains(t, d.Screen(), "› Sample Hotel", key)
		})
	}
}

func TestStoppingACheckKeepsEveryRotatedToken(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	s.Sandbox.Faults = []sandbox.Fault{sandbox.Rotation}
	onHotelRevoked(t, s, func(t *testing.T, d *wizard.Driver) {
		before := load(t, s, "default")
		release := d.Hold(planday.TokenPath)
		d.Press("c")
		d.Wait(time.Second)
		require.Regexp(t, `Checking +░+ 0 of 2`, d.Screen())

		d.Press("esc", "enter", "r", "a")
		d.Wait(5 * time.Second)
		require.Equal(t, machine.Checking, d.State(), "only the answers end it")
		release()
		d.Wait(time.Second)
		assert.NotEqual(t, before.TokenFingerprint, load(t, s, "default").TokenFingerprint)

		d.Press("c")
		d.Wait(time.Second)
		assert.Regexp(t, `Sample Cafe .*✓ worked just now`, d.Screen())
	})
}

func TestTheAdviceOnARotatedTokenNamesItsOwnProfile(t *testing.T) {
	t.Parallel()
	ways := map[string]func(d *wizard.Driver){
		"a refresh": func(d *wizard.Driver) {
			d.Press("enter")
			d.ApproveFor(cafe)
			d.Press("r")
		},
		"an import": func(d *wizard.Driver) {
			d.Press("esc")
			d.Press(toToken...)
			d.Paste(d.IssueTokens().RefreshToken)
			d.Press("enter")
		},
	}
	for name, rotate := range ways {
		s := setupWithStore(t)
		s.Settings.Profile = "second"
		s.Sandbox.Faults = []sandbox.Fault{sandbox.Rotation}
		after(t, s, []string{"enter"}, func(t *testing.T, d *wizard.Driver) {
			rotate(d)
			_, next := d.Stop().Checks.Get("rotation").Advice()
			assert.Contains(t, next, "`planday-connect env --profile second`", name)
		})
	}
}

func TestAnOutageIsNoVerdict(t *testing.T) {
	t.Parallel()
	onHotelRevoked(t, setupWithStore(t), func(t *testing.T, d *wizard.Driver) {
		d.Stage(`{"event":"outage"}`)
		d.Press("c")
		d.Wait(5 * time.Minute)

		assert.Regexp(t, `Sample Cafe .*! no verdict`, d.Screen())
		assert.NotContains(t, d.Screen(), "must reconnect")
	})
}

func TestNoSignInReplacesAProfileThatItWasNotMeantFor(t *testing.T) {
	t.Parallel()
	ways := map[string][]string{
		"adding, with fewer scopes":    {"a", "enter", "enter"},
		"adding, with the same scopes": {"down", "a", "enter", "enter"},
		"reconnecting another":         {"r"},
	}
	for name, keys := range ways {
		s := setupWithStore(t)
		onHotelRevoked(t, s, func(t *testing.T, d *wizard.Driver) {
			before := load(t, s, "sample-hotel")
			d.Press(keys...)
			d.ApproveFor(hotel)

			assert.Contains(t, footer(d), "enter try again", name)
			assert.Equal(t, before, load(t, s, "sample-hotel"), name)
			assert.Equal(t, "sample-hotel-2", d.Stop().Name, name)
		})
	}
}

func TestAddingSignsInAtTheIssuerThatWasNamed(t *testing.T) {
	t.Parallel()
	s := setupWithBakery(t, "default")
	s.Settings.Issuer = "https://other.example.com"
	after(t, s, []string{"a"}, func(t *testing.T, d *wizard.Driver) {
		assert.Contains(t, d.Screen(), "Add a customer")
		assert.Contains(t, d.Screen(), "https://other.example.com")
	})
}

func TestAScopeThatTheAppHasLostCanBeUntickedWhenReconnecting(t *testing.T) {
	t.Parallel()
	s := setupWithBakery(t, "default")
	s.Sandbox.App.Scopes = []string{"shift:read"}
	after(t, s, []string{"r", "e"}, func(t *testing.T, d *wizard.Driver) {
		assert.Equal(t, machine.Scopes, d.State())
		assert.Contains(t, d.Screen(), "does not have the scope employee:read")
	})
}
