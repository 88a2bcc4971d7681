package ui_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit/wizard"
)

const sampleSSN = "000000-0001"

// apiUser is on the API tab, and knows what has been sent since the sign-in.
type apiUser struct {
	*wizard.Driver
	before int
}

func onAPITab(t *testing.T, s wizard.Setup, test func(t *testing.T, u apiUser)) {
	t.Helper()
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		defer d.ReleaseAll()
		d.Visit(approve(t, d))
		u := apiUser{Driver: d, before: len(d.Requests())}
		d.Press("7")
		test(t, u)
	})
}

func (u apiUser) sent() []string { return u.Requests()[u.before:] }

func (u apiUser) find(query string) { u.Press("/", "ctrl+u", query, "enter") }

// press leaves time for the pause that keeps requests within the rate limit.
func (u apiUser) press(names ...string) {
	u.Press(names...)
	u.Wait(time.Second)
}

func TestNoWriteAndNoUnaskedPersonalDataIsSent(t *testing.T) {
	t.Parallel()
	s := setup("employee:read", "employee:update", "ssn:read", "shift:read", "shift:delete")
	onAPITab(t, s, func(t *testing.T, u apiUser) {
		u.Press("end", "home", "n", "c", "C", "v", "left", "right", "home")
		u.Paste("\r\rp\r")
		require.Empty(t, u.sent(), "looking sends nothing")

		access := planday.AccessWith(s.Settings.Scopes)
		for _, operation := range slices.Concat(access.Unlocked, access.Locked, access.Unknown) {
			u.before = len(u.Requests())
			u.press("enter")
			require.Contains(t, u.Screen(), operation.Path[:min(len(operation.Path), 60)])

			if operation.Method != http.MethodGet {
				u.press("enter", "e", "enter")
			}
			if operation.Method != http.MethodGet || operation.Personal {
				assert.Empty(t, u.sent(), operation.String())
			}
			u.Press("esc", "down")
		}
	})
}

func TestTheFirstEnterOnTheAPITabSendsACall(t *testing.T) {
	t.Parallel()
	for _, scope := range []string{"employee:read", "department:read", "shift:read"} {
		onAPITab(t, setup(scope), func(t *testing.T, u apiUser) {
			u.press("enter")
			assert.Contains(t, u.Screen(), "200 OK", scope)
		})
	}
}

func TestSpecialFieldsAreFetchedOnlyWhenTicked(t *testing.T) {
	t.Parallel()
	onAPITab(t, setup("employee:read", "ssn:read"), func(t *testing.T, u apiUser) {
		u.find("GET employees/1")
		u.press("enter", "1", "enter")
		assert.Contains(t, u.Screen(), "Kjær")

		u.press("e", "down", " ", "enter")
		assert.Contains(t, u.Screen(), sampleSSN)
		assert.Equal(t, []string{"GET /hr/v1.0/employees/1", "GET /hr/v1.0/employees/1?special=Ssn"}, u.sent())

		u.Resize(200, 100)
		u.Press("5", "v", "w")
		require.Len(t, u.Files, 1)
		for _, shown := range []string{u.Screen(), string(u.Files[0])} {
			assert.Contains(t, shown, "/hr/v1.0/employees/")
			assert.NotContains(t, shown, sampleSSN)
			assert.NotContains(t, shown, "Kjær")
		}
	})
}

func TestValuesStayValues(t *testing.T) {
	t.Parallel()
	onAPITab(t, setup("department:read", "shift:read"), func(t *testing.T, u apiUser) {
		u.find("GET departments/1")
		u.Press("enter")
		for _, value := range []string{"", "..", "1/employees", `1\employees`} {
			u.Paste(value)
			u.press("enter", "ctrl+u")
		}
		require.Empty(t, u.sent())

		u.Paste("1?a=b#c d%")
		u.press("enter", "esc")
		u.find("GET scheduling/v1/shifts")
		u.press("enter", "ctrl+u", "a&special=Ssn", "up", "limit=2&note=x y", "enter")
		assert.Equal(t, []string{
			"GET /hr/v1.0/departments/1%3Fa=b%23c%20d%25",
			"GET /scheduling/v1.0/shifts?from=a%26special%3DSsn&to=2026-03-02&limit=2&note=x+y",
		}, u.sent())
	})
}

