package connection

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
)

func TestFailuresDeleteNothing(t *testing.T) {
	w := newWorld(t)
	w.signIn(cafe)
	before := w.file()
	w.server.Reply(planday.TokenPath, 503, "")
	assert.Equal(t, diagnose.ExitFailed, diagnose.Explain(w.refresh()).Exit)
	r, err := w.open().Revoke(t.Context())
	assert.Equal(t, diagnose.ExitFailed, diagnose.Explain(err).Exit)
	assert.Contains(t, r.Server, "unconfirmed")

	w.server.Reply(planday.RevokePath, 503, "")
	r, err = w.open().Revoke(t.Context())
	assert.Equal(t, diagnose.ExitFailed, diagnose.Explain(err).Exit)
	assert.Equal(t, "not revoked", r.Server)
	assert.Equal(t, before, w.file())

	w.server.Intercept(planday.TokenPath, nil) // The first revocation did go through.
	d := diagnose.Explain(w.refresh())
	assert.Equal(t, diagnose.ExitNotConnected, d.Exit)
	assert.Equal(t, "sign in again with `planday-connect login --profile work`", d.Next)
	assert.True(t, w.open().Rejected)
	assert.Len(t, w.keyring.Secrets, 1)
}

func TestRevokeBelievesOnlyAFailedRefresh(t *testing.T) {
	w := newWorld(t, sandbox.Rotation)
	w.signIn(cafe)
	w.server.Reply(planday.RevokePath, 200, "")
	r, err := w.open().Revoke(t.Context())
	assert.Equal(t, diagnose.StillValid, diagnose.Explain(err).Kind)
	assert.False(t, r.Revoked || r.Proven || r.Removed)
	require.NoError(t, w.refresh(), "the token from the proof was kept")

	w.server.Intercept(planday.RevokePath, nil)
	r, err = w.open().Revoke(t.Context())
	require.NoError(t, err)
	assert.True(t, r.Revoked && r.Proven && r.Removed)
	assert.NoFileExists(t, w.Store.Path("work"))
	assert.Empty(t, w.keyring.Secrets)
}

func TestRevokeProvesNothingOfATokenThatACopyHasRotated(t *testing.T) {
	w := newWorld(t, sandbox.Rotation)
	theCopy := w.FromEnvironment(w.settings, w.signIn(cafe).RefreshToken)
	require.NoError(t, theCopy.Refresh(t.Context()))

	r, err := w.open().Revoke(t.Context())
	require.NoError(t, err)
	assert.False(t, r.Proven)
	assert.True(t, r.Revoked && r.Removed)
	assert.Contains(t, r.Server, "Revoke under "+planday.AccessPage)
	assert.Equal(t, 1, w.server.Count(planday.RevokePath), "a refused token may work again, so it is revoked")
	require.NoError(t, theCopy.Refresh(t.Context()))
}

func TestAProfileNamesItsKeyringEntryUntilThatIsDeleted(t *testing.T) {
	w := newWorld(t)
	c := w.signIn(cafe)
	w.keyring.Before = locked
	require.NoError(t, w.Remove(t.Context(), "work"))
	assert.Contains(t, w.warnings[0], c.KeyringAccount)
	assert.Contains(t, w.warnings[0], "profiles remove work")
	assert.Contains(t, w.file(), c.KeyringAccount)
	assert.NotContains(t, w.file(), c.AccessToken)
	_, err := w.Open(t.Context(), "work")
	assert.Equal(t, diagnose.ExitNotConnected, diagnose.Explain(err).Exit)

	w.keyring.Before = nil
	require.NoError(t, w.Remove(t.Context(), "work"))
	assert.Empty(t, w.keyring.Secrets)
	assert.NoFileExists(t, w.Store.Path("work"))
}

func TestRemovingADamagedProfileSaysWhatIsLeft(t *testing.T) {
	w := newWorld(t)
	c := w.signIn(cafe)
	require.NoError(t, os.WriteFile(w.Store.Path("work"), []byte("x"+w.file()), 0o600))

	require.NoError(t, w.Remove(t.Context(), "work"))
	assert.True(t, diagnose.Is(w.Remove(t.Context(), "work"), diagnose.NotConnected))
	require.Len(t, w.warnings, 2, "also once it has been set aside")
	for _, warning := range w.warnings {
		assert.Contains(t, warning, w.Store.Path("work")+".damaged-")
		assert.Contains(t, warning, c.KeyringAccount)
	}
}

func TestRemovingALinkedProfileSaysWhatIsLeft(t *testing.T) {
	w := newWorld(t)
	w.settings.Store = profile.StoreFile
	w.signIn(cafe)
	if err := os.Symlink("work.json", w.Store.Path("alias")); err != nil {
		t.Skip("this system makes no links:", err)
	}
	require.NoError(t, w.Remove(t.Context(), "alias"))
	assert.Contains(t, w.warnings[0], "work.json, which was not deleted")
	require.NoError(t, w.refresh())
}
