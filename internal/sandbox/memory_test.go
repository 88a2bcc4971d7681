package sandbox_test

import (
	"crypto/rand"
	"crypto/rsa"
	"fmt"
	"net/http"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

const megabyte = 1e6

func liveMegabytes() float64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / megabyte
}

// newFloodingPartner keeps no log, and has a small key because signing is nearly all of its time.
func newFloodingPartner(t testing.TB, clock *testkit.Clock) *partner {
	key, err := rsa.GenerateKey(rand.Reader, 1024)
	require.NoError(t, err)
	options := withFault(sandbox.Rotation)
	options.Key = key
	options.Now = clock.Now
	options.Log = func(string) {}
	return newPartner(t, options)
}

func TestUnfinishedSignInsAreForgotten(t *testing.T) {
	p := newFloodingPartner(t, &testkit.Clock{})
	got := p.connect()
	before := liveMegabytes()

	for range 20_000 {
		p.authorize(nil)
	}
	assert.Less(t, liveMegabytes()-before, 8.0)

	large := strings.Repeat("x", 50_000)
	for i := range 300 {
		p.authorize(params{"state": fmt.Sprint(i, large)})
		p.authorize(params{"padding": large})
	}
	assert.Less(t, liveMegabytes()-before, 8.0)

	assert.Equal(t, http.StatusOK, p.call(got.Access))
	assert.NotEmpty(t, p.refresh(got.Refresh, nil))
	assert.NotEmpty(t, p.connect())
}

// BenchmarkMemory reports the live heap after 50,000 requests of each kind, and after as many again.
func BenchmarkMemory(b *testing.B) {
	for b.Loop() {
		clock := &testkit.Clock{}
		p := newFloodingPartner(b, clock)
		before := liveMegabytes()

		for _, unit := range []string{"MB-at-50k", "MB-at-100k"} {
			flood(p, clock, 50_000)
			b.ReportMetric(liveMegabytes()-before, unit)
		}
		runtime.KeepAlive(p)
	}
}

// flood sends every kind of request each round, and then checks that the latest connections work.
func flood(p *partner, clock *testkit.Clock, rounds int) {
	const liveConnections = 15_000
	var live []string
	for i := range rounds {
		clock.Advance(time.Second)
		p.authorize(nil)
		got := p.exchange(p.authorize(params{"scope": "offline_access employee:read shift:read"}), nil)
		got = p.refresh(got.Refresh, nil)
		p.get("/portal/v1.0/info", got.Access)
		p.get(fmt.Sprint("/nothing/", i), "wrong")
		p.refresh(fmt.Sprint("unknown", i), nil)
		if i >= rounds-liveConnections {
			live = append(live, got.Refresh)
		}
	}

	for _, refreshToken := range live {
		require.NotEmpty(p.t, p.refresh(refreshToken, nil))
	}
}
