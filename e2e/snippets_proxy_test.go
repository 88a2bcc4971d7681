//go:build e2e && linux

package e2e

import (
	"bufio"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

const (
	// proxiedHost is a name for loopback that Go sends through a proxy, as it does not send localhost or 127.0.0.1.
	proxiedHost  = "sandbox.localhost"
	givenToken   = "0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF"
	tlsHandshake = 0x16 // The first byte of every TLS connection.
)

// proxy is a user's HTTPS_PROXY. The test fails if anything passes it without TLS.
type proxy struct {
	certificate tls.Certificate
	target      atomic.Pointer[string] // The address of the latest sandbox.
	tunnels     atomic.Int64
}

func (u *user) useProxy() *proxy {
	p := &proxy{certificate: u.trustNewCertificate()}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if assert.Equal(u.t, http.MethodConnect, r.Method, "the proxy could read a request") {
			p.tunnels.Add(1)
			tunnel(u.t, w, *p.target.Load())
		}
	}))
	u.t.Cleanup(server.Close)
	u.setenv("HTTPS_PROXY", server.URL)
	return p
}

// newSandbox starts a sandbox that speaks https as host, and returns its URL. Each request goes to intercept.
func (p *proxy) newSandbox(t *testing.T, host string, options sandbox.Options, intercept testkit.Interceptor) string {
	server := httptest.NewUnstartedServer(nil)
	address := server.Listener.Addr().String()
	baseURL := "https://" + strings.Replace(address, "127.0.0.1", host, 1)
	options.Key = testkit.Key()
	inner := sandbox.New(baseURL, options)
	server.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { intercept(w, r, inner) })
	server.TLS = &tls.Config{Certificates: []tls.Certificate{p.certificate}}
	server.StartTLS()
	t.Cleanup(server.Close)
	p.target.Store(&address)
	return baseURL
}

// tunnel answers a CONNECT. It leads to address, whatever was asked for.
func tunnel(t *testing.T, w http.ResponseWriter, address string) {
	client, _, err := http.NewResponseController(w).Hijack()
	if !assert.NoError(t, err) {
		return
	}
	defer client.Close()
	_, _ = io.WriteString(client, "HTTP/1.1 200 OK\r\n\r\n")

	sent := bufio.NewReader(client)
	first, err := sent.Peek(1)
	if err != nil || !assert.EqualValues(t, tlsHandshake, first[0], "a request was sent without TLS") {
		return
	}
	server, err := net.Dial("tcp", address)
	if err != nil {
		return // The test is over.
	}
	go func() {
		_, _ = io.Copy(server, sent)
		server.Close()
	}()
	_, _ = io.Copy(client, server)
}

// trustNewCertificate returns a certificate for loopback that the user's Go, Python and Node accept.
func (u *user) trustNewCertificate() tls.Certificate {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	require.NoError(u.t, err)
	template := &x509.Certificate{
		Subject:     pkix.Name{CommonName: proxiedHost},
		NotBefore:   time.Now().Add(-time.Hour),
		NotAfter:    time.Now().Add(time.Hour),
		DNSNames:    []string{proxiedHost},
		IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, &key.PublicKey, key)
	require.NoError(u.t, err)

	u.writeFile("trusted.pem", string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})))
	u.setenv("SSL_CERT_FILE", filepath.Join(u.home, "trusted.pem"))
	u.setenv("NODE_EXTRA_CA_CERTS", filepath.Join(u.home, "trusted.pem"))
	u.setenv("SSL_CERT_DIR", u.t.TempDir()) // Reading the system's would slow every run.
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key}
}

func TestTheWholePythonProgramKeepsTLSBehindAProxy(t *testing.T) {
	t.Parallel()
	u := newUser(t, "PLANDAY_REFRESH_TOKEN="+givenToken)
	proxy := u.useProxy()
	busy := &script{path: planday.TokenPath, reply: atFirst(2, tooManyRequests("1"))}
	options := sandbox.Options{Tokens: []string{givenToken}}
	u.setenv("PLANDAY_ISSUER", proxy.newSandbox(t, proxiedHost, options, busy.serve))
	pythonSnippet.install(u)
	proxy.tunnels.Store(0)

	pythonSnippet.expectCall(u, "")
	assert.EqualValues(t, 4, proxy.tunnels.Load(), "three tries at a refresh, and the call")
}
