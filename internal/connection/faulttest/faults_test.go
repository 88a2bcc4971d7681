package faulttest

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/profile"
	"planday-connect/internal/testkit/seeded"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func signIn(ctx context.Context, r *run) error { return r.signIn(ctx, "work", "1") }

func importToken(ctx context.Context, r *run) error { return r.importToken(ctx, r.server.issue("1")) }

func importOwnToken(ctx context.Context, r *run) error {
	return r.importToken(ctx, r.before["work"].RefreshToken)
}

func refresh(ctx context.Context, r *run) error {
	return r.withSaved(ctx, func(c *connection.Connection) error { return c.Refresh(ctx) })
}

func expiredToken(ctx context.Context, r *run) error {
	time.Sleep(2 * time.Hour)
	return r.withSaved(ctx, func(c *connection.Connection) error {
		_, err := c.Token(ctx, "")
		return err
	})
}

func revoke(ctx context.Context, r *run) error {
	return r.withSaved(ctx, func(c *connection.Connection) error {
		revocation, err := c.Revoke(ctx)
		if revocation.Proven {
			assert.Len(r.t, r.server.honoured, 1, "it is called proven, but more than the bystander's token works")
		}
		return err
	})
}

var operations = []operation{
	{name: "first sign-in", do: signIn},
	{name: "sign-in again", existing: "1", replaces: true, do: signIn},
	{name: "sign-in to another portal", existing: "2", do: signIn},
	{name: "import", do: importToken},
	{name: "import of its own token", existing: "1", do: importOwnToken},
	{name: "refresh", existing: "1", do: refresh},
	{name: "token", existing: "1", do: expiredToken},
	{name: "revoke", existing: "1", do: revoke},
}

// sampleStride has no factor in common with the number of faults that a step has, so a sample holds each kind.
const sampleStride = 11

func TestNoFaultLosesAToken(t *testing.T) {
	var scenarios []scenario
	for _, operation := range operations {
		for _, rotates := range []bool{false, true} {
			for _, mode := range []profile.StoreMode{profile.StoreFile, profile.StoreAuto, profile.StoreKeyring} {
				scenarios = append(scenarios, scenario{operation: operation, rotates: rotates, mode: mode})
			}
		}
	}
	for round, s := range scenarios {
		t.Run(fmt.Sprintf("%s, rotation %t, store %s", s.operation.name, s.rotates, s.mode), func(t *testing.T) {
			t.Parallel()
			tryFaults(t, s, round)
		})
	}
}

// trial is one fault at one step.
type trial struct {
	target int
	fault  fault
}

func everyTrial(steps []step) []trial {
	var trials []trial
	for target, step := range steps {
		for _, f := range faultsAt(step) {
			trials = append(trials, trial{target: target, fault: f})
		}
	}
	return trials
}

func tryFaults(t *testing.T, s scenario, round int) {
	var steps []step
	synctest.Test(t, func(t *testing.T) {
		r := play(t, s, -1, noFault)
		require.NoError(t, r.err)
		require.Empty(t, r.lostTokens())
		require.Empty(t, r.store.RescueFiles())
		steps = r.injector.steps
	})
	window := findWindow(t, s, steps)

	trials := seeded.Sample(everyTrial(steps), sampleStride, round)
	for _, trial := range trials {
		target, f := trial.target, trial.fault
		step := steps[target]
		synctest.Test(t, func(t *testing.T) {
			r := play(t, s, target, f)
			where := fmt.Sprintf("step %d, %s %s, %s: %q", target, step.call, filepath.Base(step.path), f, r.told)
			assert.Equal(t, window.holds(target, f), len(r.lostTokens()) > 0, "whether a token is lost at "+where)
			assert.Empty(t, r.changedBystanders(), where)
			if step.device == onDisk && f == fails { // The keyring works, so nothing need wait for later.
				assert.Zero(t, r.spareEntries(), where)
			}
			assert.Empty(t, r.orphans(), where)
		})
	}
	t.Logf("%d steps, %d runs", len(steps), len(trials))
}

