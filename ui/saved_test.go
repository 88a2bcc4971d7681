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
	wizard.SaveEveryState(s.Store)
	return s
}

func selected(t *testing.T, s wizard.Setup) string {
	name, err := s.Store.Selected()
	require.NoError(t, err)
	return name
}

func TestTheStateOfASavedConnectionMovesOn(t *testing.T) {
	after(t, setupWithSaved(t), nil, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `Sample Cafe +✓ valid for 42 min +default`, d.Screen())
		d.Wait(time.Hour)
		assert.Regexp(t, `Sample Cafe +✓ will refresh`, d.Screen())
	})
}

func TestRemovingTheDefaultAsksAndGoesBackToDefault(t *testing.T) {
	s := setupWithSaved(t)
	after(t, s, toSaved, func(t *testing.T, d *wizard.Driver) {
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
	s := setupWithSaved(t)
	after(t, s, []string{"up", "gar", "ctrl+x", "y"}, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `(?s)Removed garage.*! The damaged file`, d.Screen())
	})

	s = setupWithSaved(t)
	after(t, s, []string{"up", "gar", "ctrl+s"}, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `(?s)✗ .*damaged`, d.Screen())
		assert.Equal(t, "default", selected(t, s))
	})
}

func TestADamagedConnectionStaysListedAfterItIsOpened(t *testing.T) {
	after(t, setupWithSaved(t), []string{"up", "gar", "enter"}, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `› garage +✗ damaged`, d.Screen())
	})
}

func TestADamagedSelectionMarksNoConnectionAsTheDefault(t *testing.T) {
	s := setupWithStore(t)
	wizard.WriteProfile(s.Store, "default", wizard.NewProfile("Sample Bakery", time.Hour))
	require.NoError(t, os.WriteFile(filepath.Join(s.Store.Dir, "selected.json"), []byte("{"), 0o600))
	after(t, s, nil, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `(?m)Sample Bakery +✓ valid for 60 min *$`, d.Screen())
	})
}

func TestAConnectionThatWasRemovedIsNotSummedUp(t *testing.T) {
	after(t, setupWithSaved(t), toSaved, func(t *testing.T, d *wizard.Driver) {
		d.Press("enter")
		require.Contains(t, d.Screen(), "Connected to Sample Bakery")
		d.Press("esc", "ctrl+x", "y")
		assert.Empty(t, d.Stop().AccessToken)
	})
}

func TestASignInFollowsTheSelectionUnlessAProfileWasNamed(t *testing.T) {
	for want, isNamed := range map[string]bool{"default": false, "bakery": true} {
		s := setupWithStore(t)
		wizard.WriteProfile(s.Store, "bakery", wizard.NewProfile("Sample Bakery", time.Hour))
		require.NoError(t, s.Store.Select(t.Context(), "bakery"))
		s.Settings.Profile = "bakery"
		s.ProfileIsNamed = isNamed

		after(t, s, []string{"up", "ctrl+x", "y", "enter", "enter"}, func(t *testing.T, d *wizard.Driver) {
			d.Visit(approve(t, d))
			assert.Equal(t, want, d.Stop().Name)
		})
	}
}

func TestAPasteOnTheFirstScreenShowsNoSecret(t *testing.T) {
	places := map[string][]string{
		"No saved connection matches": toSaved,
		"looks like the Token":        nil,
		"not a redirect URL":          {"down"},
		"Create the app":              append(slices.Clone(toNoApp), "enter"),
		"Connect with a Token":        {"down", "down"},
		"An opaque token":             {"down", "down", "down", "down"},
	}
	for want, keys := range places {
		after(t, setupWithSaved(t), keys, func(t *testing.T, d *wizard.Driver) {
			d.Paste(opaqueToken)
			assert.Contains(t, d.Screen(), want)
			assert.NotContains(t, d.Screen(), opaqueToken[:12])
		})
	}
}

func TestALongListKeepsTheFormInView(t *testing.T) {
	s := setupWithStore(t)
	for i := range 200 {
		wizard.WriteProfile(s.Store, fmt.Sprintf("shop-%03d", i), wizard.NewProfile("Sample Shop", time.Hour))
	}
	after(t, s, []string{"up", "pgup"}, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `(?s)Which app.*Try the demo.*190 to 194 of 200.*› shop-189`, d.Screen())
		d.Press("0", "4", "2")
		assert.Regexp(t, `(?s)1 of 200 match.*› shop-042`, d.Screen())
	})
}

func TestRemovingTheDefaultPromisesNoConnectionThatIsNotThere(t *testing.T) {
	s := setupWithStore(t)
	wizard.WriteProfile(s.Store, "bakery", wizard.NewProfile("Sample Bakery", time.Hour))
	after(t, s, []string{"up", "ctrl+s", "ctrl+x", "y"}, func(t *testing.T, d *wizard.Driver) {
		assert.Regexp(t, `(?s)Removed bakery.*No connection is the default now`, d.Screen())
	})
}

func TestTheFocusNeverFallsOnTheDemo(t *testing.T) {
	tests := map[string]struct {
		keys []string
		want string
	}{
		"no match":            {keys: []string{"up", "z", "enter"}, want: `› Saved connections +0 of 1 match`},
		"and then one":        {keys: []string{"up", "z", "backspace"}, want: `› bakery`},
		"and then no search":  {keys: []string{"up", "z", "esc"}, want: `› bakery`},
		"the last is removed": {keys: []string{"up", "ctrl+x", "y"}, want: `› App ID`},
		"after a search":      {keys: []string{"up", "b", "ctrl+x", "y"}, want: `› App ID`},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			s := setupWithStore(t)
			wizard.WriteProfile(s.Store, "bakery", wizard.NewProfile("Sample Bakery", time.Hour))
			after(t, s, test.keys, func(t *testing.T, d *wizard.Driver) {
				assert.Regexp(t, test.want, d.Screen())
				d.Press("enter")
				assert.False(t, d.Stop().WantsDemo)
			})
		})
	}
}

func TestClearingASearchKeepsTheFocusOnItsConnection(t *testing.T) {
	after(t, setupWithSaved(t), []string{"up", "hotel", "esc"}, func(t *testing.T, d *wizard.Driver) {
		assert.Contains(t, d.Screen(), "› hotel")
	})
}
