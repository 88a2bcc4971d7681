//go:build unix

package e2e

import (
	"encoding/json"
	"math/rand/v2"
	"net/http"
	"os"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit/seeded"
)

func TestManyProcessesCauseOneRefresh(t *testing.T) {
	t.Parallel()
	u, server := newRotatingUser(t)
	u.mustRun("login")
	require.NoError(t, expireProfile(u.profilePath()))
	server.Intercept(planday.TokenPath, func(w http.ResponseWriter, r *http.Request, inner http.Handler) {
		time.Sleep(200 * time.Millisecond) // So that the others are all waiting.
		inner.ServeHTTP(w, r)
	})
	results := make([]result, 32)
	var all sync.WaitGroup
	for i := range results {
		all.Go(func() { results[i] = u.run("token") })
	}
	all.Wait()
	for _, r := range results {
		assert.Equal(t, result{stdout: u.mustRun("token")}, r)
	}
	assert.Equal(t, 2, server.Count(planday.TokenPath), "the exchange and one refresh")
}

// Whether a kill can lose a token is settled step by step in internal/connection/faulttest.
func TestAKilledRefreshLeavesAWholeProfile(t *testing.T) {
	t.Parallel()
	for _, faults := range [][]sandbox.Fault{nil, {sandbox.Rotation}} {
		u := newUser(t)
		u.useSandbox(sandbox.Options{AutoApprove: true, Faults: faults})
		u.mustRun("login")
		start := time.Now()
		u.mustRun("refresh")
		refreshTime := time.Since(start)

		random := rand.New(rand.NewPCG(1, 2))
		delays := make([]time.Duration, 50)
		for i := range delays {
			delays[i] = time.Duration(random.Int64N(int64(refreshTime)))
		}
		slices.Sort(delays) // So that a sample spans the whole refresh.

		killed := 0
		for _, delay := range seeded.Sample(delays, 5, 0) {
			if killRefreshAfter(u, delay) {
				killed++
			}
			doc, err := os.ReadFile(u.profilePath())
			require.NoError(t, err)
			require.True(t, json.Valid(doc))
			require.Regexp(t, `PLANDAY_REFRESH_TOKEN=\w{64}\n`, u.mustRun("env"))

			next := u.run("refresh")
			if next.code != 0 {
				require.Equal(t, 3, next.code, next.stderr)
				require.NotEmpty(t, faults, "only a rotating server's answer can be lost with the process")
				u.mustRun("login")
			}
		}
		assert.Positive(t, killed)
		u.mustRun("refresh")
		u.mustRun("refresh") // A token that the last one rotated was kept.
	}
}

// killRefreshAfter starts a refresh, and reports whether the kill came before its end.
func killRefreshAfter(u *user, delay time.Duration) bool {
	cmd := u.command(program, "refresh")
	require.NoError(u.t, cmd.Start())
	time.Sleep(delay)
	_ = cmd.Process.Kill() // It may have finished.
	return cmd.Wait() != nil
}