// window is the one exception, as docs/security.md states it: the server has issued a token, and either
// its reply is lost or the process dies before the token is first written. It is empty if none is issued.
type window struct {
	request int // The step whose reply holds the new token.
	written int // The step that makes it durable.
}

func (w window) holds(target int, f fault) bool {
	if w == (window{}) {
		return false
	}
	replyLost := target == w.request && f == failsAfter
	diedFirst := target > w.request && target <= w.written && f == killed
	return replyLost || diedFirst
}

// findWindow also pins what the window holds, so that no step can slip into it.
func findWindow(t *testing.T, s scenario, steps []step) window {
	isSignIn := strings.Contains(s.operation.name, "sign-in")
	var want []string
	switch {
	case !isSignIn && !s.rotates:
		return window{}
	case isSignIn || strings.Contains(s.operation.name, "import"):
		want = []string{"mkdir", "create", "write", "sync"}
	case s.mode == profile.StoreFile:
		want = []string{"remove", "create", "write", "sync"}
	default:
		want = []string{"set"}
	}

	request := slices.IndexFunc(steps, func(s step) bool { return s.call == tokenCall })
	var got []string
	for _, step := range steps[request+1:][:len(want)] {
		got = append(got, step.call)
	}
	require.Equal(t, want, got, "the steps between a reply and its token being durable")
	return window{request: request, written: request + len(want)}
}

// lostTokens returns those that the server honours and the user has no way to find.
func (r *run) lostTokens() []string {
	found := map[string]bool{r.imported: true}
	for _, p := range r.savedConnections() {
		found[p.RefreshToken] = true
	}
	for _, path := range r.store.RescueFiles() {
		// A dead process names nothing, but the next one lists the file.
		if r.injector.dead || strings.Contains(strings.Join(r.told, "\n"), path) {
			content, err := os.ReadFile(path)
			require.NoError(r.t, err)
			found[strings.TrimSpace(string(content))] = true
		}
	}
	// A connection that was signed in again gives way, but only to one that is in its place.
	if now := r.savedConnections()["work"]; r.operation.replaces && r.server.honoured[now.RefreshToken] {
		found[r.before["work"].RefreshToken] = true
	}

	var lost []string
	for refreshToken := range r.server.honoured {
		if !found[refreshToken] {
			lost = append(lost, refreshToken)
		}
	}
	return lost
}

// changedBystanders returns the profiles of other portals that are not as they were.
func (r *run) changedBystanders() []string {
	var changed []string
	now := r.savedConnections()
	for name, before := range r.before {
		if before.Portal.ID != 1 && !reflect.DeepEqual(before, now[name]) {
			changed = append(changed, name)
		}
	}
	return changed
}

// spareEntries counts the keyring entries that hold no connection's token.
func (r *run) spareEntries() int {
	spare := len(r.keyring.inner.Secrets)
	for _, p := range r.savedConnections() {
		if p.KeyringAccount != "" {
			spare--
		}
	}
	return spare
}

// orphans returns the keyring entries that no profile's file names, and then those that
// outlive the removal of every profile.
func (r *run) orphans() []string {
	paths, err := filepath.Glob(filepath.Join(r.store.Dir, "profiles", "*"))
	require.NoError(r.t, err)
	var files strings.Builder
	for _, path := range paths {
		content, err := os.ReadFile(path)
		require.NoError(r.t, err)
		files.Write(content)
	}
	var orphans []string
	for account := range r.keyring.inner.Secrets {
		if !strings.Contains(files.String(), `"`+account+`"`) {
			orphans = append(orphans, account)
		}
	}

	names, err := r.store.Names()
	require.NoError(r.t, err)
	for _, name := range names {
		require.NoError(r.t, r.manager().Remove(r.t.Context(), name))
	}
	if r.mode == profile.StoreKeyring { // A self-test deletes what an earlier one left.
		require.NoError(r.t, r.store.TryKeyring(r.t.Context()))
	}
	return slices.AppendSeq(orphans, maps.Keys(r.keyring.inner.Secrets))
}
