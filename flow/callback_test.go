package flow_test

import (
	"errors"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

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
		s := prepare(t)
		port := testkit.FreePort(t)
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
	base := s.options.RedirectURI
	state := param(s.URL, "state")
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
	_, page := get(t, base+"?code=x&state=old")
	assert.Contains(t, page, "probably an old tab")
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
	query := "?error=access_denied&error_description=<b>x</b>%1B%5B2J&state=" + param(s.URL, "state")
	_, page := get(t, s.options.RedirectURI+query)
	<-s.ended
	assert.Contains(t, page, `&lt;b&gt;x&lt;/b&gt;\x1b[2J`)
	assert.EqualError(t, s.err, `consent was declined (access_denied); the server says "<b>x</b>\x1b[2J"`)
}

func TestTheDeadlineFollowsTheWallClock(t *testing.T) {
	s := prepare(t)
	clock := &testkit.Clock{}
	s.client.Web.Now = clock.Now
	s.options.Timeout = time.Hour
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
		s.client = newClient(t, s.server.URL)
		s.options.RedirectURI = remote
		s.options.Listen = listen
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

func TestAPromisedIssIsRequired(t *testing.T) {
	s := prepare(t)
	s.server.Edit(planday.DiscoveryPath, setField("authorization_response_iss_parameter_supported", "true"))
	callback := s.start().callback()

	status, page := get(t, callback)
	assert.Equal(t, http.StatusBadRequest, status)
	assert.Contains(t, page, "It lacks the iss parameter")
	assert.ErrorContains(t, s.Paste(callback), "lacks the iss")
	assert.ErrorContains(t, s.Paste(param(callback, "code")), "lacks the iss")
	assert.Zero(t, s.server.Count(planday.TokenPath))

	_, page = get(t, callback+"&iss="+url.QueryEscape(s.server.URL))
	assert.Contains(t, page, "Connected")
}
