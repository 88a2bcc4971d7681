package connection

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
)

func (w *world) names() []string {
	names, err := w.Store.Names()
	require.NoError(w.t, err)
	return names
}

func TestImportingAProfilesOwnTokenUpdatesItWithoutThePortalAPI(t *testing.T) {
	for _, faults := range [][]sandbox.Fault{nil, {sandbox.Rotation}} {
		for _, mode := range []profile.StoreMode{profile.StoreFile, profile.StoreAuto} {
			t.Run(fmt.Sprint(faults, mode), func(t *testing.T) {
				w := newWorld(t, faults...)
				w.settings.Store = mode
				c := w.signIn(cafe)
				w.settings.Profile = "another"
				w.signIn(hotel)
				w.server.Reply(planday.PortalPath, 403, "")

				for _, named := range []string{"work", "another"} {
					w.settings.Profile = named
					var err error
					c, err = w.Import(t.Context(), w.settings, c.RefreshToken)
					require.NoError(t, err)
					assert.Equal(t, "work", c.Name)
					assert.Empty(t, c.notices)
				}
				assert.Equal(t, "another", c.Taken)
				assert.Equal(t, []string{"another", "work"}, w.names())
				assert.Equal(t, "Sample Cafe", w.open().Portal.String())
				assert.NoError(t, w.refresh())
				assert.Empty(t, w.warnings)
			})
		}
	}
}

func TestACopyUnderANewNameLeavesTheOriginalALiveToken(t *testing.T) {
	w := newWorld(t, sandbox.Rotation)
	issued := w.signIn(cafe).RefreshToken
	w.settings.Profile = "copy"
	c, err := w.Import(t.Context(), w.settings, issued)
	require.NoError(t, err)
	assert.Equal(t, "copy", c.Name)
	require.Len(t, c.notices, 1)
	assert.Equal(t, Notice{Kind: SharedToken, Profile: "work"}, c.notices[0])
	assert.NoError(t, w.refresh())
}

func TestAnImportThatFailsACheckLeavesItsProfileALiveToken(t *testing.T) {
	w := newWorld(t, sandbox.Rotation)
	issued := w.signIn(cafe).RefreshToken
	w.server.Edit(planday.TokenPath, forgeIDToken)
	_, err := w.Import(t.Context(), w.settings, issued)
	require.Error(t, err)
	w.server.Intercept(planday.TokenPath, nil)
	assert.NoError(t, w.refresh())
}

func TestAnImportSaysWhenALockedKeyringMayHoldTheSpentToken(t *testing.T) {
	w := newWorld(t, sandbox.Rotation)
	issued := w.signIn(cafe).RefreshToken
	w.server.Reply(planday.PortalPath, 403, "")
	w.keyring.Before = locked
	c, err := w.Import(t.Context(), w.settings, issued)
	require.NoError(t, err)
	assert.Equal(t, "portal", c.Name)
	require.Len(t, w.warnings, 1)
	assert.Contains(t, w.warnings[0], "profile work may still hold the old one")
}
