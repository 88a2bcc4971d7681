package flow_test

import (
	"crypto/rand"
	"crypto/tls"
	"io"
	"net"
	"net/http"
	"net/url"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/goleak"

	"planday-connect/flow"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func newClient(t testing.TB, issuer string) *flow.Client {
	client := &flow.Client{
		Web:      httpclient.New(nil),
		Rand:     rand.Reader,
		Listen:   net.Listen,
		Issuer:   issuer,
		APIURL:   issuer,
		ClientID: sandbox.AppID,
	}
	t.Cleanup(client.Web.Transport.(*http.Transport).CloseIdleConnections)
	return client
}

func localOptions(t testing.TB) flow.Options {
	return flow.Options{
		RedirectURI: "http://localhost:" + testkit.FreePort(t) + "/callback",
		Scopes:      []string{"shift:read"},
		Timeout:     time.Minute,
	}
}

// signIn is an attempt running in the background against a sandbox.
type signIn struct {
	*flow.Attempt
	t       *testing.T
	server  *testkit.Sandbox
	client  *flow.Client
	options flow.Options
	notes   chan string
	ended   chan struct{}
	keepErr error

	result *flow.Result
	kept   bool
	err    error
}

func prepare(t *testing.T, faults ...sandbox.Fault) *signIn {
	server := testkit.NewSandbox(t, sandbox.Options{AutoApprove: true, Faults: faults})
	return &signIn{
		t:       t,
		server:  server,
		client:  newClient(t, server.URL),
		notes:   make(chan string, 16),
		ended:   make(chan struct{}),
		options: localOptions(t),
	}
}

func (s *signIn) start() *signIn {
	var err error
	s.Attempt, err = s.client.Begin(s.t.Context(), s.options)
	require.NoError(s.t, err)
	go func() {
		defer close(s.ended)
		s.result, s.err = s.Run(s.t.Context(), s.report, s.keep)
	}()
	s.t.Cleanup(func() {
		<-s.ended
		s.Close()
	})
	return s
}

func (s *signIn) report(e flow.Event) {
	if e.Note != "" && len(s.notes) < cap(s.notes) {
		s.notes <- e.Note
	}
}

func (s *signIn) keep(*flow.Result) error {
	s.kept = true
	return s.keepErr
}

// callback approves the request and returns the address that the browser is sent to.
func (s *signIn) callback() string {
	address, err := sandbox.Visitor{}.Consent(s.t.Context(), s.URL, sandbox.Approve)
	require.NoError(s.t, err)
	return address
}

// complete plays the browser to the end and returns the page it is left on.
func (s *signIn) complete() string {
	_, page := get(s.t, s.callback())
	<-s.ended
	return page
}

func param(address, name string) string {
	u, _ := url.Parse(address)
	return u.Query().Get(name)
}

var browser = &http.Client{
	Transport:     &http.Transport{DisableKeepAlives: true, TLSClientConfig: &tls.Config{InsecureSkipVerify: true}},
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

func get(t testing.TB, address string) (int, string) {
	resp, err := browser.Get(address)
	require.NoError(t, err)
	defer resp.Body.Close()
	body, err := io.ReadAll(resp.Body)
	require.NoError(t, err)
	return resp.StatusCode, string(body)
}
