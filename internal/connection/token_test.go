package connection

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
)

func TestTokenIsCachedUntilShortlyBeforeExpiry(t *testing.T) {
	w := newWorld(t)
	first := w.signIn(cafe).AccessToken
	w.keyring.Before = locked
	w.clock.Advance(58 * time.Minute)
	got, err := w.token()
	require.NoError(t, err)
	assert.Equal(t, first, got)
	assert.Equal(t, 1, w.server.Count(planday.TokenPath))
	assert.Empty(t, w.warnings)

	w.clock.Advance(90 * time.Second)
	w.keyring.Before = nil
	got, err = w.token()
	require.NoError(t, err)
	assert.NotEqual(t, first, got)
	assert.Equal(t, got, w.open().AccessToken)
	assert.Equal(t, 1, w.server.Count(planday.DiscoveryPath), "a refresh is one request")
	assert.Equal(t, 1, w.server.Count(planday.KeysPath), "a refresh is one request")
}

func TestATokenIsRefreshedOnceTheClockHasBeenSetBack(t *testing.T) {
	w := newWorld(t)
	first := w.signIn(cafe).AccessToken
	w.clock.Advance(-time.Minute)
	assert.True(t, w.open().Fresh(), "a small correction costs no refresh")

	w.clock.Advance(-2 * time.Hour)
	got, err := w.token()
	require.NoError(t, err)
	assert.NotEqual(t, first, got)
	assert.True(t, w.open().Fresh())
}

func TestALiveTokenIsGivenOutWhileNoNewOneCanBeHad(t *testing.T) {
	outages := map[string]func(*world){
		"503":              func(w *world) { w.server.Reply(planday.TokenPath, 503, "") },
		"429":              func(w *world) { w.server.Reply(planday.TokenPath, 429, "") },
		"a proxy's page":   func(w *world) { w.server.Reply(planday.TokenPath, 403, "<html>") },
		"a locked keyring": func(w *world) { w.keyring.Before = locked },
	}
	for name, begin := range outages {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			first := w.signIn(cafe).AccessToken
			begin(w)
			w.clock.Advance(time.Hour - 50*time.Second)
			c := w.open()
			for range 2 {
				got, err := c.Token(t.Context(), "")
				require.NoError(t, err)
				assert.Equal(t, first, got)
			}
			require.Len(t, w.warnings, 1, "one try is enough")
			assert.Contains(t, w.warnings[0], "has 50 s left")

			_, err := c.Token(t.Context(), first)
			require.Error(t, err, "a token that the API has rejected is no use")
			w.clock.Advance(50 * time.Second)
			_, err = w.token()
			assert.Equal(t, diagnose.ExitFailed, diagnose.Explain(err).Exit)
		})
	}
}

func TestARefusalIsNotPassedOverForALiveToken(t *testing.T) {
	w := newWorld(t)
	w.signIn(cafe)
	w.server.Reply(planday.TokenPath, 400, `{"error":"invalid_grant"}`)
	w.clock.Advance(time.Hour - 50*time.Second)
	_, err := w.token()
	assert.Equal(t, diagnose.ExitNotConnected, diagnose.Explain(err).Exit)
}

func TestTheMarginShrinksWithTheLifetime(t *testing.T) {
	w := newWorld(t)
	w.server.Edit(planday.TokenPath, replacing(`"expires_in":3600`, `"expires_in":45`))
	w.signIn(cafe)
	w.clock.Advance(20 * time.Second)
	assert.True(t, w.open().Fresh())
	w.clock.Advance(5 * time.Second)
	assert.False(t, w.open().Fresh())
}

func TestAFolderThatTakesNoWritesStillGivesTokens(t *testing.T) {
	w := newWorld(t, sandbox.Rotation)
	w.settings.Store = profile.StoreFile
	w.signIn(cafe)
	unblock := w.blockWrites()
	locks := filepath.Join(w.Store.Dir, "locks")
	require.NoError(t, os.RemoveAll(locks))
	require.NoError(t, os.WriteFile(locks, nil, 0o600))

	c := w.open()
	for range 2 { // The second time, the file's token is spent.
		w.clock.Advance(time.Hour)
		stale := c.AccessToken
		got, err := c.Token(t.Context(), "")
		require.NoError(t, err)
		assert.NotEqual(t, stale, got)
		assert.Contains(t, w.warnings[len(w.warnings)-1], c.Rescued)
		assert.Equal(t, c.RefreshToken+"\n", readFile(t, c.Rescued))
	}

	unblock()
	require.NoError(t, c.Refresh(t.Context()))
	assert.Empty(t, w.Store.RescueFiles())
	require.NoError(t, w.refresh())
}

func TestAConnectionFromTheEnvironmentWritesOnlyARotatedToken(t *testing.T) {
	for _, faults := range [][]sandbox.Fault{nil, {sandbox.Rotation}} {
		w := newWorld(t, faults...)
		issued := w.signIn(cafe).RefreshToken
		w.Store.Dir = filepath.Join(t.TempDir(), "absent")

		c := w.FromEnvironment(w.settings, issued)
		_, err := c.API().Portal(t.Context())
		require.NoError(t, err)
		assert.NoDirExists(t, w.Store.Dir)
		if faults == nil {
			assert.Empty(t, w.Store.RescueFiles())
			assert.Empty(t, w.warnings)
			continue
		}
		assert.Contains(t, w.warnings[0], c.Rescued)
		w.requireWorks(c.Rescued)
	}
}

func TestALiveTokenDoesNotRunOutWhileWaiting(t *testing.T) {
	t.Parallel() // It mostly waits.
	holdUps := map[string]func(*world){
		"a held lock": func(w *world) {
			lock, err := w.Store.Lock(w.t.Context(), "work")
			require.NoError(w.t, err)
			w.t.Cleanup(lock.Unlock)
		},
		"a hung keyring": func(w *world) {
			w.keyring.Before = func() error {
				<-w.t.Context().Done()
				return locked()
			}
		},
	}
	for name, holdUp := range holdUps {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			first := w.signIn(cafe).AccessToken
			w.clock.Advance(time.Hour - time.Second)
			holdUp(w)
			ctx, cancel := context.WithCancel(t.Context())
			defer time.AfterFunc(30*time.Second, cancel).Stop()
			got, err := w.open().Token(ctx, "")
			require.NoError(t, err)
			assert.Equal(t, first, got)
		})
	}
}