func TestCopyingACall(t *testing.T) {
	t.Parallel()
	onAPITab(t, setupWithStore(t), func(t *testing.T, u apiUser) {
		u.find("PUT employees/7")
		u.Press("c", "C")
		u.find("GET employees/7")
		u.press("enter", "7", "down", " ", "enter", "c", "v", "c", "C")

		const get = "planday-connect api 'hr/v1.0/employees/7?special=Ssn' --profile default"
		assert.Equal(t, []string{
			"planday-connect api 'hr/v1.0/employees/{employeeId}' -X PUT --input body.json --profile default",
			"curl -i -X PUT '" + wizard.Issuer + `/hr/v1.0/employees/{employeeId}' ` +
				`-H "Authorization: Bearer $PLANDAY_ACCESS_TOKEN" -H 'X-ClientId: ` + sandbox.AppID + "' " +
				"-H 'Content-Type: application/json' --data-binary @body.json --globoff",
			get,
			get,
		}, u.Copies[:4])
		assert.Contains(t, u.Copies[4], u.Stop().AccessToken)
	})
}

func TestACopiedCallNeverFallsToAnotherProfile(t *testing.T) {
	t.Parallel()
	onAPITab(t, setup(), func(t *testing.T, u apiUser) { // Nothing is saved, as in the demo.
		u.find("portal/")
		u.Press("c")
		assert.Equal(t, []string{"planday-connect api portal/v1.0/info --profile '{profile}'"}, u.Copies)
	})
}

func TestAKeyThatMustWaitForACallSaysSo(t *testing.T) {
	t.Parallel()
	onAPITab(t, setup(), func(t *testing.T, u apiUser) {
		u.Hold(planday.PortalPath)
		u.find("portal/")
		u.press("enter", "x", "y")
		assert.Contains(t, u.Screen(), "Another request is still running")
		assert.Len(t, u.sent(), 1)
	})
}

func TestARevokedConnectionOffersNoProbe(t *testing.T) {
	t.Parallel()
	onAPITab(t, setup(), func(t *testing.T, u apiUser) {
		u.press("x", "y")
		u.Press("7")
		assert.Contains(t, u.Screen(), "was revoked")
		assert.NotContains(t, u.Screen(), "Press t")
	})
}

func TestScopesThatTheServerDidNotNameAreNotCalledWithheld(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	unnamed := wizard.NewProfile("Sample Bakery", time.Hour)
	unnamed.Requested, unnamed.Granted = nil, nil
	wizard.WriteProfile(s.Store, "bakery", unnamed)
	after(t, s, []string{"esc", "enter", "7", "t"}, func(t *testing.T, d *wizard.Driver) {
		assert.NotContains(t, d.Screen(), "No API scope was granted")

		d.Press("/", "GET employees/1", "enter", "enter")
		assert.Contains(t, d.Screen(), "Needs ssn:read.")
	})
}

func TestARefusedCallIsNoFailureOfTheWizard(t *testing.T) {
	t.Parallel()
	onAPITab(t, setup(), func(t *testing.T, u apiUser) {
		u.press("n", "enter")
		assert.Contains(t, u.Screen(), "403 Forbidden")
		assert.Contains(t, u.Screen(), "needs department:read")
		assert.NoError(t, u.Stop().Err)
	})
}

func TestEscStopsACallAndFreesTheConnection(t *testing.T) {
	t.Parallel()
	onAPITab(t, setup(), func(t *testing.T, u apiUser) {
		release := u.Hold(planday.PortalPath)
		u.find("portal/")
		u.press("enter", "enter", "r", "t")
		assert.Len(t, u.sent(), 1, "one at a time")

		u.Press("esc")
		release()
		u.press("enter")
		assert.Contains(t, u.Screen(), "200 OK")
	})
}

