package ui_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/testkit/wizard"
)

const opaqueToken = "VxLtcy_OWkWoPKqs4uFhTg"

func setupWithSaved(t *testing.T) wizard.Setup {
	s := setupWithStore(t)
	s.Returning = true
	wizard.SaveEveryState(s.Store)
	return s
}

// setupWithBakery starts on a list of one connection.
func setupWithBakery(t *testing.T, name string) wizard.Setup {
	s := setupWithStore(t)
	s.Returning = true
	wizard.WriteProfile(s.Store, name, wizard.NewProfile("Sample Bakery", time.Hour))
	return s
}

func selected(t *testing.T, s wizard.Setup) string {
	name, err := s.Store.Selected()
	require.NoError(t, err)
	return name
}

func TestTheStateOfASavedConnectionMovesOn(t *testing.T) {
	t.Parallel()
	after(t, setupWithSaved(t), nil, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `Sample Cafe +default +3 +✓ worked 18 min ago +selected`, d.Screen())
		d.Wait(time.Hour)
		assert.Regexp(t, `Sample Cafe .*✓ worked 1 h ago`, d.Screen())
	})
}

func TestRemovingTheSelectedAsksAndGoesBackToDefault(t *testing.T) {
	t.Parallel()
	s := setupWithSaved(t)
	after(t, s, nil, func(t *testing.T, d *wizard.Driver) {
		d.Press("ctrl+s")
		assert.Equal(t, "bakery", selected(t, s))

		d.Press("ctrl+x", "enter", "delete")
		d.Paste("y")
		assert.Contains(t, d.Screen(), "not revoked")
		assert.FileExists(t, s.Store.Path("bakery"))

		d.Press("y")
		assert.NoFileExists(t, s.Store.Path("bakery"))
		assert.Equal(t, "default", selected(t, s))
		assert.Contains(t, d.Screen(), "Commands now use profile default.")
		assert.NotContains(t, d.Screen(), "Sample Bakery")
		assert.NoError(t, d.Stop().Err)
	})
}

func TestADamagedConnection(t *testing.T) {
	t.Parallel()
	s := setupWithSaved(t)
	after(t, s, []string{"/", "gar", "ctrl+x", "y"}, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `(?s)Removed garage.*! The damaged file`, d.Screen())
	})

	s = setupWithSaved(t)
	after(t, s, []string{"/", "gar", "ctrl+s"}, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `(?s)✗ .*damaged`, d.Screen())
		assert.Equal(t, "default", selected(t, s))
	})
}

func TestADamagedConnectionStaysListedAfterItIsOpened(t *testing.T) {
	t.Parallel()
	after(t, setupWithSaved(t), []string{"/", "gar", "enter"}, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `› unknown +garage +✗ damaged`, d.Screen())
	})
}

func TestADamagedSelectionMarksNoConnectionAsSelected(t *testing.T) {
	t.Parallel()
	s := setupWithBakery(t, "default")
	require.NoError(t, os.WriteFile(filepath.Join(s.Store.Dir, "selected.json"), []byte("{"), 0o600))
	after(t, s, nil, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `(?m)Sample Bakery .*✓ worked just now *$`, d.Screen())
	})
}

func TestAConnectionThatWasRemovedIsNotSummedUp(t *testing.T) {
	t.Parallel()
	after(t, setupWithSaved(t), nil, func(t *testing.T, d *wizard.Driver) {
		d.Press("enter")
		require.Contains(t, d.Screen(), "Connected to Sample Bakery")
		d.Press("esc", "ctrl+x", "y")
		assert.Empty(t, d.Stop().AccessToken)
	})
}

func TestASignInFollowsTheSelectionUnlessAProfileWasNamed(t *testing.T) {
	t.Parallel()
	for want, isNamed := range map[string]bool{"default": false, "bakery": true} {
		s := setupWithBakery(t, "bakery")
		require.NoError(t, s.Store.Select(t.Context(), "bakery"))
		s.Settings.Profile = "bakery"
		s.ProfileIsNamed = isNamed

		after(t, s, []string{"ctrl+x", "y", "enter", "enter"}, func(t *testing.T, d *wizard.Driver) {
			d.Visit(approve(t, d))
			assert.Equal(t, want, d.Stop().Name)
		})
	}
}

