package connection

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/token"
)

func TestOnlyTheRefreshTokenGoesToTheKeyring(t *testing.T) {
	w := newWorld(t)
	w.signIn(cafe)
	c := w.signIn(cafe)
	onlyTheNewEntry := map[string]string{c.KeyringAccount: c.RefreshToken}
	assert.Equal(t, onlyTheNewEntry, w.keyring.Secrets)
	assert.NotContains(t, w.file(), c.RefreshToken)
	assert.NotContains(t, w.file(), "leftover")
	assert.Contains(t, c.Storage(), "keyring")
	assert.Empty(t, w.Store.RescueFiles())
}

func TestAKeyringThatFailsOrHangsFallsBackToAFile(t *testing.T) {
	t.Parallel() // It mostly waits.
	hung := func() error {
		<-t.Context().Done()
		return locked()
	}
	for _, before := range []func() error{locked, hung} {
		w := newWorld(t)
		w.keyring.Before = before
		c := w.signIn(cafe)
		assert.Contains(t, w.file(), c.RefreshToken)
		assert.Equal(t, SavedInFile, c.notices[0].Kind)
	}
}

func TestAMachineWithNoKeyringHasNothingLeftToDelete(t *testing.T) {
	w := newWorld(t)
	w.keyring.Before = locked
	w.signIn(cafe)
	require.NoError(t, w.Remove(t.Context(), "work"))
	assert.NoFileExists(t, w.Store.Path("work"))
	assert.Empty(t, w.warnings)
}

func TestARequiredKeyringIsTriedBeforeConsent(t *testing.T) {
	w := newWorld(t)
	w.keyring.Before = locked
	w.settings.Store = profile.StoreKeyring
	_, err := w.trySignIn(t.Context(), cafe)
	assert.Equal(t, diagnose.KeyringLocked, diagnose.Explain(err).Kind)
	assert.Zero(t, w.server.Count(planday.AuthorizePath))
}

func TestAnotherPortalOrAppNeverReplacesAConnection(t *testing.T) {
	w := newWorld(t)
	w.signIn(cafe)
	before := w.file()
	for range 2 {
		c := w.signIn(hotel)
		assert.Equal(t, "sample-hotel", c.Name)
		assert.Equal(t, "work", c.Taken)
	}
	w.settings.ClientID = "00000000-0000-4000-8000-000000000002"
	assert.Equal(t, "sample-hotel-2", w.signIn(hotel).Name)

	w.settings.ClientID = sandbox.AppID
	w.server.Edit(planday.TokenPath, without("refresh_token"))
	assert.Equal(t, "sample-cafe", w.signIn(cafe).Name, "an hour's access does not replace a lasting one")
	w.server.Reply(planday.PortalPath, 503, "")
	assert.Equal(t, "portal", w.signIn(cafe).Name, "an unnamed portal could be any")
	assert.Equal(t, before, w.file())

	w.settings.Replace = true
	assert.Equal(t, "work", w.signIn(hotel).Name)
}

func TestARefusedTokenIsOnlyReplacedByItsOwnPortals(t *testing.T) {
	w := newWorld(t)
	w.signIn(cafe)
	w.server.Reply(planday.TokenPath, 400, `{"error":"invalid_grant"}`)
	require.Error(t, w.refresh())
	w.server.Intercept(planday.TokenPath, nil)
	before := w.file()

	w.server.Reply(planday.PortalPath, 503, "")
	assert.Equal(t, "portal", w.signIn(hotel).Name)
	assert.Equal(t, before, w.file())

	w.server.Intercept(planday.PortalPath, nil)
	assert.Equal(t, "work", w.signIn(cafe).Name)
}

