package ui_test

import (
	"fmt"
	"regexp"
	"slices"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/machine"
	"planday-connect/internal/planday"
	"planday-connect/internal/testkit/wizard"
)

func longestScopes(count int) []string {
	names := planday.APIScopes(planday.ScopeNames())
	slices.SortStableFunc(names, func(a, b string) int { return len(b) - len(a) })
	return names[:count]
}

func TestUpToFourScopesHaveTheirOwnCodeAt120x40(t *testing.T) {
	// With the fourth longest too, the address would pass the 458 characters that 40 rows hold.
	scopes := append(longestScopes(3), "employeegroup:update")
	for count := 1; count <= 4; count++ {
		onAuthorize(t, setup(scopes[:count]...), func(t *testing.T, d *wizard.Driver) {
			d.Resize(120, 40)
			assert.Equal(t, d.URL(), scan(t, d))
			assert.True(t, showsWholeURL(d))
			assert.Regexp(t, ` help$`, footer(d))
		})
	}
}

var panelKey = regexp.MustCompile(`│ +Press (.) +│`)

func TestEveryWindowHasAHeadingAndACodeOrTheKeyToOne(t *testing.T) {
	for _, size := range [][2]int{{80, 14}, {80, 17}, {80, 24}, {80, 40}, {80, 60}, {100, 30}, {120, 30}, {120, 40}} {
		for _, count := range []int{1, 3, 8} {
			where := fmt.Sprintf("%v with %d scopes", size, count)
			scopes := planday.APIScopes(planday.ScopeNames())[:count]
			onAuthorize(t, setupOnline(scopes...), func(t *testing.T, d *wizard.Driver) {
				d.Resize(size[0], size[1])
				assert.Contains(t, d.Screen(), "Open this address", where)
				assert.Regexp(t, ` help$`, footer(d), where)
				if showsCode(d) {
					return
				}

				key := panelKey.FindStringSubmatch(d.Screen())
				require.NotNil(t, key, "%s:\n%s", where, d.Screen())
				assert.Contains(t, d.Screen(), "╯", where)
				d.Press(key[1])
				assert.True(t, showsCode(d) || len(d.Files) == 1, where)
			})
		}
	}
}

func demoSetup(scopes ...string) wizard.Setup {
	s := setupOnline(scopes...)
	s.Demo = true
	return s
}

func TestOnlyACodeThatAPhoneCanOpenAsksToBeScanned(t *testing.T) {
	onAuthorize(t, demoSetup(), func(t *testing.T, d *wizard.Driver) {
		assert.Contains(t, scan(t, d), "127.0.0.1")
		assert.NotRegexp(t, "(?i)scan", d.Screen())
		d.Press("m")
		assert.Contains(t, d.Screen(), "Scan the QR code")
	})
}

func TestEnterAloneTakesTheDemoToConnected(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d := wizard.Start(demoSetup())
		defer d.Stop()
		d.Press("enter", "enter", "enter")
		assert.Regexp(t, `(?s)Sample Cafe.*\[✓\] See employees.*Approve.*Decline`, d.Screen())
		d.Press("enter")
		assert.Contains(t, d.Screen(), "Connected to Sample Cafe")
	})
}

func TestTheConsentFormGrantsWhatIsTicked(t *testing.T) {
	granted := map[string]struct{ keys, want []string }{
		"the first unticked": {[]string{" "}, []string{"openid", "offline_access", "shift:read"}},
		"ticked again":       {[]string{" ", " "}, []string{"openid", "offline_access", "employee:read", "shift:read"}},
		"no refresh token":   {[]string{"up", " "}, []string{"openid", "employee:read", "shift:read"}},
		"openid is locked": {
			[]string{"up", "up", " "}, []string{"openid", "offline_access", "employee:read", "shift:read"},
		},
	}
	for name, test := range granted {
		onAuthorize(t, demoSetup("employee:read", "shift:read"), func(t *testing.T, d *wizard.Driver) {
			d.Press("enter")
			d.Press(test.keys...)
			d.Press("enter")
			assert.Equal(t, test.want, d.Stop().Granted, name)
		})
	}
}

func TestTheConsentFormDeclinesAndCloses(t *testing.T) {
	onAuthorize(t, demoSetup(), func(t *testing.T, d *wizard.Driver) {
		d.Press("enter", "esc")
		assert.True(t, showsWholeURL(d))

		d.Resize(80, 14)
		d.Press("enter", "right")
		assert.Regexp(t, `(?s)employee:read.*\[ Decline \].*╯`, d.Screen())
		d.Press("enter")
		assert.Equal(t, machine.SignInProblem, d.State())
		assert.Contains(t, d.Screen(), "Consent was declined")
	})
}
