package ui_test

import (
	"bytes"
	"image/png"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/config"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/store"
	"planday-connect/internal/testkit"
	"planday-connect/internal/testkit/wizard"
)

func setup(scopes ...string) wizard.Setup {
	if len(scopes) == 0 {
		scopes = []string{"employee:read"}
	}
	return wizard.Setup{
		Settings: config.Settings{ClientID: sandbox.AppID, Scopes: scopes},
		Facts:    desktop.Facts{UTF8: true, Colors: 256},
	}
}

// onStart runs test on a wizard that shows its first screen.
func onStart(t *testing.T, s wizard.Setup, test func(t *testing.T, d *wizard.Driver)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		d := wizard.Start(s)
		defer d.Stop()
		test(t, d)
	})
}

// onAuthorize runs test on a wizard that has reached the Authorize screen.
func onAuthorize(t *testing.T, s wizard.Setup, test func(t *testing.T, d *wizard.Driver)) {
	t.Helper()
	onStart(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Press("enter", "enter")
		test(t, d)
	})
}

// approve consents in the browser, and returns the address that it is sent back to.
func approve(t *testing.T, d *wizard.Driver) string {
	address, err := d.Consent(d.URL(), sandbox.Approve)
	require.NoError(t, err)
	return address
}

func authorizationCode(t *testing.T, callback string) string {
	address, err := url.Parse(callback)
	require.NoError(t, err)
	return address.Query().Get("code")
}

func TestTheQRCodeOnScreenIsTheURL(t *testing.T) {
	oneScope := []string{"employee:read"}
	tests := map[string]struct {
		scopes, keys  []string
		width, height int
		facts         desktop.Facts
	}{
		"half blocks":    {scopes: oneScope, width: 120, height: 40, facts: desktop.Facts{Colors: 256}},
		"under the text": {scopes: oneScope, width: 80, height: 60, facts: desktop.Facts{Colors: 256}},
		"sextants where likely": {
			scopes: planday.ScopeNames()[:30],
			keys:   []string{"f"},
			width:  120,
			height: 40,
			facts:  desktop.Facts{Colors: 256, Sextants: true},
		},
		"sextants by key": {
			scopes: oneScope,
			keys:   []string{"f", "d"},
			width:  80,
			height: 24,
			facts:  desktop.Facts{Colors: 256},
		},
		"no colour, dark theme":  {scopes: oneScope, width: 120, height: 40},
		"no colour, light theme": {scopes: oneScope, width: 120, height: 40, facts: desktop.Facts{Light: true}},
		"no colour, inverted":    {scopes: oneScope, keys: []string{"I"}, width: 120, height: 40},
	}
	for name, test := range tests {
		s := setup(test.scopes...)
		s.Facts = test.facts
		s.Facts.UTF8 = true
		onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
			want := d.URL()
			d.Resize(test.width, test.height)
			d.Press(test.keys...)

			got, err := testkit.ScanCells(d.Screen(), true)
			require.NoError(t, err, name)
			assert.Equal(t, want, got, name)
		})
	}
}

func TestTheQRCodeIsWholeOrAbsentAtEverySize(t *testing.T) {
	s := setup("employee:read", "shift:read", "shift:create")
	s.Facts.Sextants = true
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		want := d.URL()
		shown := 0
		for height := 20; height < 56; height += 3 {
			for _, width := range []int{80, 114, 115, 140} {
				d.Resize(width, height)
				if showsCode(d) {
					got, err := testkit.ScanCells(d.Screen(), true)
					require.NoError(t, err, "%dx%d", width, height)
					require.Equal(t, want, got)
					shown++
				}
			}
		}
		assert.Greater(t, shown, 20)
	})
}

func TestEveryScopeAtOnceStillHasAnImageAndACopy(t *testing.T) {
	onAuthorize(t, setup(planday.ScopeNames()...), func(t *testing.T, d *wizard.Driver) {
		d.Press("c", "i")
		img, err := png.Decode(bytes.NewReader(d.Files[0]))
		require.NoError(t, err)
		got, err := testkit.ScanImage(img)
		require.NoError(t, err)
		assert.Equal(t, []string{got}, d.Copies)
		assert.Equal(t, []string{got, "planday-connect-qr-1.png"}, d.Opened)
	})
}

