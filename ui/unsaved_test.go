package ui_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/machine"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/store"
	"planday-connect/internal/testkit/wizard"
)

const unsavedQuestion = "This connection is not saved. Leave it anyway? (y/n)"

// makeUnwritable puts a file where every folder of the store should be, which stops root too.
func makeUnwritable(t *testing.T, s *store.Store) {
	require.NoError(t, os.RemoveAll(s.Dir))
	require.NoError(t, os.WriteFile(s.Dir, nil, 0o600))
	s.RescueDirs = []string{s.Dir}
}

// onUnsaved runs test on the Result of a sign-in that could be written nowhere.
func onUnsaved(t *testing.T, test func(t *testing.T, d *wizard.Driver)) {
	s := setupWithStore(t)
	makeUnwritable(t, s.Store)
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Visit(approve(t, d))
		test(t, d)
	})
}

func TestEveryWayOutOfAnUnsavedConnectionAsks(t *testing.T) {
	t.Parallel()
	ways := map[string][]string{
		"q":                     {"q"},
		"esc":                   {"esc"},
		"ctrl+c":                {"ctrl+c"},
		"q on the problem":      {"s", "q"},
		"ctrl+c on the problem": {"s", "ctrl+c"},
		"ctrl+c while typing":   {"7", "/", "ctrl+c"},
		"ctrl+c in the help":    {"?", "ctrl+c"},
	}
	for name, keys := range ways {
		onUnsaved(t, func(t *testing.T, d *wizard.Driver) {
			d.Press(keys...)
			assert.Contains(t, d.Screen(), unsavedQuestion, name)
			state := d.State()

			d.Press("n")
			assert.False(t, d.Quit, name)
			assert.Equal(t, state, d.State(), name)

			d.Press(keys[len(keys)-1], "y")
			assert.True(t, d.Quit || d.State() == machine.App, name)
		})
	}
}

func TestATooSmallWindowAsksToo(t *testing.T) {
	t.Parallel()
	onUnsaved(t, func(t *testing.T, d *wizard.Driver) {
		d.Resize(60, 10)
		d.Press("q")
		assert.Contains(t, d.Screen(), unsavedQuestion)
		d.Press("y")
		assert.True(t, d.Quit)
	})
}

func TestASecondCtrlCAlwaysQuits(t *testing.T) {
	t.Parallel()
	onUnsaved(t, func(t *testing.T, d *wizard.Driver) {
		d.Press("ctrl+c", "ctrl+c")
		assert.True(t, d.Quit)
	})
}

func TestARotatedTokenThatCouldBeWrittenNowhereIsNotLeftLightly(t *testing.T) {
	t.Parallel()
	s := setupWithStore(t)
	s.Sandbox.Faults = []sandbox.Fault{sandbox.Rotation}
	s.Settings.Store = "file"
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Visit(approve(t, d))
		d.Hold(planday.TokenPath)
		d.Press("r")

		makeUnwritable(t, s.Store)
		d.ReleaseAll()
		d.Wait(0)

		d.Press("esc", "q")
		assert.Contains(t, d.Screen(), unsavedQuestion)
		assert.Error(t, d.Stop().Err)
	})
}

func TestTheOutcomeHasWhatWasEntered(t *testing.T) {
	t.Parallel()
	s := setup()
	s.Settings.ClientID = ""
	onStart(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Paste(sandbox.AppID)
		d.Press("enter", "+", "shift:read", "enter", "enter")
		declined, err := d.Consent(d.URL(), sandbox.Decline)
		require.NoError(t, err)
		d.Visit(declined)

		entered := d.Stop().Entered
		assert.Equal(t, sandbox.AppID, entered.ClientID)
		assert.Contains(t, entered.Scopes, "shift:read")
	})
}
