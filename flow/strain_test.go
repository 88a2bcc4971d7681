package flow_test

import (
	"fmt"
	"net"
	"net/http"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/flow"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

// strain leaves 100 idle and 100 slow connections open, and sends 1,000 stray
// requests, every tenth with oversized headers.
func strain(t testing.TB, address string) {
	for i := range 200 {
		conn, err := net.Dial("tcp", address)
		require.NoError(t, err)
		t.Cleanup(func() { conn.Close() })
		if i%2 == 0 {
			fmt.Fprint(conn, "GET /callback HTTP/1.1\r\nHost: localhost\r\nX-Slow: ")
		}
	}
	for i := range 1000 {
		stray := fmt.Sprintf("http://%s/callback?code=%0500d&state=stray", address, i)
		req, err := http.NewRequest(http.MethodGet, stray, nil)
		require.NoError(t, err)
		want := http.StatusBadRequest
		if i%10 == 0 {
			req.Header.Set("Cookie", strings.Repeat("c", 100<<10))
			want = http.StatusRequestHeaderFieldsTooLarge
		}
		if resp, err := browser.Do(req); err == nil { // An oversized one may be cut off instead.
			resp.Body.Close()
			require.Equal(t, want, resp.StatusCode)
		}
	}
}

func TestTheListenerUnderStrain(t *testing.T) {
	s := prepare(t).start()
	heap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	strain(t, s.Route.Addresses[0])
	before := heap()
	strain(t, s.Route.Addresses[0])
	assert.Less(t, heap()-before, int64(1<<20), "a second round must not add to the first")
	assert.Contains(t, s.complete(), "Connected")
}

func BenchmarkCallbackUnderStrain(b *testing.B) {
	client := newClient(b, testkit.NewSandbox(b, sandbox.Options{AutoApprove: true}).URL)
	for range b.N {
		b.StopTimer()
		attempt, err := client.Begin(b.Context(), localOptions(b))
		require.NoError(b, err)
		go func() { _, _ = attempt.Run(b.Context(), func(flow.Event) {}, func(*flow.Result) error { return nil }) }()
		strain(b, attempt.Route.Addresses[0])
		callback, err := sandbox.Visitor{}.Consent(b.Context(), attempt.URL, sandbox.Approve)
		require.NoError(b, err)
		b.StartTimer()
		_, page := get(b, callback)
		b.StopTimer()
		require.Contains(b, page, "Connected to")
		attempt.Close()
	}
}
