package connection

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
)

// saveAs signs in and saves the connection, once change has had its way with it.
func (w *world) saveAs(name string, mode profile.StoreMode, change func(*profile.Profile)) {
	w.settings.Profile = name
	w.settings.Store = mode
	c := w.signIn(cafe)
	require.NoError(w.t, c.Save(w.t.Context(), w.settings))
	change(&c.Profile)
	w.write(name, c.Profile)
}

func (w *world) write(name string, p profile.Profile) {
	lock, err := w.Store.Lock(w.t.Context(), name)
	require.NoError(w.t, err)
	defer lock.Unlock()
	require.NoError(w.t, lock.Write(p))
}

// saveCopies saves count profiles that share one token, which only suits a server that does not rotate.
func (w *world) saveCopies(count int, change func(*profile.Profile)) {
	w.saveAs("copy-000", profile.StoreFile, change)
	for i := 1; i < count; i++ {
		doc := readFile(w.t, w.Store.Path("copy-000"))
		require.NoError(w.t, os.WriteFile(w.Store.Path(fmt.Sprintf("copy-%03d", i)), []byte(doc), 0o600))
	}
}

func (w *world) saveEach(mode profile.StoreMode, names ...string) {
	for _, name := range names {
		w.saveAs(name, mode, unchanged)
	}
}

func unchanged(*profile.Profile) {}

// checkAll returns "name status kind" for each profile.
func (w *world) checkAll(ctx context.Context) []string {
	results, err := w.CheckAll(ctx, func(CheckProgress) {})
	require.NoError(w.t, err)
	var lines []string
	for _, result := range results {
		line := result.Name + " " + string(result.Status)
		if result.Err != nil {
			line += " " + string(diagnose.From(result.Err).Kind)
		}
		lines = append(lines, line)
	}
	return lines
}

// tally counts the results that are alike but for their names.
func tally(lines []string) map[string]int {
	counts := map[string]int{}
	for _, line := range lines {
		_, verdict, _ := strings.Cut(line, " ")
		counts[verdict]++
	}
	return counts
}

func TestCheckGivesEachProfileItsOwnVerdict(t *testing.T) {
	w := newWorld(t)
	w.saveAs("file", profile.StoreFile, func(p *profile.Profile) { p.Rejected = true })
	w.saveAs("keyring", profile.StoreKeyring, unchanged)
	w.saveAs("keyring-lost", profile.StoreKeyring, func(p *profile.Profile) { p.KeyringAccount = "gone" })
	w.saveAs("no-app", profile.StoreFile, func(p *profile.Profile) { p.ClientID = "deleted" })
	w.saveAs("no-token", profile.StoreFile, func(p *profile.Profile) { p.RefreshToken = "" })
	w.saveAs("offline", profile.StoreFile, func(p *profile.Profile) { p.Endpoints.Token = "http://127.0.0.1:1/" })
	w.saveAs("revoked", profile.StoreFile, func(p *profile.Profile) { p.RefreshToken = "revoked-token" })
	w.saveAs("untrusted", profile.StoreFile, func(p *profile.Profile) { p.Endpoints.Issuer += "/other" })
	w.write("removed", profile.Profile{LeftoverAccounts: []string{"left"}})
	require.NoError(t, os.WriteFile(w.Store.Path("damaged"), []byte(`{"format": 1, "iss`), 0o600))
	require.NoError(t, os.WriteFile(w.Store.Path("newer"), []byte(`{"format": 2}`), 0o600))

	for range 2 {
		assert.Equal(t, []string{
			"damaged refused store/damaged",
			"file ok",
			"keyring ok",
			"keyring-lost refused store/keyring-entry",
			"newer unreachable store/newer-format",
			"no-app refused token/invalid_client",
			"no-token refused store/no-refresh-token",
			"offline unreachable network/unreachable",
			"revoked refused refresh/invalid_grant",
			"untrusted unreachable verify/failed",
		}, w.checkAll(t.Context()))
	}
	assert.Contains(t, readFile(t, w.Store.Path("revoked")), `"rejected": true`)
	assert.NotContains(t, readFile(t, w.Store.Path("file")), "rejected")
}

func TestCheckAsksALockedKeyringOnce(t *testing.T) {
	w := newWorld(t)
	w.saveEach(profile.StoreKeyring, "a", "b", "c")
	w.saveEach(profile.StoreFile, "d")
	var asked atomic.Int64
	w.keyring.Before = func() error {
		asked.Add(1)
		return locked()
	}

	assert.Equal(t, map[string]int{"unreachable store/keyring": 3, "ok": 1}, tally(w.checkAll(t.Context())))
	assert.EqualValues(t, 1, asked.Load())
}

