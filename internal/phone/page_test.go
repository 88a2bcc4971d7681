package phone

import (
	"context"
	"crypto/rand"
	"html"
	"io"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/htmlpage"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

func TestMain(m *testing.M) {
	// The server lingers for half a second on a post that it has cut short.
	goleak.VerifyTestMain(m, goleak.IgnoreAnyFunction("net/http.(*conn).closeWriteAndWait"))
}

// signIn is an attempt running against a sandbox. Its page is closed the moment it ends.
type signIn struct {
	t       *testing.T
	server  *testkit.Sandbox
	attempt *flow.Attempt
	page    *Page
	ended   chan struct{}
}

func begin(t *testing.T, options flow.Options, faults ...sandbox.Fault) *signIn {
	server := testkit.NewSandbox(t, sandbox.Options{Faults: faults})
	web := httpclient.New(nil)
	web.Transport = browser.Transport
	client := &flow.Client{Web: web, Rand: rand.Reader, Issuer: server.URL, APIURL: server.URL, ClientID: sandbox.AppID}
	options.RedirectURI = "http://localhost:8765/callback"
	options.PasteOnly = true
	options.Timeout = time.Minute
	attempt, err := client.Begin(t.Context(), options)
	require.NoError(t, err)

	s := &signIn{
		t:       t,
		server:  server,
		attempt: attempt,
		page:    NewPage(attempt, options.RedirectURI, net.Listen, rand.Reader),
		ended:   make(chan struct{}),
	}
	go func() {
		defer close(s.ended)
		_, _ = attempt.Run(t.Context(), func(flow.Event) {}, func(*flow.Result) error { return nil })
		attempt.Close()
		s.page.Close()
	}()
	t.Cleanup(func() { <-s.ended })
	return s
}

func (s *signIn) serve(address string) Status {
	status, err := s.page.Serve(address, Options{})
	require.NoError(s.t, err)
	return status
}

// consent presses the page's button, and returns the address that its tab ends on.
func (s *signIn) consent(link string, decision sandbox.Decision) string {
	page := send(s.t, http.MethodGet, link, "")
	button := regexp.MustCompile(`href="(http[^"]+)" target="_blank" rel="noopener noreferrer"`)
	match := button.FindStringSubmatch(page.body)
	require.NotNil(s.t, match, page.body)
	require.Equal(s.t, s.attempt.URL, html.UnescapeString(match[1]))

	callback, err := sandbox.Visitor{}.Consent(s.t.Context(), s.attempt.URL, decision)
	require.NoError(s.t, err)
	return callback
}

var browser = &http.Client{Transport: &http.Transport{DisableKeepAlives: true}}

type reply struct {
	status int
	header http.Header
	body   string
}

func send(t *testing.T, method, link, form string) reply {
	req, err := http.NewRequestWithContext(t.Context(), method, link, strings.NewReader(form))
	require.NoError(t, err)
	req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	resp, err := browser.Do(req)
	require.NoError(t, err)
	defer resp.Body.Close()
	body, err := io.ReadAll(resp.Body)
	require.NoError(t, err)
	return reply{status: resp.StatusCode, header: resp.Header, body: string(body)}
}

func paste(t *testing.T, link, pasted string) reply {
	return send(t, http.MethodPost, link, url.Values{htmlpage.PasteField: {pasted}}.Encode())
}

func assertGone(t *testing.T, status Status) {
	t.Helper()
	listener, err := net.Listen("tcp", status.Address)
	require.NoError(t, err, "the port is free again")
	require.NoError(t, listener.Close())
}

func TestThePhoneIsToldTheRealOutcome(t *testing.T) {
	tests := map[string]struct {
		decision sandbox.Decision
		faults   []sandbox.Fault
	}{
		"Connected to Sample Cafe": {decision: sandbox.Approve},
		"Consent was declined":     {decision: sandbox.Decline},
		"Not connected":            {decision: sandbox.Approve, faults: []sandbox.Fault{sandbox.BadSignature}},
	}
	for want, test := range tests {
		s := begin(t, flow.Options{}, test.faults...)
		status := s.serve(LoopbackAddress)
		outcome := paste(t, status.Link, s.consent(status.Link, test.decision))
		assert.Contains(t, outcome.body, want)
		assert.NotRegexp(t, `[0-9A-F]{32}|eyJ`, outcome.body, "no code or token")

		<-s.ended
		assertGone(t, status)
		_, err := s.page.Serve(LoopbackAddress, Options{})
		assert.ErrorIs(t, err, context.Canceled)
	}
}

func TestAWrongPasteGetsItsReasonAndAnotherTry(t *testing.T) {
	s := begin(t, flow.Options{})
	link := s.serve(LoopbackAddress).Link
	reasons := map[string]string{
		"":                                      "it is empty",
		"<b>PASTED</b> words":                   "neither an address nor a code",
		"http://localhost/?code=PASTED":         "it has no state",
		"http://localhost/?code=PASTED&state=":  "it has no state",
		"code=PASTED&state=old":                 "another sign-in",
		"http://localhost/error?errorId=PASTED": "error page",
		"PASTED-looks-like-a-code":              "did not accept that paste as a code",
		s.attempt.URL:                           "it is the sign-in address",
		link:                                    "neither a code nor an error",
		strings.Repeat("PASTED", 12_000):        "far too long",
	}
	for pasted, reason := range reasons {
		retry := paste(t, link, pasted)
		assert.GreaterOrEqual(t, retry.status, http.StatusBadRequest)
		assert.Contains(t, retry.body, reason)
		assert.Contains(t, retry.body, `name="`+htmlpage.PasteField+`"`)
		assert.NotContains(t, retry.body, "PASTED")
	}
	assert.Contains(t, send(t, http.MethodPost, link, "address=%zz").body, "did not arrive whole")
	assert.Contains(t, paste(t, link, s.consent(link, sandbox.Approve)).body, "Connected to")
}

func TestOnlyTheLinkIsServed(t *testing.T) {
	status := begin(t, flow.Options{}).serve(LoopbackAddress)
	origin := "http://" + status.Address
	link := status.Link
	for _, other := range []string{origin, origin + planday.AuthorizePath, link + "/", link + "x", link[:len(link)-1]} {
		for _, method := range []string{http.MethodGet, http.MethodPost} {
			got := send(t, method, other, "")
			assert.Equal(t, http.StatusNotFound, got.status)
			assert.Equal(t, "404 page not found\n", got.body)
		}
	}
	assert.Equal(t, http.StatusMethodNotAllowed, send(t, http.MethodPut, link, "").status)

	page := send(t, http.MethodGet, link, "")
	assert.Equal(t, "no-referrer", page.header.Get("Referrer-Policy"))
	assert.Equal(t, "no-store", page.header.Get("Cache-Control"))
	assert.NotContains(t, page.body, "<script")
}

func TestThePageMovesAndStopsWhileTheAttemptRuns(t *testing.T) {
	s := begin(t, flow.Options{})
	assert.False(t, s.page.Status().Served())
	first := s.serve(LoopbackAddress)

	_, err := s.page.Serve(strings.TrimPrefix(s.server.URL, "http://"), Options{})
	assert.True(t, diagnose.Is(err, diagnose.CannotServePhone))
	assert.Equal(t, first, s.page.Status(), "a failed move leaves the page where it was")

	samePort := s.serve(first.Address)
	assert.Equal(t, http.StatusNotFound, send(t, http.MethodGet, first.Link, "").status)

	byName := s.serve("localhost:0")
	assertGone(t, samePort)
	assert.Contains(t, byName.Link, "http://localhost:")
	assert.Equal(t, ThisMachine, byName.Reach)

	s.page.Stop()
	assertGone(t, byName)
	assert.False(t, s.page.Status().Served())

	link := s.serve(LoopbackAddress).Link
	assert.Contains(t, paste(t, link, s.consent(link, sandbox.Approve)).body, "Connected to")
}

func TestAStoppedPageStillDeliversTheOutcome(t *testing.T) {
	s := begin(t, flow.Options{})
	link := s.serve(LoopbackAddress).Link
	s.server.Intercept(planday.TokenPath, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		s.page.Stop()
		next.ServeHTTP(w, r)
	})
	assert.Contains(t, paste(t, link, s.consent(link, sandbox.Approve)).body, "Connected to")
}

func TestAStalledPostDoesNotOutliveTheAttempt(t *testing.T) {
	s := begin(t, flow.Options{})
	status := s.serve(LoopbackAddress)
	stalled, err := net.Dial("tcp", status.Address)
	require.NoError(t, err)
	defer stalled.Close()
	path := strings.TrimPrefix(status.Link, "http://"+status.Address)
	_, err = io.WriteString(stalled, "POST "+path+" HTTP/1.1\r\nHost: phone\r\nContent-Length: 99\r\n"+
		"Content-Type: application/x-www-form-urlencoded\r\n\r\naddress=")
	require.NoError(t, err)

	assert.Contains(t, paste(t, status.Link, s.consent(status.Link, sandbox.Approve)).body, "Connected to")
	<-s.ended
	rest, _ := io.ReadAll(stalled) // It may have been reset.
	assert.Empty(t, rest)
}

func TestNoPageWithoutPKCE(t *testing.T) {
	_, err := begin(t, flow.Options{Minimal: true}).page.Serve(LoopbackAddress, Options{})
	assert.True(t, diagnose.Is(err, diagnose.PhoneNeedsPKCE))
	assert.NotContains(t, diagnose.Explain(err).Brief(), "--phone", "a key asks for it too")
}
