package connection

import (
	"context"
	"encoding/base64"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/store"
	"planday-connect/internal/token"
)

func TestWhatARefreshLeavesOutIsKept(t *testing.T) {
	w := newWorld(t)
	first := w.signIn(cafe)
	w.server.Edit(planday.TokenPath, without("refresh_token", "id_token"))
	for range 2 {
		require.NoError(t, w.refresh())
	}
	assert.Equal(t, first.IDToken, w.open().IDToken)
	assert.True(t, w.open().OldIDToken)
}

func TestOnlyATokenReplacesAToken(t *testing.T) {
	replies := map[string]struct {
		status int
		body   string
	}{
		"not a string": {200, `{"access_token":"abc","refresh_token":false}`},
		"blank":        {200, `{"access_token":"abc","refresh_token":" "}`},
		"in a refusal": {200, `{"error":"invalid_request","refresh_token":"[removed]"}`},
		"in an outage": {503, `{"refresh_token":"[removed]"}`},
	}
	for name, reply := range replies {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			first := w.signIn(cafe)
			w.server.Reply(planday.TokenPath, reply.status, reply.body)
			_ = w.refresh()
			assert.Equal(t, first.RefreshToken, w.keyring.Secrets[first.KeyringAccount])
		})
	}
}

func TestARotatedTokenSurvivesABadReply(t *testing.T) {
	spoilers := map[string]func(string) string{
		"a forged id_token": forgeIDToken,
		"no access token":   without("access_token"),
	}
	for name, spoil := range spoilers {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, sandbox.Rotation)
			first := w.signIn(cafe)
			w.server.Edit(planday.TokenPath, spoil)
			require.Error(t, w.refresh())
			assert.Equal(t, first.AccessToken, w.open().AccessToken)
			w.server.Intercept(planday.TokenPath, nil)
			require.NoError(t, w.refresh())
		})
	}
}

func TestARefreshForAnotherUserFailsAndKeepsTheRotatedToken(t *testing.T) {
	w := newWorld(t, sandbox.Rotation)
	first := w.signIn(cafe)
	encode := base64.RawURLEncoding.EncodeToString
	someoneElses := encode([]byte(`{"alg":"RS256"}`)) + "." + encode([]byte(`{"sub":"someone else"}`)) + ".c2ln"
	edited := strings.Replace(w.file(), first.IDToken, someoneElses, 1)
	require.NoError(t, os.WriteFile(w.Store.Path("work"), []byte(edited), 0o600))

	for range 2 { // A spent token would be refused instead.
		err := w.refresh()
		assert.Equal(t, diagnose.ExitSecurity, diagnose.Explain(err).Exit)
		assert.ErrorContains(t, err, "the subject check failed")
	}
	assert.Equal(t, first.AccessToken, w.open().AccessToken)
}

func TestAnotherPortalsTokenInAProfileIsNotUsed(t *testing.T) {
	w := newWorld(t)
	w.settings.Store = profile.StoreFile
	ours := w.signIn(cafe)
	w.settings.Profile = "hotel"
	theirs := w.signIn(hotel)
	edited := strings.Replace(w.file(), ours.RefreshToken, theirs.RefreshToken, 1)
	require.NoError(t, os.WriteFile(w.Store.Path("work"), []byte(edited), 0o600))

	assert.ErrorContains(t, w.refresh(), "is for portal 1001, but its refresh token is for portal 1002")
	assert.Equal(t, ours.AccessToken, w.open().AccessToken)
}

func TestCtrlCSaysWhenAReplyNeverCame(t *testing.T) {
	t.Parallel() // It mostly waits.
	w := newWorld(t, sandbox.Rotation)
	w.signIn(cafe)
	hangOnceCancelled := func() context.Context {
		ctx, cancel := context.WithCancel(t.Context())
		w.server.Intercept(planday.TokenPath, func(_ http.ResponseWriter, r *http.Request, _ http.Handler) {
			cancel()
			_ = r.ParseForm()
			<-r.Context().Done()
		})
		return ctx
	}
	d := diagnose.Explain(w.open().Refresh(hangOnceCancelled()))
	assert.Equal(t, diagnose.ExitCancelled, d.Exit)
	assert.Contains(t, d.Next, "a refresh was under way")

	_, err := w.trySignIn(hangOnceCancelled(), cafe)
	d = diagnose.Explain(err)
	assert.Equal(t, diagnose.ExitCancelled, d.Exit)
	assert.Contains(t, d.Next, "the code was sent")
}

func TestA401NamesTheProfileToSignInAgain(t *testing.T) {
	w := newWorld(t)
	w.signIn(cafe)
	w.server.Reply("/any", 401, "")
	_, err := w.open().API().Call(t.Context(), "GET", "any", nil)
	assert.Contains(t, diagnose.Explain(err).Next, "login --profile work")
}

func TestAnIDTokenWithoutSubDoesNotMakeRoomForAnotherUser(t *testing.T) {
	w := newWorld(t)
	w.signIn(cafe)
	c := w.open()
	want := c.client().Subject
	require.NotEmpty(t, want)

	require.NoError(t, c.withLock(t.Context(), func(lock *store.Lock) error {
		c.applyTokens(c.client(), &flow.Result{Tokens: token.Set{Access: "a", ID: "opaque"}})
		return lock.Write(c.Profile)
	}))
	assert.Equal(t, want, w.open().client().Subject)
}

func TestARefusalNeverOverwritesTheTokenThatReplacedIt(t *testing.T) {
	w := newWorld(t)
	w.settings.Store = profile.StoreFile
	spent := w.signIn(cafe).RefreshToken
	theOthersWrite := strings.Replace(w.file(), spent, "rotated-elsewhere", 1)
	w.server.Intercept(planday.TokenPath, func(out http.ResponseWriter, _ *http.Request, _ http.Handler) {
		assert.NoError(t, os.WriteFile(w.Store.Path("work"), []byte(theOthersWrite), 0o600))
		http.Error(out, `{"error":"invalid_grant"}`, http.StatusBadRequest)
	})
	require.Error(t, w.refresh())
	assert.Equal(t, theOthersWrite, w.file())
}