func TestCheckGivesUpOnADeadIssuerAndNotOnTheOthers(t *testing.T) {
	w := newWorld(t)
	w.saveCopies(80, unchanged)
	w.server.Intercept(planday.TokenPath, func(_ http.ResponseWriter, r *http.Request, _ http.Handler) {
		_ = r.ParseForm() // Until the body is read, the server does not notice that the client has left.
		<-r.Context().Done()
	})
	other := newWorld(t)
	other.Store = w.Store
	other.saveEach(profile.StoreFile, "elsewhere")
	w.Web.Timeout = time.Second

	counts := tally(w.checkAll(t.Context()))
	assert.Equal(t, 1, counts["ok"])
	assert.Equal(t, 80, counts["unreachable network/timeout"]+counts["unreachable check/not-tried"])
	assert.Less(t, counts["unreachable network/timeout"], 2*checksAtOnce)
}

func TestCheckStaysWithinTheLimitWithEveryRequestCounted(t *testing.T) {
	w := newWorld(t)
	w.saveCopies(110, func(p *profile.Profile) { p.Keys = nil })
	var mu sync.Mutex
	var arrivals []time.Time
	connections := map[string]bool{}
	record := func(rw http.ResponseWriter, r *http.Request, next http.Handler) {
		mu.Lock()
		arrivals = append(arrivals, time.Now())
		connections[r.RemoteAddr] = true
		mu.Unlock()
		next.ServeHTTP(rw, r)
	}
	w.server.Intercept(planday.TokenPath, record)
	w.server.Intercept(planday.KeysPath, record)

	assert.Equal(t, map[string]int{"ok": 110}, tally(w.checkAll(t.Context())))
	assert.LessOrEqual(t, len(arrivals), 110+checksAtOnce, "the keys are shared")
	assert.LessOrEqual(t, len(connections), 2*checksAtOnce)
	for i, arrival := range arrivals[100:] {
		require.GreaterOrEqual(t, arrival.Sub(arrivals[i]), time.Second)
	}
}

func TestCheckHonoursA429(t *testing.T) {
	t.Parallel() // It mostly waits.
	tests := []struct {
		name     string
		reset    string
		refusals int64
		want     string
		wantWait time.Duration
	}{
		{"it lifts", "0.3", 1, "a ok", 300 * time.Millisecond},
		{"it never lifts", "0", 1000, "a unreachable http/429", 0},
		{"it lifts too late", "3600", 1, "a unreachable http/429", 0},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			w := newWorld(t)
			w.saveEach(profile.StoreFile, "a")
			var requests atomic.Int64
			w.server.Intercept(planday.TokenPath, func(rw http.ResponseWriter, r *http.Request, next http.Handler) {
				if requests.Add(1) > test.refusals {
					next.ServeHTTP(rw, r)
					return
				}
				rw.Header().Set("X-Ratelimit-Reset", test.reset)
				rw.WriteHeader(http.StatusTooManyRequests)
			})

			start := time.Now()
			assert.Equal(t, []string{test.want}, w.checkAll(t.Context()))
			assert.GreaterOrEqual(t, time.Since(start), test.wantWait)
			assert.LessOrEqual(t, requests.Load(), int64(maxFruitlessRetries+1))
		})
	}
}

func TestACancelledCheckFinishesWhatItSent(t *testing.T) {
	t.Parallel() // It mostly waits.
	w := newWorld(t, sandbox.Rotation)
	w.server.Reply(planday.PortalPath, http.StatusOK, `{"data":{"id":1}}`) // So many sign-ins would pass its limit.
	for i := range checksAtOnce + 3 {
		w.saveEach(profile.StoreFile, fmt.Sprint("p", i))
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	w.server.Intercept(planday.TokenPath, func(rw http.ResponseWriter, r *http.Request, next http.Handler) {
		cancel()
		time.Sleep(1700 * time.Millisecond) // Longer than a single refresh waits after ctrl+c.
		next.ServeHTTP(rw, r)
	})

	counts := tally(w.checkAll(ctx))
	assert.Positive(t, counts["ok"])
	assert.GreaterOrEqual(t, counts["unreachable check/not-tried"], 3)
	assert.Len(t, counts, 2)

	w.server.Intercept(planday.TokenPath, nil)
	assert.Equal(t, map[string]int{"ok": checksAtOnce + 3}, tally(w.checkAll(t.Context())))
}

func TestCheckWithAnUnwritableFolder(t *testing.T) {
	saveUnwritable := func(w *world) {
		for _, name := range []string{"a", "b", "c"} {
			w.saveEach(profile.StoreFile, name)
			require.NoError(t, os.MkdirAll(filepath.Join(w.Store.Path(name)+".new", "in the way"), 0o700))
		}
	}

	w := newWorld(t)
	saveUnwritable(w)
	assert.Equal(t, map[string]int{"ok store/not-saved": 3}, tally(w.checkAll(t.Context())))

	w = newWorld(t, sandbox.Rotation)
	saveUnwritable(w)
	want := map[string]int{"unreachable store/not-saved": 1, "unreachable check/rotation-unsafe": 2}
	assert.Equal(t, want, tally(w.checkAll(t.Context())))
	require.Len(t, w.Store.RescueFiles(), 1)
	w.requireWorks(w.Store.RescueFiles()[0])
}
