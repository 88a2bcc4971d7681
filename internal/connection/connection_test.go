package connection

import (
	"context"
	"crypto/rand"
	"errors"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/store"
	"planday-connect/internal/testkit"
)

func locked() error { return errors.New("locked") }

type world struct {
	*Manager
	t        *testing.T
	server   *testkit.Sandbox
	clock    *testkit.Clock
	keyring  *testkit.Keyring
	settings config.Settings
	notices  []string
}

func newWorld(t *testing.T, faults ...sandbox.Fault) *world {
	w := &world{t: t, clock: &testkit.Clock{}, keyring: &testkit.Keyring{}}
	w.server = testkit.NewSandbox(t, sandbox.Options{AutoApprove: true, Faults: faults, Now: w.clock.Now})
	w.Manager = &Manager{
		Web: httpclient.New(nil), Rand: rand.Reader, Listen: net.Listen, Store: &store.Store{Dir: t.TempDir(), Keyring: w.keyring},
		Notify: func(notice string) { w.notices = append(w.notices, notice) },
	}
	w.Web.Now = w.clock.Now
	w.settings = config.Settings{
		ClientID: sandbox.AppID, Issuer: w.server.URL, Profile: "work", Store: profile.StoreAuto, PasteOnly: true, Timeout: time.Minute,
	}.WithProfile(profile.Profile{})
	return w
}

func (w *world) trySignIn(portal string) (*Connection, error) {
	signIn, err := w.Begin(w.t.Context(), w.settings)
	if err != nil {
		return nil, err
	}
	defer signIn.Close()
	callback, err := sandbox.Visitor{}.Consent(w.t.Context(), signIn.URL+"&portal="+portal, sandbox.Approve)
	require.NoError(w.t, err)
	require.NoError(w.t, signIn.Paste(callback))
	return signIn.Finish(w.t.Context(), func(flow.Event) {})
}

func (w *world) signIn(portal string) *Connection {
	c, err := w.trySignIn(portal)
	require.NoError(w.t, err)
	return c
}

func (w *world) open() *Connection {
	c, err := w.Open(w.t.Context(), "work")
	require.NoError(w.t, err)
	return c
}

func (w *world) file() string {
	doc, err := os.ReadFile(w.Store.Path("work"))
	require.NoError(w.t, err)
	return string(doc)
}

func without(fields ...string) func(string) string {
	return func(body string) string {
		return regexp.MustCompile(`"(`+strings.Join(fields, "|")+`)":"[^"]*",`).ReplaceAllString(body, "")
	}
}

func TestOnlyTheRefreshTokenGoesToTheKeyring(t *testing.T) {
	w := newWorld(t)
	w.signIn("1001")
	c := w.signIn("1001")
	assert.Equal(t, map[string]string{c.KeyringAccount: c.RefreshToken}, w.keyring.Secrets, "the replaced entry is gone")
	assert.NotContains(t, w.file(), c.RefreshToken)
	assert.Contains(t, c.Storage(), "keyring")
}

func TestAKeyringThatFailsOrHangsFallsBackToAFile(t *testing.T) {
	for _, before := range []func() error{locked, func() error { <-t.Context().Done(); return locked() }} {
		w := newWorld(t)
		w.keyring.Before = before
		c := w.signIn("1001")
		assert.Contains(t, w.file(), c.RefreshToken)
		assert.Contains(t, c.Notes[0], "so the refresh token is in a file")
	}
}

func TestARequiredKeyringIsTriedBeforeConsent(t *testing.T) {
	w := newWorld(t)
	w.keyring.Before, w.settings.Store = locked, profile.StoreKeyring
	_, err := w.trySignIn("1001")
	assert.Equal(t, diagnose.KeyringLocked, diagnose.Explain(err).Kind)
	assert.Zero(t, w.server.Count(planday.AuthorizePath))
}

