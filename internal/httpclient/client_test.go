package httpclient

import (
	"context"
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"planday-connect/internal/diagnose"
	_ "planday-connect/internal/testkit/seeded"
	"planday-connect/internal/text"
)

// The standard library reads these once, so they are set for the whole package.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"HTTPS_PROXY": "http://proxy.test:3128", "NO_PROXY": "direct.example.com"} {
		if err := os.Setenv(name, value); err != nil {
			log.Fatal(err)
		}
	}
	os.Exit(m.Run())
}

func serve(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func TestLimitsHold(t *testing.T) {
	var followed atomic.Bool
	base := serve(t, func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/large":
			fmt.Fprint(w, strings.Repeat("a", text.MaxSize+1))
		case "/slow":
			<-r.Context().Done()
		case "/moved":
			http.Redirect(w, r, "/target", http.StatusTemporaryRedirect)
		default:
			followed.Store(true)
		}
	})
	client := New(nil)
	_, err := client.Do(t.Context(), Get(base+"/large"))
	assert.Equal(t, diagnose.TooLarge, diagnose.Explain(err).Kind)

	reply, err := client.Do(t.Context(), Post(base+"/moved", url.Values{"code": {"secret"}}))
	require.NoError(t, err)
	assert.Equal(t, diagnose.Redirected, reply.Unexpected("it", client.Trace.Secrets.Text).Kind)
	assert.False(t, followed.Load())

	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(10*time.Millisecond, cancel)
	_, err = client.Do(ctx, Get(base+"/slow"))
	assert.Equal(t, diagnose.ExitCancelled, diagnose.Explain(err).Exit)

	client.Timeout = 10 * time.Millisecond
	_, err = client.Do(t.Context(), Get(base+"/slow"))
	assert.Equal(t, diagnose.Timeout, diagnose.Explain(err).Kind)
}

// routed returns a client whose every connection goes to one of the test's own servers.
func routed(t *testing.T, caFile string, routes map[string]string) *Client {
	client := New(nil)
	if caFile != "" {
		roots, err := Roots(caFile)
		require.NoError(t, err)
		client = New(roots)
	}
	client.Transport.(*http.Transport).DialContext = func(_ context.Context, network, addr string) (net.Conn, error) {
		if routes[addr] == "" {
			return nil, &net.DNSError{Name: addr, Err: "no such host"}
		}
		return net.Dial(network, routes[addr])
	}
	t.Cleanup(client.Transport.(*http.Transport).CloseIdleConnections)
	return client
}

func TestProxyAndPrivateAuthorityWorkTogether(t *testing.T) {
	secure := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "hello") }))
	secure.Config.ErrorLog = log.New(io.Discard, "", 0)
	secure.StartTLS()
	defer secure.Close()
	var tunnels atomic.Int32
	proxy := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Host != "id.example.com:443" {
			w.WriteHeader(http.StatusProxyAuthRequired)
			return
		}
		tunnels.Add(1)
		up, err := net.Dial("tcp", secure.Listener.Addr().String())
		if !assert.NoError(t, err) {
			return
		}
		down, _, _ := http.NewResponseController(w).Hijack()
		fmt.Fprint(down, "HTTP/1.1 200 OK\r\n\r\n")
		go func() { _, _ = io.Copy(up, down); up.Close() }()
		_, _ = io.Copy(down, up)
		down.Close()
	})
	routes := map[string]string{"proxy.test:3128": proxy[len("http://"):], "direct.example.com:443": secure.Listener.Addr().String()}

	asPEM := string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: secure.Certificate().Raw}))
	for name, content := range map[string]string{
		"pem": asPEM, "der": string(secure.Certificate().Raw), "windows": "\ufeff" + strings.ReplaceAll(asPEM, "\n", "\r\n  "),
	} {
		caFile := filepath.Join(t.TempDir(), name)
		require.NoError(t, os.WriteFile(caFile, []byte(content), 0o600))
		tunnels.Store(0)
		client := routed(t, caFile, routes)
		for _, host := range []string{"id.example.com", "direct.example.com"} {
			reply, err := client.Do(t.Context(), Get("https://"+host))
			require.NoError(t, err, name)
			assert.Equal(t, "hello", string(reply.Body))
		}
		assert.Equal(t, int32(1), tunnels.Load(), "only the host outside NO_PROXY is tunnelled")
	}

	for _, c := range []struct {
		url    string
		routes map[string]string
		want   diagnose.Kind
	}{
		{"https://id.example.com", routes, diagnose.TLS},
		{"https://other.example.com", routes, diagnose.Proxy},
		{"https://id.example.com", nil, diagnose.Proxy},
		{"https://direct.example.com", nil, diagnose.DNS},
	} {
		_, err := routed(t, "", c.routes).Do(t.Context(), Get(c.url))
		assert.Equal(t, c.want, diagnose.Explain(err).Kind, c.url)
	}
}

