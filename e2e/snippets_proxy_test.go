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

// proxiedSandbox is a sandbox that speaks https, behind a proxy. Both are on loopback.
type proxiedSandbox struct {
	url     string
	tunnels atomic.Int64
}

// useProxiedSandbox gives the user a connection in variables, to a sandbox at host whose requests go to intercept.
// The test fails if anything passes the proxy without TLS.
func (u *user) useProxiedSandbox(host string, faults []sandbox.Fault, intercept testkit.Interceptor) *proxiedSandbox {
	server := httptest.NewUnstartedServer(nil)
	address := server.Listener.Addr().String()
	s := &proxiedSandbox{url: "https://" + strings.Replace(address, "127.0.0.1", host, 1)}
	inner := sandbox.New(s.url, sandbox.Options{Key: testkit.Key(), Tokens: []string{givenToken}, Faults: faults})
	server.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { intercept(w, r, inner) })
	server.TLS = &tls.Config{Certificates: []tls.Certificate{u.trustNewCertificate()}}
	server.StartTLS()
	u.t.Cleanup(server.Close)

	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if assert.Equal(u.t, http.MethodConnect, r.Method, "the proxy could read a request") {
			s.tunnels.Add(1)
			tunnel(u.t, w, address)
		}
	}))
	u.t.Cleanup(proxy.Close)

	u.setenv("HTTPS_PROXY", proxy.URL)
	u.setenv("PLANDAY_ISSUER", s.url)
	u.setenv("PLANDAY_REFRESH_TOKEN", givenToken)
	return s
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

// trustNewCertificate returns a certificate for loopback that the user's Go, Python, Node and curl accept.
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
	for _, variable := range []string{"SSL_CERT_FILE", "NODE_EXTRA_CA_CERTS", "CURL_CA_BUNDLE"} {
		u.setenv(variable, filepath.Join(u.home, "trusted.pem"))
	}
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key}
}

func TestTheWholePythonProgramKeepsTLSBehindAProxy(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	var tries atomic.Int64
	server := u.useProxiedSandbox(proxiedHost, nil, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if r.URL.Path == planday.TokenPath && tries.Add(1) <= 2 {
			w.WriteHeader(http.StatusTooManyRequests)
			return
		}
		next.ServeHTTP(w, r)
	})
	pythonSnippet.install(u)
	before := server.tunnels.Load()

	pythonSnippet.expectCall(u, "")
	assert.EqualValues(t, 4, server.tunnels.Load()-before, "three tries at a refresh, and the call")
}