func TestTokenIsCachedUntilShortlyBeforeExpiry(t *testing.T) {
	w := newWorld(t)
	first := w.signIn("1001").AccessToken
	w.keyring.Before = locked
	w.clock.Advance(58 * time.Minute)
	got, err := w.open().Token(t.Context(), "")
	require.NoError(t, err)
	assert.Equal(t, first, got)
	assert.Equal(t, 1, w.server.Count(planday.TokenPath))

	w.clock.Advance(90 * time.Second)
	_, err = w.open().Token(t.Context(), "")
	assert.Equal(t, diagnose.KeyringLocked, diagnose.Explain(err).Kind)
	assert.Equal(t, diagnose.ExitFailed, diagnose.Explain(err).Exit, "a locked keyring is not 'not connected'")

	w.keyring.Before = nil
	got, err = w.open().Token(t.Context(), "")
	require.NoError(t, err)
	assert.NotEqual(t, first, got)
	assert.Equal(t, got, w.open().AccessToken)
	assert.Equal(t, 1, w.server.Count(planday.DiscoveryPath)*w.server.Count(planday.KeysPath), "a refresh is one request")
}

func TestAnotherPortalOrAppNeverReplacesAConnection(t *testing.T) {
	w := newWorld(t)
	w.signIn("1001")
	before := w.file()
	for range 2 {
		c := w.signIn("1002")
		assert.Equal(t, "sample-hotel", c.Name)
		assert.Equal(t, "work", c.Taken)
	}
	w.settings.ClientID = "00000000-0000-4000-8000-000000000002"
	assert.Equal(t, "sample-hotel-2", w.signIn("1002").Name)

	w.settings.ClientID = sandbox.AppID
	w.server.Edit(planday.TokenPath, without("refresh_token"))
	assert.Equal(t, "sample-cafe", w.signIn("1001").Name, "an hour's access does not replace a lasting one")
	w.server.Reply(planday.PortalPath, 503, "")
	assert.Equal(t, "portal", w.signIn("1001").Name, "an unnamed portal could be any")
	assert.Equal(t, before, w.file())

	w.settings.Replace = true
	assert.Equal(t, "work", w.signIn("1002").Name)
}

func TestATokenThatCannotBeSavedIsRescued(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	w := newWorld(t)
	require.NoError(t, os.WriteFile(filepath.Join(w.Store.Dir, "profiles"), nil, 0o600))
	c, err := w.trySignIn("1001")
	require.ErrorContains(t, err, "could not be saved")
	assert.Contains(t, diagnose.Explain(err).Next, c.Rescued)
	assert.Contains(t, diagnose.Explain(err).Next, "--profile work --client-id "+sandbox.AppID+" --issuer "+w.server.URL)
	assert.NotContains(t, diagnose.Explain(err).Next, c.RefreshToken)
	rescued, _ := os.ReadFile(c.Rescued)
	assert.Equal(t, c.RefreshToken+"\n", string(rescued))

	require.NoError(t, os.Remove(filepath.Join(w.Store.Dir, "profiles")))
	require.NoError(t, c.Save(t.Context(), w.settings))
	require.NoError(t, w.open().Refresh(t.Context()))
}

func TestWhatARefreshLeavesOutIsKept(t *testing.T) {
	w := newWorld(t)
	first := w.signIn("1001")
	w.server.Edit(planday.TokenPath, without("refresh_token", "id_token"))
	for range 2 {
		require.NoError(t, w.open().Refresh(t.Context()))
	}
	assert.Equal(t, first.IDToken, w.open().IDToken)
	assert.True(t, w.open().OldIDToken)
}

func TestARotatedTokenSurvivesWhateverElseFails(t *testing.T) {
	for name, spoil := range map[string]func(*world){
		"a forged id_token": func(w *world) {
			w.server.Edit(planday.TokenPath, func(body string) string { return strings.Replace(body, `"id_token":"`, `"id_token":"x`, 1) })
		},
		"no access token": func(w *world) { w.server.Edit(planday.TokenPath, without("access_token")) },
		"the keyring locks meanwhile": func(w *world) {
			w.keyring.Before = func() error { w.keyring.Before = locked; return nil }
		},
	} {
		w := newWorld(t, sandbox.Rotation)
		first := w.signIn("1001")
		spoil(w)
		if err := w.open().Refresh(t.Context()); err != nil {
			assert.Equal(t, first.AccessToken, w.open().AccessToken, name)
		}
		w.server.Intercept(planday.TokenPath, nil)
		require.NoError(t, w.open().Refresh(t.Context()), name)
	}
}

