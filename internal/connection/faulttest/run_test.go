package faulttest

import (
	"context"
	"crypto/rand"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/ordered"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/store"
	"planday-connect/internal/view"
)

// scenario is one operation in one set-up.
type scenario struct {
	operation operation
	rotates   bool
	mode      profile.StoreMode
}

// operation is something that a user does, in the profile "work".
type operation struct {
	name     string
	existing string // The portal that the profile holds beforehand, if any.
	replaces bool   // That connection gives way to the new one.
	do       func(ctx context.Context, r *run) error
}

// run is one scenario, on a machine and against a server of its own.
type run struct {
	scenario
	t        *testing.T
	injector *injector
	disk     *disk
	keyring  *keyring
	server   *server
	store    *store.Store

	before   map[string]profile.Profile // The saved connections, each with its refresh token.
	imported string                     // A token that the user holds a copy of.
	told     []string                   // All that the user is told.
	err      error
}

// play sets a scenario up and runs it with one fault. A target of -1 is a run without any.
func play(t *testing.T, s scenario, target int, f fault) *run {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	root := t.TempDir()
	rescueDir := filepath.Join(root, "home")
	require.NoError(t, os.Mkdir(rescueDir, 0o700))

	in := &injector{target: target, fault: f, cancel: cancel, rescueDir: rescueDir}
	r := &run{
		scenario: s,
		t:        t,
		injector: in,
		disk:     &disk{injector: in, unsynced: map[string]bool{}},
		keyring:  &keyring{injector: in},
		server:   &server{rotates: s.rotates, honoured: map[string]bool{}},
	}
	r.store = &store.Store{
		Dir:        filepath.Join(root, "state"),
		RescueDirs: []string{rescueDir},
		Keyring:    r.keyring,
		Disk:       r.disk,
	}
	require.NoError(t, r.signIn(ctx, "bystander", "9"))
	if s.operation.existing != "" {
		require.NoError(t, r.signIn(ctx, "work", s.operation.existing))
	}
	r.before = r.savedConnections()

	in.setArmed(true)
	r.err = s.operation.do(ctx, r)
	r.tell(r.err)
	time.Sleep(time.Hour) // A keyring that is late gets its turn.
	synctest.Wait()
	in.setArmed(false)
	if in.dead {
		r.disk.cutPower()
	}
	return r
}

func (r *run) manager() *connection.Manager {
	client := httpclient.New(nil)
	client.Transport = &network{injector: r.injector, server: r.server}
	ignore := func(connection.Notice) {}
	return &connection.Manager{Web: client, Rand: rand.Reader, Store: r.store, Notify: ignore, Warn: r.tell}
}

func (r *run) tell(problem error) {
	if problem != nil {
		r.told = append(r.told, diagnose.Explain(problem).Line())
	}
}

func (r *run) settings(name string) config.Settings {
	settings := config.Settings{
		ClientID:  sandbox.AppID,
		Issuer:    issuer,
		Profile:   name,
		Store:     r.mode,
		PasteOnly: true,
		Timeout:   time.Minute,
	}
	return settings.WithProfile(profile.Profile{})
}

func (r *run) signIn(ctx context.Context, name, portal string) error {
	signIn, err := r.manager().Begin(ctx, r.settings(name))
	if err != nil {
		return err
	}
	defer signIn.Close()
	synctest.Wait() // The keys are fetched, so that the steps come in one order.
	request := ordered.Query(signIn.URL)
	answer := "code=" + portal + "." + request.Get("nonce").Text() + "&state=" + request.Get("state").Text()
	require.NoError(r.t, signIn.Paste(answer))

	c, err := signIn.Finish(ctx, func(flow.Event) {})
	r.hearNotes(c)
	return err
}

func (r *run) importToken(ctx context.Context, refreshToken string) error {
	r.imported = refreshToken
	c, err := r.manager().Import(ctx, r.settings("work"), r.imported)
	r.hearNotes(c)
	return err
}

// withSaved opens the profile for an operation on it.
func (r *run) withSaved(ctx context.Context, do func(*connection.Connection) error) error {
	c, err := r.manager().Open(ctx, "work")
	if err != nil {
		return err
	}
	defer r.hearNotes(c)
	return do(c)
}

func (r *run) hearNotes(c *connection.Connection) {
	if c != nil {
		for _, notice := range connection.SaveNotices(c.State) {
			r.told = append(r.told, view.ConnectionNotice(notice))
		}
	}
}

// savedConnections reads the store as the next command would.
func (r *run) savedConnections() map[string]profile.Profile {
	saved := map[string]profile.Profile{}
	err := r.store.Each(func(name string, p profile.Profile, err error) {
		if diagnose.Is(err, diagnose.NotConnected) {
			return // It only names leftovers.
		}
		require.NoError(r.t, err, "profile %s is damaged", name)
		if p.KeyringAccount != "" {
			p.RefreshToken, err = r.keyring.inner.Get(p.KeyringAccount)
			require.NoError(r.t, err, "profile %s has lost its keyring entry", name)
		}
		saved[name] = p
	})
	require.NoError(r.t, err)
	return saved
}