func TestATokenThatCannotBeSavedIsRescued(t *testing.T) {
	w := newWorld(t, sandbox.Rotation)
	unblock := w.blockWrites()
	c, err := w.trySignIn(t.Context(), cafe)
	require.ErrorContains(t, err, "could not be saved")
	advice := diagnose.Explain(err).Next
	assert.Contains(t, advice, c.Rescued)
	assert.Contains(t, advice, "--profile work --client-id "+sandbox.AppID+" --issuer "+w.server.URL)
	assert.NotContains(t, advice, c.RefreshToken)
	assert.Equal(t, w.Store.RescueDirs[0], filepath.Dir(c.Rescued))

	named := c.Rescued
	require.NoError(t, c.Refresh(t.Context()))
	assert.Equal(t, c.RefreshToken+"\n", readFile(t, named), "the file that was named has the live token")
	assert.Equal(t, []string{named}, w.Store.RescueFiles())
	assert.ErrorContains(t, c.SaveErr, "cannot be read or written")

	unblock()
	require.NoError(t, c.Save(t.Context(), w.settings))
	require.NoError(t, w.refresh())
	assert.Empty(t, w.Store.RescueFiles())
}

func TestANewTokenThatGetsNoProfileIsRescued(t *testing.T) {
	spoilers := map[string]func(string) string{
		"a forged id_token": forgeIDToken,
		"no access token":   without("access_token"),
	}
	for name, spoil := range spoilers {
		t.Run("sign-in with "+name, func(t *testing.T) {
			w := newWorld(t)
			w.server.Edit(planday.TokenPath, spoil)
			_, err := w.trySignIn(t.Context(), cafe)
			w.requireWorks(diagnose.From(err).Rescue.Path)
			assert.NoFileExists(t, w.Store.Path("work"))
		})
		t.Run("import with "+name, func(t *testing.T) {
			w := newWorld(t, sandbox.Rotation)
			issued := w.signIn(cafe).RefreshToken
			w.settings.Profile = "imported"
			w.server.Edit(planday.TokenPath, spoil)
			c, err := w.Import(t.Context(), w.settings, issued)
			if c != nil {
				assert.Zero(t, c.Checks.Get("rotation"), "its advice is about a profile, and there is none")
			}
			path := diagnose.From(err).Rescue.Path
			assert.Contains(t, diagnose.Explain(err).Next, path)
			w.requireWorks(path)
			assert.NoFileExists(t, w.Store.Path("imported"))
		})
	}
}

func TestAFailedImportOfAnUnchangedTokenWritesNothing(t *testing.T) {
	w := newWorld(t)
	issued := w.signIn(cafe).RefreshToken
	w.server.Edit(planday.TokenPath, forgeIDToken)
	_, err := w.Import(t.Context(), w.settings, issued)
	assert.Equal(t, diagnose.ExitSecurity, diagnose.Explain(err).Exit)
	assert.Empty(t, w.Store.RescueFiles())
}

func TestANewTokenIsOnDiskBeforeItsReplyIsLogged(t *testing.T) {
	w := newWorld(t, sandbox.Rotation)
	w.settings.Store = profile.StoreFile
	replies := 0
	w.Web.Trace.OnEntry = func(entry httpclient.Entry) {
		fields, _ := token.ParseReply(string(entry.Reply.Body))
		if !fields.Has("refresh_token") {
			return
		}
		replies++
		path := w.Store.Path("work")
		if rescued := w.Store.RescueFiles(); len(rescued) > 0 { // A sign-in's token has no profile yet.
			path = rescued[0]
		}
		assert.Contains(t, readFile(t, path), fields.Get("refresh_token").Text())
	}
	w.signIn(cafe)
	require.NoError(t, w.refresh())
	assert.Equal(t, 2, replies)
}

func TestImportingTheSavedTokenAgainReplacesNothing(t *testing.T) {
	for _, mode := range []profile.StoreMode{profile.StoreFile, profile.StoreKeyring} {
		w := newWorld(t)
		w.settings.Store = mode
		earlier := w.signIn(cafe).RefreshToken
		saved := w.signIn(cafe).RefreshToken

		c, err := w.Import(t.Context(), w.settings, saved)
		require.NoError(t, err)
		assert.Empty(t, c.notices)

		c, err = w.Import(t.Context(), w.settings, earlier)
		require.NoError(t, err)
		require.Len(t, c.notices, 1)
		assert.Equal(t, ReplacedConnection, c.notices[0].Kind)
	}
}
