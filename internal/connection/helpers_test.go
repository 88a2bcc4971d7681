package connection

import (
	"context"
	"crypto/rand"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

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

const (
	cafe  = "1001"
	hotel = "1002"
)

func locked() error { return errors.New("locked") }

// world is a manager with a sandbox, a clock, a keyring and folders of its own.
type world struct {
	*Manager
	t        *testing.T
	server   *testkit.Sandbox
	clock    *testkit.Clock
	keyring  *testkit.Keyring
	settings config.Settings
	warnings []string
}

func newWorld(t *testing.T, faults ...sandbox.Fault) *world {
	w := &world{t: t, clock: &testkit.Clock{}, keyring: &testkit.Keyring{}}
	w.server = testkit.NewSandbox(t, sandbox.Options{AutoApprove: true, Faults: faults, Now: w.clock.Now})
	w.Manager = &Manager{
		Web:    httpclient.New(nil),
		Rand:   rand.Reader,
		Store:  &store.Store{Dir: t.TempDir(), RescueDirs: []string{t.TempDir()}, Keyring: w.keyring},
		Notify: func(Notice) {},
		Warn:   func(problem error) { w.warnings = append(w.warnings, diagnose.Explain(problem).Line()) },
	}
	w.Web.Now = w.clock.Now
	w.settings = testSettings(w.server.URL, profile.StoreAuto)
	return w
}

func testSettings(issuer string, mode profile.StoreMode) config.Settings {
	settings := config.Settings{
		ClientID:  sandbox.AppID,
		Issuer:    issuer,
		Profile:   "work",
		Store:     mode,
		PasteOnly: true,
		Timeout:   time.Minute,
	}
	return settings.WithProfile(profile.Profile{})
}

func (w *world) trySignIn(ctx context.Context, portal string) (*Connection, error) {
	signIn, err := w.Begin(ctx, w.settings)
	if err != nil {
		return nil, err
	}
	defer signIn.Close()
	callback, err := sandbox.Visitor{}.Consent(ctx, signIn.URL+"&portal="+portal, sandbox.Approve)
	require.NoError(w.t, err)
	require.NoError(w.t, signIn.Paste(callback))
	return signIn.Finish(ctx, func(flow.Event) {})
}

func (w *world) signIn(portal string) *Connection {
	c, err := w.trySignIn(w.t.Context(), portal)
	require.NoError(w.t, err)
	return c
}

func (w *world) open() *Connection {
	c, err := w.Open(w.t.Context(), "work")
	require.NoError(w.t, err)
	return c
}

func (w *world) refresh() error { return w.open().Refresh(w.t.Context()) }

func (w *world) token() (string, error) { return w.open().Token(w.t.Context(), "") }

func (w *world) file() string { return readFile(w.t, w.Store.Path("work")) }

// blockWrites makes every write of the profile fail, even for root, until unblock is called.
func (w *world) blockWrites() (unblock func()) {
	pending := w.Store.Path("work") + ".new"
	require.NoError(w.t, os.MkdirAll(filepath.Join(pending, "in the way"), 0o700))
	return func() { require.NoError(w.t, os.RemoveAll(pending)) }
}

// requireWorks checks with the server that a file holds a live refresh token.
func (w *world) requireWorks(rescueFile string) {
	w.server.Intercept(planday.TokenPath, nil)
	refreshToken := strings.TrimSpace(readFile(w.t, rescueFile))
	result, _ := w.Client(w.settings).Refresh(w.t.Context(), refreshToken, func(string) {})
	require.NotNil(w.t, result, "the rescued token is refused")
}

func readFile(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

// without returns an edit that takes fields out of a token response.
func without(fields ...string) func(string) string {
	field := regexp.MustCompile(`"(` + strings.Join(fields, "|") + `)":"[^"]*",`)
	return func(body string) string { return field.ReplaceAllString(body, "") }
}

func replacing(old, replacement string) func(string) string {
	return func(body string) string { return strings.Replace(body, old, replacement, 1) }
}

var forgeIDToken = replacing(`"id_token":"`, `"id_token":"x`)
