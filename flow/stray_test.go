package flow_test

import (
	"crypto/tls"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
)

const strayCode = "9F86D081884C7D659A2FEAA0C55AD015A3BF4F1B2B0B822C"

// prepareOn is prepare for a listener that speaks scheme.
func prepareOn(t *testing.T, scheme string) *signIn {
	s := prepare(t)
	s.options.RedirectURI = strings.Replace(s.options.RedirectURI, "http", scheme, 1)
	return s
}

// send writes raw to the listener, and returns once the listener has hung up.
func (s *signIn) send(raw string) {
	conn, err := net.Dial("tcp", s.Route.Addresses[0])
	require.NoError(s.t, err)
	defer conn.Close()
	_, _ = io.WriteString(conn, raw) // An oversized request may be cut off.
	_ = conn.(*net.TCPConn).CloseWrite()
	_, _ = io.Copy(io.Discard, conn)
}

func (s *signIn) sendRequest(methodAndTarget string, headers ...string) {
	lines := append([]string{methodAndTarget + " HTTP/1.1", "Host: localhost"}, headers...)
	s.send(strings.Join(lines, "\r\n") + "\r\n\r\n")
}

// handshake opens a TLS connection and closes it unused.
func (s *signIn) handshake(acceptCertificate bool) {
	conn, err := tls.Dial("tcp", s.Route.Addresses[0], &tls.Config{InsecureSkipVerify: acceptCertificate})
	if err == nil {
		conn.Close()
	}
}

func (s *signIn) nextNote() string {
	select {
	case note := <-s.notes:
		return note
	case <-time.After(5 * time.Second):
		return "no note came"
	}
}

// notesSoFar returns the notes that come before that of a callback sent now.
func (s *signIn) notesSoFar() []string {
	get(s.t, s.options.RedirectURI+"?code=x&state=old")
	var notes []string
	for {
		note := s.nextNote()
		require.NotEqual(s.t, "no note came", note)
		if strings.Contains(note, "old tab") {
			return notes
		}
		notes = append(notes, note)
	}
}

func TestAPrefetchDoesNotSpendTheAnswer(t *testing.T) {
	s := prepare(t).start()
	callback := s.callback()
	for _, prefetch := range []struct {
		method string
		header http.Header
	}{
		{http.MethodGet, http.Header{"Sec-Purpose": {"prefetch"}}},
		{http.MethodGet, http.Header{"Sec-Purpose": {"prefetch;prerender"}}},
		{http.MethodGet, http.Header{"Purpose": {"prefetch"}}},
		{http.MethodGet, http.Header{"X-Purpose": {"preview"}}},
		{http.MethodGet, http.Header{"X-Moz": {"prefetch"}}},
		{http.MethodHead, http.Header{}},
	} {
		req, err := http.NewRequest(prefetch.method, callback, nil)
		require.NoError(t, err)
		req.Header = prefetch.header
		resp, err := browser.Do(req)
		require.NoError(t, err)
		resp.Body.Close()
		assert.Equal(t, http.StatusServiceUnavailable, resp.StatusCode, prefetch)
		assert.Equal(t, "no-store", resp.Header.Get("Cache-Control"), prefetch)
	}
	assert.Zero(t, s.server.Count(planday.TokenPath))
	assert.Empty(t, s.notesSoFar())

	_, page := get(t, callback)
	assert.Contains(t, page, "Connected to Sample Cafe")
}

func TestTheTerminalIsToldWhatArrived(t *testing.T) {
	request := func(methodAndTarget string, headers ...string) func(*signIn) {
		return func(s *signIn) { s.sendRequest(methodAndTarget, headers...) }
	}
	handshake := func(s *signIn) { s.handshake(false) }
	const query = "?state=x&code=" + strayCode
	tests := []struct {
		scheme string
		arrive func(*signIn)
		want   string
	}{
		{"http", request("GET /callback/" + query), `a redirect came to "/callback/" instead of "/callback"; paste`},
		{"http", request("GET /a.png"+query, "Sec-Fetch-Dest: iframe"), `a redirect came to "/a.png"`},
		{"http", request("GET /", "Sec-Fetch-Dest: document"), `a request came to "/" instead of`},
		{"http", request("GET /callback&code=" + strayCode), `"/callback..."`},
		{"http", request("GET /callback/" + strayCode), "hidden"},
		{"http", request("GET /a%1B%5B2J"), `"/a..."`},
		{"http", request("POST /callback" + query), `a "POST" request came`},
		{"http", request("GET /callback"), "after a #, paste that address"},
		{"http", request("GET /callback" + query), "a callback was refused"},
		{"http", request("GET /callback"+query, "no colon"), "malformed"},
		{"http", request("GET /callback"+query, "Cookie: "+strings.Repeat("c", 100<<10)), "too large"},
		{"http", func(s *signIn) { s.send("GET /callback" + query) }, "cut short"},
		{"http", handshake, "change https to http"},
		{"https", request("GET /callback" + query), "change http to https"},
		{"https", handshake, "certificate"},
	}
	for _, test := range tests {
		s := prepareOn(t, test.scheme).start()
		test.arrive(s)
		note := s.nextNote()
		assert.Contains(t, note, test.want)
		assert.NotContains(t, note, strayCode[:8])
		assert.Contains(t, s.complete(), "Connected", test.want)
	}
}

func TestWhatBrowsersDoUnaskedGetsNoNote(t *testing.T) {
	s := prepare(t).start()
	s.sendRequest("GET /favicon.ico")
	s.sendRequest("GET /apple-touch-icon.png")
	s.sendRequest("GET /sw.js", "Sec-Fetch-Dest: serviceworker")
	s.sendRequest("GET /", "Sec-Purpose: prefetch")
	s.send("")
	assert.Empty(t, s.notesSoFar())
	s.complete()

	s = prepareOn(t, "https").start()
	s.handshake(false)
	assert.Contains(t, s.nextNote(), "certificate")
	s.handshake(true)
	s.send("")
	assert.Empty(t, s.notesSoFar())
	s.handshake(false) // Chromium does this before each request, even once its warning is accepted.
	s.complete()
	assert.Empty(t, s.notes)
}

func TestRepeatsDoNotFloodTheTerminal(t *testing.T) {
	s := prepare(t).start()
	for range 20 {
		s.sendRequest("GET /callback")
	}
	assert.Len(t, s.notesSoFar(), 1)

	for i := range 20 {
		s.sendRequest(fmt.Sprint("GET /page-", i))
	}
	assert.Len(t, s.notesSoFar(), 5)
	s.complete()
}

func TestAnAnswerInTheFragmentCanBePasted(t *testing.T) {
	s := prepare(t).start()
	require.NoError(t, s.Paste(strings.Replace(s.callback(), "?", "#", 1)))
	<-s.ended
	assert.NoError(t, s.err)
}
