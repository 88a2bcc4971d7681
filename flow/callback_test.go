package flow_test

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

func TestBothLoopbackAddressesAndNoOthers(t *testing.T) {
	for _, host := range []string{"127.0.0.1", "[::1]"} {
		probe, err := net.Listen("tcp", host+":0")
		if err != nil {
			t.Logf("this machine has no %s", host)
			continue
		}
		probe.Close()
		s := prepare(t).start()
		for _, address := range s.Route.Addresses {
			assert.Regexp(t, `^(127\.0\.0\.1|\[::1\]):`, address)
		}
		_, page := get(t, strings.Replace(s.callback(), "localhost", host, 1))
		assert.Contains(t, page, "Connected to Sample Cafe")
	}
}

func TestAMachineWithoutIPv6(t *testing.T) {
	s := prepare(t)
	s.client.Listen = func(network, address string) (net.Listener, error) {
		if strings.HasPrefix(address, "[") {
			return nil, errors.New("cannot assign requested address")
		}
		return net.Listen(network, address)
	}
	assert.Contains(t, s.start().complete(), "Connected")
}

func TestATakenPortIsReportedBeforeAnyURL(t *testing.T) {
	for _, host := range []string{"127.0.0.1", "[::1]"} {
		s, port := prepare(t), testkit.FreePort(t)
		holder, err := net.Listen("tcp", host+":"+port)
		if err != nil {
			continue
		}
		s.options.RedirectURI = "http://localhost:" + port
		attempt, err := s.client.Begin(t.Context(), s.options)
		assert.Nil(t, attempt)
		assert.Equal(t, diagnose.PortInUse, diagnose.Explain(err).Kind)
		holder.Close()
		assert.Contains(t, s.start().complete(), "Connected", "nothing was left bound")
	}
}

func TestStraysDoNotEndTheWait(t *testing.T) {
	s := prepare(t).start()
	base, state := s.options.RedirectURI, param(s.URL, "state")
	for address, want := range map[string]int{
		strings.TrimSuffix(base, "callback") + "favicon.ico": 404,
		base:                                      400,
		base + "?code=x":                          400,
		base + "?code=x&state=old":                400,
		base + "?error=access_denied&state=old":   400,
		base + "?state=" + state:                  400,
		base + "?code=x&code=y&state=" + state:    400,
		base + "?code=x&iss=other&state=" + state: 400,
		base + "/deeper?code=x&state=" + state:    404,
	} {
		status, _ := get(t, address)
		assert.Equal(t, want, status, address)
	}
	resp, err := browser.Head(base + "?code=x&state=" + state)
	require.NoError(t, err)
	resp.Body.Close()
	assert.Equal(t, 405, resp.StatusCode)
	_, page := get(t, base+"?code=x&state=old")
	assert.Contains(t, page, "probably an old tab")
	assert.Contains(t, <-s.notes, "a callback was refused")
	assert.Zero(t, s.server.Count(planday.TokenPath))
	assert.Contains(t, s.complete(), "Connected")
}

func TestARepeatedCallbackIsExchangedOnce(t *testing.T) {
	s := prepare(t).start()
	callback := s.callback()
	var tabs sync.WaitGroup
	for range 10 {
		tabs.Go(func() {
			_, page := get(t, callback)
			assert.Contains(t, page, "Connected to Sample Cafe")
		})
	}
	tabs.Wait()
	assert.Equal(t, 1, s.server.Count(planday.TokenPath))
}

func TestThePageTellsTheRealOutcome(t *testing.T) {
	assert.Contains(t, prepare(t, sandbox.ExpiredCode).start().complete(), "The server refused the code")
	assert.Contains(t, prepare(t, sandbox.BadSignature).start().complete(), "Not connected")
	assert.Contains(t, prepare(t, sandbox.PartialConsent).start().complete(), "missing: shift:read")
	s := prepare(t)
	s.keepErr = errors.New("disk full")
	assert.Contains(t, s.start().complete(), "Signed in, but not saved")
}

func TestAnErrorDescriptionStaysText(t *testing.T) {
	s := prepare(t).start()
	_, page := get(t, s.options.RedirectURI+"?error=access_denied&error_description=<b>x</b>%1B%5B2J&state="+param(s.URL, "state"))
	<-s.ended
	assert.Contains(t, page, `&lt;b&gt;x&lt;/b&gt;\x1b[2J`)
	assert.EqualError(t, s.err, `consent was declined (access_denied); the server says "<b>x</b>\x1b[2J"`)
}

func TestTheDeadlineFollowsTheWallClock(t *testing.T) {
	s, clock := prepare(t), &testkit.Clock{}
	s.client.Web.Now, s.options.Timeout = clock.Now, time.Hour
	s.start()
	clock.Advance(time.Hour) // As if the laptop slept: no timer has run.
	<-s.ended
	assert.Equal(t, diagnose.NoAnswer, diagnose.Explain(s.err).Kind)
}

func TestHTTPSOnLocalhost(t *testing.T) {
	s := prepare(t)
	s.options.RedirectURI = strings.Replace(s.options.RedirectURI, "http:", "https:", 1)
	assert.Contains(t, s.start().complete(), "Connected")
	assert.True(t, s.Route.SelfSigned)
}

func TestARemoteRedirectURL(t *testing.T) {
	const remote = "https://tunnel.example/planday/back"
	begin := func(listen string) *signIn {
		s := prepare(t)
		s.server = testkit.NewSandbox(t, sandbox.Options{AutoApprove: true, App: sandbox.App{RedirectURI: remote}})
		s.client, s.options.RedirectURI, s.options.Listen = newClient(t, s.server.URL), remote, listen
		return s.start()
	}
	s := begin("")
	assert.Empty(t, s.Route.Addresses, "nothing is bound unless asked")
	assert.Empty(t, s.ShortURL)
	require.NoError(t, s.Paste(s.callback()))
	<-s.ended
	require.NoError(t, s.err)

	listen := "127.0.0.1:" + testkit.FreePort(t)
	s = begin(listen)
	tunnel := strings.NewReplacer("https://tunnel.example", "http://"+listen).Replace
	assert.Equal(t, remote, param(s.URL, "redirect_uri"))
	assert.Regexp(t, `^https://tunnel.example/go/[\w-]{22}$`, s.ShortURL)
	resp, err := browser.Get(tunnel(s.ShortURL))
	require.NoError(t, err)
	resp.Body.Close()
	assert.Equal(t, s.URL, resp.Header.Get("Location"))
	status, _ := get(t, "http://"+listen+"/go/guess")
	assert.Equal(t, 404, status)
	_, page := get(t, tunnel(s.callback()))
	assert.Contains(t, page, "Connected")
}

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
		req, _ := http.NewRequest(http.MethodGet, fmt.Sprintf("http://%s/callback?code=%0500d&state=stray", address, i), nil)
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
		attempt, err := client.Begin(b.Context(), flow.Options{RedirectURI: "http://localhost:" + testkit.FreePort(b) + "/callback", Timeout: time.Minute})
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