func TestAPasteOnTheFirstScreenShowsNoSecret(t *testing.T) {
	t.Parallel()
	places := map[string][]string{
		"No saved connection matches": nil,
		"looks like the Token":        {"a"},
		"not a redirect URL":          {"a", "down"},
		"Create the app":              slices.Concat([]string{"a"}, toNoApp, []string{"enter"}),
		"Connect with a Token":        {"a", "down", "down"},
		"An opaque token":             {"e"},
	}
	for want, keys := range places {
		after(t, setupWithSaved(t), keys, func(t *testing.T, d *wizard.Driver) {
			d.Paste(opaqueToken)
			assert.Contains(t, d.Screen(), want)
			assert.NotContains(t, d.Screen(), opaqueToken[:12])
		})
	}
}

func TestALongListScrollsAndIsSearched(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	s.Returning = true
	for i := range 200 {
		wizard.WriteProfile(s.Store, fmt.Sprintf("shop-%03d", i), wizard.NewProfile("Sample Shop", time.Hour))
	}
	after(t, s, []string{"end", "pgup"}, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `(?s)200 connections.*› Sample Shop +shop-191.*↑ 189 more`, d.Screen())
		d.Press("/", "0", "4", "2", "enter")
		assert.Regexp(t, `Profile +shop-042`, d.Screen())
	})
}

func TestConnectionsThatNeedAttentionAreEasyToFind(t *testing.T) {
	t.Parallel()
	after(t, setupWithSaved(t), nil, func(t *testing.T, d *wizard.Driver) {
		assert.Empty(t, d.Requests(), "opening the screen uses no network")
		for _, name := range []string{"garage", "hotel", "kiosk", "motel", "newer", "garage"} {
			d.Press("n")
			assert.Regexp(t, `› .* `+name, d.Screen())
		}

		d.Press("/", "refused")
		assert.Contains(t, d.Screen(), "› Sample Hotel")
		assert.NotContains(t, d.Screen(), "Sample Cafe")
	})
}

func TestRemovingTheSelectedPromisesNoConnectionThatIsNotThere(t *testing.T) {
	t.Parallel()
	s := setupWithBakery(t, "bakery")
	after(t, s, []string{"ctrl+s", "ctrl+x", "y"}, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `(?s)Removed bakery.*No connection is selected now`, d.Screen())
	})
}

func TestTheFocusNeverFallsOnTheDemo(t *testing.T) {
	t.Parallel()
	tests := map[string]struct {
		keys []string
		want string
	}{
		"no match":            {keys: []string{"/", "z", "enter"}, want: `No connection matches`},
		"and then one":        {keys: []string{"/", "z", "backspace"}, want: `› Sample Bakery`},
		"and then no search":  {keys: []string{"/", "z", "esc"}, want: `› Sample Bakery`},
		"the last is removed": {keys: []string{"ctrl+x", "y"}, want: `› App ID`},
		"after a search":      {keys: []string{"/", "b", "ctrl+x", "y"}, want: `› App ID`},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			s := setupWithBakery(t, "bakery")
			after(t, s, test.keys, func(t *testing.T, d *wizard.Driver) {
				assert.Regexp(t, test.want, d.Screen())
				d.Press("enter")
				assert.False(t, d.Stop().WantsDemo)
			})
		})
	}
}

func TestClearingASearchKeepsTheFocusOnItsConnection(t *testing.T) {
	t.Parallel()
	after(t, setupWithSaved(t), []string{"/", "hotel", "esc"}, func(t *testing.T, d *wizard.Driver) {
		assert.Contains(t, d.Screen(), "› Sample Hotel")
	})
}