func TestTheURLsRowsHoldNothingElseAndStandStill(t *testing.T) {
	onAuthorize(t, setup(planday.ScopeNames()[:34]...), func(t *testing.T, d *wizard.Driver) {
		address := d.URL()
		linked := func() map[int]string {
			rows := map[int]string{}
			for i, row := range strings.Split(d.Model.View(), "\n") {
				if strings.Contains(row, ";"+address+"\a") {
					rows[i] = row
				}
			}
			return rows
		}
		before := linked()
		assert.Greater(t, len(address), 880)
		assert.Len(t, before, (len(address)+79)/80, "each row links to the whole address")
		assert.Contains(t, strings.ReplaceAll(d.Screen(), "\n", ""), address)
		d.Wait(45 * time.Second)
		d.Visit("http://localhost:8765/callback?code=x&state=old")
		assert.Equal(t, before, linked())
	})
}

func TestTheBrowserOpensUnlessItShouldNot(t *testing.T) {
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) { assert.Equal(t, []string{d.URL()}, d.Opened) })

	declined := setup()
	declined.Settings.NoBrowser = true
	onAuthorize(t, declined, func(t *testing.T, d *wizard.Driver) { assert.Empty(t, d.Opened) })

	remote := setup()
	remote.Facts.SSH = "dev@host"
	onAuthorize(t, remote, func(t *testing.T, d *wizard.Driver) {
		d.Press("o")
		assert.Empty(t, d.Opened)
	})
}

func TestGoingBackLosesNothingAndFreesThePort(t *testing.T) {
	onAuthorize(t, setup("shift:read"), func(t *testing.T, d *wizard.Driver) {
		first := d.URL()
		d.Press("esc", " ", "esc")
		assert.Contains(t, d.Screen(), sandbox.AppID)
		d.Press("enter", "enter")
		assert.Contains(t, d.URL(), "shift:read%20employee:read&")
		stale, err := d.Consent(first, sandbox.Approve)
		require.NoError(t, err)
		d.Visit(stale)
		assert.Contains(t, d.Screen(), "old tab")
	})
}

func TestAPasteIsNeverKeys(t *testing.T) {
	for _, bracketed := range []bool{true, false} {
		onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
			address := approve(t, d)
			d.Paste("q")
			assert.NotContains(t, d.Screen(), "Connected")
			d.Press("enter")

			long := address + "&padding=" + strings.Repeat("q ", 2500)
			if bracketed {
				d.Paste(long)
			} else { // It comes in pieces, split at spaces.
				for word := range strings.FieldsSeq(long) {
					d.Send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(word)})
				}
				assert.NotContains(t, d.Screen(), authorizationCode(t, address)[:12], "the code is not echoed")
				d.Press("enter")
			}
			assert.Contains(t, d.Screen(), "Connected")
			d.Paste("q")
			assert.False(t, d.Quit)
		})
	}
}

func TestATakenPortLeavesPasting(t *testing.T) {
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		d.Press("esc")
		_, err := d.Listen("tcp", "[::1]:8765")
		require.NoError(t, err)
		d.Press("enter", "p")
		assert.Contains(t, d.Screen(), "Approve in any browser")
		d.Paste(approve(t, d))
		assert.Contains(t, d.Screen(), "Connected")
	})
}

func TestRetryKeepsTheAnswers(t *testing.T) {
	s := setup("skill:read")
	s.Demo = true
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Press("x")
		assert.Contains(t, d.Screen(), "Consent was declined")
		d.Press("enter", "a")
		assert.Contains(t, d.Screen(), "offline_access skill:read")
		assert.NoError(t, d.Stop().Err)
	})
}