func TestCtrlCDuringARefreshKeepsTheRotatedTokenOrSaysItCouldNot(t *testing.T) {
	w := newWorld(t, sandbox.Rotation)
	w.signIn("1001")
	interrupted := func(answer func(http.ResponseWriter, *http.Request, http.Handler)) error {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		defer w.server.Intercept(planday.TokenPath, nil)
		w.server.Intercept(planday.TokenPath, func(out http.ResponseWriter, r *http.Request, inner http.Handler) { cancel(); answer(out, r, inner) })
		return w.open().Refresh(ctx)
	}
	require.NoError(t, interrupted(func(out http.ResponseWriter, r *http.Request, inner http.Handler) { inner.ServeHTTP(out, r) }))
	require.NoError(t, w.open().Refresh(t.Context()))

	d := diagnose.Explain(interrupted(func(_ http.ResponseWriter, r *http.Request, _ http.Handler) { _ = r.ParseForm(); <-r.Context().Done() }))
	assert.Equal(t, diagnose.ExitCancelled, d.Exit)
	assert.Contains(t, d.Next, "a refresh was under way")
}

func TestA401NamesTheProfileToSignInAgain(t *testing.T) {
	w := newWorld(t)
	w.signIn("1001")
	w.server.Reply("/any", 401, "")
	_, err := w.open().API().Call(t.Context(), "GET", "any", nil)
	assert.Contains(t, diagnose.Explain(err).Next, "login --profile work")
}

func TestFailuresDeleteNothing(t *testing.T) {
	w := newWorld(t)
	w.signIn("1001")
	before := w.file()
	w.server.Reply(planday.TokenPath, 503, "")
	assert.Equal(t, diagnose.ExitFailed, diagnose.Explain(w.open().Refresh(t.Context())).Exit)
	r, err := w.open().Revoke(t.Context())
	assert.Equal(t, diagnose.ExitFailed, diagnose.Explain(err).Exit)
	assert.Contains(t, r.Server, "unconfirmed")
	w.server.Reply(planday.RevokePath, 503, "")
	r, err = w.open().Revoke(t.Context())
	assert.Equal(t, diagnose.ExitFailed, diagnose.Explain(err).Exit)
	assert.Equal(t, "not revoked", r.Server)
	assert.Equal(t, before, w.file())

	w.server.Intercept(planday.TokenPath, nil) // The first revocation did go through.
	d := diagnose.Explain(w.open().Refresh(t.Context()))
	assert.Equal(t, diagnose.ExitNotConnected, d.Exit)
	assert.Equal(t, "sign in again with `planday-connect login --profile work`", d.Next)
	assert.True(t, w.open().Rejected)
	assert.Len(t, w.keyring.Secrets, 1)
}

func TestRevokeBelievesOnlyAFailedRefresh(t *testing.T) {
	w := newWorld(t, sandbox.Rotation)
	w.signIn("1001")
	w.server.Reply(planday.RevokePath, 200, "")
	r, err := w.open().Revoke(t.Context())
	assert.Equal(t, diagnose.StillValid, diagnose.Explain(err).Kind)
	assert.False(t, r.Revoked || r.Removed)
	require.NoError(t, w.open().Refresh(t.Context()), "the token from the proof was kept")

	w.server.Intercept(planday.RevokePath, nil)
	r, err = w.open().Revoke(t.Context())
	require.NoError(t, err)
	assert.True(t, r.Revoked && r.Removed)
	assert.NoFileExists(t, w.Store.Path("work"))
	assert.Empty(t, w.keyring.Secrets)
}