func TestLeavingACallKeepsARotatedToken(t *testing.T) {
	t.Parallel()
	tests := map[string][]string{
		"a call":           {"enter", "esc", "esc", "esc"},
		"from another tab": {"enter", "1", "esc"},
		"a probe":          {"t", "esc", "esc", "esc"},
	}
	for name, keys := range tests {
		t.Run(name, func(t *testing.T) {
			s := setup()
			s.Sandbox.Faults = []sandbox.Fault{sandbox.Rotation}
			onAPITab(t, s, func(t *testing.T, u apiUser) {
				u.Press("1", "c", "7")
				u.find("portal/")
				u.Wait(2 * time.Hour)

				release := u.Hold(planday.TokenPath)
				u.Press(keys...)
				u.Wait(15 * time.Second)
				release()
				u.Wait(time.Second)

				outcome := u.Stop()
				require.NoError(t, outcome.Err)
				assert.NotEmpty(t, outcome.RefreshToken)
				assert.NotEqual(t, u.Copies[0], outcome.RefreshToken)
				assert.Equal(t, []string{"POST " + planday.TokenPath}, u.sent())
			})
		})
	}
}

func TestQuittingDuringACallKeepsARotatedToken(t *testing.T) {
	t.Parallel()
	s := setup()
	s.Sandbox.Faults = []sandbox.Fault{sandbox.Rotation}
	onAPITab(t, s, func(t *testing.T, u apiUser) {
		u.Press("1", "c", "7")
		u.find("portal/")
		u.Wait(2 * time.Hour)

		release := u.Hold(planday.TokenPath)
		u.Press("enter", "q")
		go release() // Not on a timer: the bubble's clock stands still while Stop waits for a lock.
		outcome := u.Stop()
		assert.NotEmpty(t, outcome.RefreshToken)
		assert.NotEqual(t, u.Copies[0], outcome.RefreshToken)
	})
}

// The API tab gets random keys, pastes and resizes, while its replies are held back.
func TestAnyOrderOfEventsOnTheAPITab(t *testing.T) {
	t.Parallel()
	moves := rapid.SampledFrom([]string{"down", "pgdown", "7"})
	notReveal := anyKey.Filter(func(name string) bool { return name != "v" })
	rapid.Check(t, func(t *rapid.T) {
		rapid.SyncTest(t, func(t *rapid.T) {
			s := setup("employee:read", "employee:update", "shift:read")
			s.Demo = rapid.Bool().Draw(t, "demo")
			s.Facts.UTF8 = rapid.Bool().Draw(t, "utf8")
			u := &randomUser{Driver: wizard.Start(s)}
			defer u.Stop()
			u.Press("enter", "enter")
			u.attempt = u.URL()
			u.answer(t)
			u.Press("c", "7")
			refreshToken := u.Copies[0]
			before := len(u.Requests())
			u.ManualDelivery = rapid.Bool().Draw(t, "held back")

			t.Repeat(map[string]func(*rapid.T){
				"key":     func(t *rapid.T) { u.Press(notReveal.Draw(t, "key")) },
				"move":    func(t *rapid.T) { u.Press(moves.Draw(t, "key")) },
				"run":     func(*rapid.T) { u.Press("enter") },
				"paste":   func(t *rapid.T) { u.Paste(anyPaste.Draw(t, "paste")) },
				"resize":  u.resize,
				"wait":    func(*rapid.T) { u.Wait(time.Second) },
				"deliver": func(*rapid.T) { u.Deliver() },
				"": func(t *rapid.T) {
					require.Empty(t, u.Overflow())
					require.NotContains(t, u.View(), "\x1b[2J")
					require.NotContains(t, u.Screen(), refreshToken[:20])
					u.checkFooter(t)
				},
			})

			for _, request := range u.Requests()[before:] {
				if strings.Contains(request, "/v1.0/") {
					require.True(t, strings.HasPrefix(request, "GET "), request)
				}
			}
		})
	})
}

func TestAReplyThatOnlyNamesASpecialFieldOpensAtItsTop(t *testing.T) {
	t.Parallel()
	onAPITab(t, setup("employee:read"), func(t *testing.T, u apiUser) {
		u.find("fielddefinitions")
		u.press("enter")

		assert.Contains(t, u.Screen(), `"data": {`)
	})
}