func TestNoSecretShowsOrIsReportedUntilRevealed(t *testing.T) {
	onAuthorize(t, setup("shift:read"), func(t *testing.T, d *wizard.Driver) {
		address := approve(t, d)
		d.Visit(address)
		d.Resize(2000, 100)
		tour := func() (seen string) {
			for _, key := range slices.Concat(
				[]string{"1", "2", "3", "4", "6", "7", "8", "n", "n", "5", "home"},
				slices.Repeat([]string{"o", "o", "down"}, 9),
			) {
				d.Press(key)
				seen += d.Screen()
			}
			return seen
		}
		hidden := tour()
		d.Press("v")
		revealed := tour()
		d.Press("w", "1", "c")
		outcome := d.Stop()
		code := authorizationCode(t, address)
		for _, secret := range []string{outcome.AccessToken, outcome.RefreshToken, outcome.IDToken, code} {
			tail := secret[len(secret)-20:]
			assert.NotContains(t, hidden+string(d.Files[0]), tail)
			assert.Contains(t, revealed, tail)
		}
		assert.Contains(t, string(d.Files[0]), "POST "+wizard.Issuer+planday.TokenPath)
		assert.Equal(t, []string{outcome.RefreshToken}, d.Copies)
	})
}

func setupWithStore(t *testing.T) wizard.Setup {
	s := setup()
	s.Store = &store.Store{Dir: t.TempDir(), Keyring: &testkit.Keyring{}}
	return s
}

func TestQuittingAfterTheExchangeStillSaves(t *testing.T) {
	s := setupWithStore(t)
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Hold(planday.PortalPath)
		d.Visit(approve(t, d))
		d.Press("ctrl+c")
		assert.Equal(t, "default", d.Stop().Name)
		assert.FileExists(t, s.Store.Path("default"))
	})
}

func TestASavedConnectionIsOfferedAndRevokeAsks(t *testing.T) {
	s := setupWithStore(t)
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Visit(approve(t, d))
		d.Press("c", "esc", "/", "cafe", "enter", "c", "x", "enter")
		assert.Equal(t, d.Copies[0], d.Copies[1], "the token came back from the keyring")
		assert.FileExists(t, s.Store.Path("default"))
		d.Press("x", "y")
		assert.NoFileExists(t, s.Store.Path("default"))
	})
}

func TestEscCannotAbandonARefresh(t *testing.T) {
	s := setupWithStore(t)
	s.Sandbox.Faults = []sandbox.Fault{sandbox.Rotation}
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Visit(approve(t, d))
		release := d.Hold(planday.TokenPath)
		d.Press("r", "esc")
		d.Wait(10 * time.Second)
		release()
		d.Wait(time.Second)
		assert.Contains(t, d.Screen(), "Refreshed")
	})
}

func TestAnUnsavedConnectionIsNotLeftLightly(t *testing.T) {
	t.Setenv("HOME", t.TempDir())
	s := setupWithStore(t)
	obstacle := filepath.Join(s.Store.Dir, "profiles")
	require.NoError(t, os.WriteFile(obstacle, nil, 0o600))
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Visit(approve(t, d))
		assert.Contains(t, d.Screen(), "could not be saved")
		d.Press("q", "n")
		assert.False(t, d.Quit)
		require.NoError(t, os.Remove(obstacle))
		d.Press("s", "q")
		assert.True(t, d.Quit)
		require.NoError(t, d.Stop().Err)
		assert.FileExists(t, s.Store.Path("default"))
	})
}

func TestAFailedCheckSavesNothing(t *testing.T) {
	s := setupWithStore(t)
	s.Sandbox.Faults = []sandbox.Fault{sandbox.BadSignature}
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Visit(approve(t, d))
		d.Press("2")
		assert.Regexp(t, `(?s)UNTRUSTED.*100002348117421473`, d.Screen())
		assert.Equal(t, diagnose.ExitSecurity, diagnose.Explain(d.Stop().Err).Exit)
		assert.NoFileExists(t, s.Store.Path("default"))
	})
}

func TestASmallWindowSaysSoWhileTheSignInGoesOn(t *testing.T) {
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		address := approve(t, d)
		d.Resize(50, 10)
		assert.Contains(t, d.Screen(), "This window is 50x10")
		d.Visit(address)
		d.Resize(80, 24)
		assert.Contains(t, d.Screen(), "Connected")
	})
}