func TestSummaryReadsEveryErrorShape(t *testing.T) {
	for body, want := range map[string]string{
		`<html><title>Blocked &amp; logged</title><body>long`: `"Blocked & logged"`,
		`<style>p{}</style><p>Access   denied</p>`:            `"Access denied"`,
		`{"title":"Conflict","detail":"Name is taken"}`:       `"Name is taken"`,
		`{"error":{"code":"X","message":"No scope"}}`:         `"No scope"`,
		`{"error":"nope\u001b[2J"}`:                           `"nope\x1b[2J"`,
		``:                                                    ``,
	} {
		assert.Equal(t, want, Reply{Body: []byte(body)}.Summary(new(Trace).Secrets.Text))
	}
}

func TestNoSecretSurvivesMasking(t *testing.T) {
	secret := rapid.StringMatching(`[A-Z0-9]{12}[A-Za-z0-9/+=&%"'<>\\_.~-]{0,30}`)
	rapid.Check(t, func(t *rapid.T) {
		code, verifier, refresh, access := secret.Draw(t, "code"), secret.Draw(t, "verifier"), secret.Draw(t, "refresh"), secret.Draw(t, "access")
		padding := strings.Repeat(" ", rapid.IntRange(0, 2*maxBodyShown).Draw(t, "padding"))
		fields := map[string]string{"a": padding, "access_token": access, "refresh_token": refresh, "note": "for " + code + " and " + verifier}
		body, err := json.Marshal(fields)
		require.NoError(t, err)
		if rapid.Bool().Draw(t, "form") {
			body = []byte(url.Values{"access_token": {access}, "refresh_token": {refresh}, "note": {code}}.Encode())
		}
		trace := &Trace{}
		trace.record(Entry{
			Request: Post("https://id.example.com/token", url.Values{"code": {code}, "code_verifier": {verifier}}),
			Reply:   Reply{Status: 200, Body: body, Header: http.Header{"Location": {"/x?y=" + url.QueryEscape(code)}, "Set-Cookie": {access}}},
		})
		call := Get("https://api.example.com/?echo=" + url.QueryEscape(refresh))
		call.Header.Set("Authorization", "Bearer "+access)
		trace.record(Entry{Request: call, Err: fmt.Errorf("refused %s", access)})

		var shown, revealed string
		for _, e := range trace.Entries() {
			shown += trace.Format(e, false) + trace.Curl(e, false) + e.Reply.Summary(trace.Secrets.Text)
			revealed += trace.Format(e, true)
		}
		for _, s := range []string{code, verifier, refresh, access} {
			assert.NotContains(t, shown, s[:12])
			assert.Contains(t, revealed, s[:12])
		}
	})
}

func TestCurlReadsSecretsFromTheEnvironment(t *testing.T) {
	e := Entry{Request: Post("https://id.example.com/token", url.Values{"client_id": {"it's"}, "refresh_token": {"abcdefgh"}})}
	assert.Equal(t, `curl -i -X POST https://id.example.com/token -H 'Accept: application/json' `+
		`-H 'Content-Type: application/x-www-form-urlencoded' --data-urlencode 'client_id=it'\''s' `+
		`--data-urlencode "refresh_token=$PLANDAY_REFRESH_TOKEN"`, new(Trace).Curl(e, false))
}

func TestTraceKeepsNoDataAndDoesNotGrow(t *testing.T) {
	trace := &Trace{}
	for range 3 * maxEntries {
		trace.record(Entry{Request: Request{Data: true, Body: []byte("in")}, Reply: Reply{Body: []byte("out")}})
	}
	entries := trace.Entries()
	assert.Len(t, entries, maxEntries)
	assert.Empty(t, entries[0].Request.Body)
	assert.Empty(t, entries[0].Reply.Body)
}
