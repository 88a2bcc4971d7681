package ui_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/machine"
	"planday-connect/internal/planday"
	"planday-connect/internal/qr"
	"planday-connect/internal/testkit/wizard"
)

func longestScopes(count int) []string {
	names := planday.APIScopes(planday.ScopeNames())
	slices.SortStableFunc(names, func(a, b string) int { return len(b) - len(a) })
	return names[:count]
}

func TestUpToFourScopesHaveTheirOwnCodeAt120x40(t *testing.T) {
	t.Parallel()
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

// hasRoom states the rule apart from the layout: the code, the address, a line of status and the keys fit,
// with the text above the code, beside it, or some of each.
func hasRoom(width, height, codeWidth, codeHeight, addressLength int) bool {
	const statusAndKeys, margins, narrowestText = 2, 5, 26
	rowsFor := func(columns int) int { return (addressLength + columns - 1) / columns }

	if codeWidth <= width && rowsFor(width)+statusAndKeys+codeHeight <= height {
		return true
	}
	column := width - codeWidth - margins
	return column >= narrowestText && codeHeight <= height &&
		(rowsFor(column)+statusAndKeys <= height || rowsFor(width)+codeHeight <= height)
}

func TestTheCodeShowsWhereverItFits(t *testing.T) {
	t.Parallel()
	for mode, cells := range map[string]qr.Cells{"blocks": qr.Blocks, "dense": qr.Sextants} {
		for _, count := range []int{1, 4, 13} {
			s := setup(planday.APIScopes(planday.ScopeNames())[:count]...)
			s.Settings.QR = mode
			onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
				d.Resize(200, 100)
				address := d.URL()
				code, err := qr.New(address)
				require.NoError(t, err)
				codeWidth, codeHeight := code.Size(cells)

				// The layout changes within a few rows of the code's own height.
				heights := []int{14, 24, 50, 70}
				for height := codeHeight - 1; height < codeHeight+12; height++ {
					heights = append(heights, height)
				}
				for _, width := range []int{80, 81, 100, 105, 120} {
					for _, height := range heights {
						d.Resize(width, height)
						where := fmt.Sprintf("%s, %d scopes, %dx%d:\n%s", mode, count, width, height, d.Screen())
						want := hasRoom(width, height, codeWidth, codeHeight, len(address))
						require.Equal(t, want, showsCode(d), where)
						if showsCode(d) {
							requireWhole(t, d, code.Draw(cells, qr.Color256), where)
						}
					}
				}
			})
		}
	}
}

func requireWhole(t *testing.T, d *wizard.Driver, code []string, where string) {
	screen := d.Screen()
	for _, row := range code {
		require.Contains(t, screen, strings.TrimSpace(ansi.Strip(row)), where)
	}
	require.True(t, showsWholeURL(d), where)
	require.Contains(t, screen, "Waiting", where)
	require.Contains(t, screen, "esc back", where)
	require.Contains(t, screen, "? help", where)
}

func TestTheAnswerToAKeyShowsInASingleLineOfStatus(t *testing.T) {
	t.Parallel()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		height := 30
		for !showsCode(d) {
			height++
			d.Resize(80, height)
		}
		d.Press("c")
		assert.Contains(t, d.Screen(), "Copied")
	})
}

var panelKey = regexp.MustCompile(`│ +Press (.) +│`)

func TestEveryWindowHasACodeOrTheKeyToOne(t *testing.T) {
	t.Parallel()
	for _, size := range [][2]int{{80, 14}, {80, 17}, {80, 24}, {80, 40}, {80, 60}, {100, 30}, {120, 30}, {120, 40}} {
		for _, count := range []int{1, 3, 8} {
			where := fmt.Sprintf("%v with %d scopes", size, count)
			scopes := planday.APIScopes(planday.ScopeNames())[:count]
			onAuthorize(t, setupOnline(scopes...), func(t *testing.T, d *wizard.Driver) {
				d.Resize(size[0], size[1])
				if showsCode(d) {
					return
				}
				assert.True(t, strings.Contains(d.Screen(), "Open this address") || showsWholeURL(d), where)
				assert.Regexp(t, ` help$`, footer(d), where)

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
	t.Parallel()
	onAuthorize(t, demoSetup(), func(t *testing.T, d *wizard.Driver) {
		assert.Contains(t, scan(t, d), "127.0.0.1")
		assert.NotRegexp(t, "(?i)scan", d.Screen())
		d.Press("m")
		assert.Contains(t, d.Screen(), "Scan the QR code")
	})
}

func TestEnterAloneTakesTheDemoToConnected(t *testing.T) {
	t.Parallel()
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
	t.Parallel()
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
	t.Parallel()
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
