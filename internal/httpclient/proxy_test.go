package httpclient

import (
	"context"
	"crypto/x509"
	"fmt"
	"io"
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

	"encoding/pem"
	"log"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/protocol"
)

const (
	proxyAddress = "proxy.test:3128"
	proxiedHost  = "id.example.com"     // The only host that the proxy lets through.
	directHost   = "direct.example.com" // Named in NO_PROXY.
)

// The standard library reads the proxy variables once, so they are set for the whole package.
func TestMain(m *testing.M) {
	if err := os.Setenv("HTTPS_PROXY", "http://"+proxyAddress); err != nil {
		log.Fatal(err)
	}
	if err := os.Setenv("NO_PROXY", directHost); err != nil {
		log.Fatal(err)
	}
	os.Exit(m.Run())
}

// network is a TLS server with a private certificate authority, and a proxy in front of it.
type network struct {
	server  *httptest.Server
	routes  map[string]string // From the address that is dialled to the one that listens.
	tunnels atomic.Int32
}

func newNetwork(t *testing.T) *network {
	t.Helper()
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, "hello")
	}))
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.StartTLS()
	t.Cleanup(server.Close)

	n := &network{server: server}
	proxyURL := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Host != proxiedHost+":443" {
			w.WriteHeader(http.StatusProxyAuthRequired)
			return
		}
		assert.NoError(t, n.tunnel(w))
	})
	n.routes = map[string]string{
		proxyAddress:        strings.TrimPrefix(proxyURL, "http://"),
		directHost + ":443": server.Listener.Addr().String(),
	}
	return n
}

// tunnel answers a CONNECT request, and copies bytes both ways until either side closes.
func (n *network) tunnel(w http.ResponseWriter) error {
	n.tunnels.Add(1)
	server, err := net.Dial("tcp", n.server.Listener.Addr().String())
	if err != nil {
		return err
	}
	client, _, err := http.NewResponseController(w).Hijack()
	if err != nil {
		return err
	}
	defer client.Close()

	fmt.Fprint(client, "HTTP/1.1 200 OK\r\n\r\n")
	go func() {
		defer server.Close()
		_, _ = io.Copy(server, client)
	}()
	_, _ = io.Copy(client, server)
	return nil
}

// routedClient returns a client whose every connection goes to one of the test's own servers.
func routedClient(t *testing.T, roots *x509.CertPool, routes map[string]string) *Client {
	t.Helper()
	client := New(roots)
	transport := client.Transport.(*http.Transport)
	transport.DialContext = func(_ context.Context, protocol, address string) (net.Conn, error) {
		target, ok := routes[address]
		if !ok {
			return nil, &net.DNSError{Name: address, Err: "no such host"}
		}
		return net.Dial(protocol, target)
	}
	t.Cleanup(transport.CloseIdleConnections)
	return client
}

func TestProxyAndPrivateAuthorityWorkTogether(t *testing.T) {
	n := newNetwork(t)
	asDER := n.server.Certificate().Raw
	asPEM := string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: asDER}))

	tests := []struct {
		name   string
		caFile string
	}{
		{name: "PEM", caFile: asPEM},
		{name: "DER", caFile: string(asDER)},
		{name: "PEM from a Windows editor", caFile: "\ufeff" + strings.ReplaceAll(asPEM, "\n", "\r\n  ")},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "ca")
			require.NoError(t, os.WriteFile(path, []byte(tt.caFile), 0o600))
			roots, err := Roots(path)
			require.NoError(t, err)

			n.tunnels.Store(0)
			client := routedClient(t, roots, n.routes)
			for _, host := range []string{proxiedHost, directHost} {
				reply, err := client.Do(t.Context(), Get(protocol.Call, "https://"+host))
				require.NoError(t, err, host)
				assert.Equal(t, "hello", string(reply.Body))
			}
			assert.Equal(t, int32(1), n.tunnels.Load(), "only the host outside NO_PROXY is tunnelled")
		})
	}
}

func TestConnectionFailuresAreToldApart(t *testing.T) {
	n := newNetwork(t)
	tests := []struct {
		name   string
		host   string
		routes map[string]string
		want   diagnose.Kind
	}{
		{name: "unknown authority", host: proxiedHost, routes: n.routes, want: diagnose.TLS},
		{name: "the proxy refuses", host: "other.example.com", routes: n.routes, want: diagnose.Proxy},
		{name: "the proxy is not found", host: proxiedHost, routes: nil, want: diagnose.Proxy},
		{name: "the host is not found", host: directHost, routes: nil, want: diagnose.DNS},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			client := routedClient(t, nil, tt.routes)
			_, err := client.Do(t.Context(), Get(protocol.Call, "https://"+tt.host))
			assert.Equal(t, tt.want, diagnose.Explain(err).Kind)
		})
	}
}

func TestAProxysAnswerDecidesTheCause(t *testing.T) {
	tests := []struct {
		status int
		login  string
		want   string
	}{
		{status: http.StatusProxyAuthRequired, want: "^the proxy needs a user name and password$"},
		{
			status: http.StatusProxyAuthRequired, login: "ann:hunter2@",
			want: "^the proxy did not accept the user name[^|]*$",
		},
		{status: http.StatusForbidden, want: "^the proxy blocks this host$"},
		{status: http.StatusBadGateway, want: "^the proxy could not reach the server"},
	}
	for _, test := range tests {
		address := serve(t, func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(test.status) })
		client := routedClient(t, nil, map[string]string{proxyAddress: strings.TrimPrefix(address, "http://")})
		proxy, err := url.Parse("http://" + test.login + proxyAddress)
		require.NoError(t, err)
		client.Transport.(*http.Transport).Proxy = http.ProxyURL(proxy)

		_, err = client.Do(t.Context(), Get(protocol.Call, "https://"+proxiedHost))
		d := diagnose.Explain(err)
		assert.Regexp(t, test.want, strings.Join(d.Causes, "|"))
		assert.NotContains(t, d.Line(), "hunter2")
	}
}

func TestAProxySettingThatCannotBeMeantIsNamed(t *testing.T) {
	for value, want := range map[string]string{
		"http://ann:hunter#2@proxy.test:3128":  "%23",
		"http://ann:22#hunter@proxy.test:3128": "%23", // It can be read, with ann as the host.
		"ann:hunter/2@proxy.test:3128":         "%2F",
		"http://ann:hunter%@proxy.test":        "%25",
		`http://corp\ann:hunter@proxy.test`:    "%5C",
		`"http://ann:hunter@proxy.test:3128"`:  "http://HOST:PORT",
		"htp://proxy.test:3128":                "http://HOST:PORT",
		"http://ann:hunter":                    "http://HOST:PORT",
	} {
		t.Setenv("HTTPS_PROXY", value)
		_, err := routedClient(t, nil, nil).Do(t.Context(), Get(protocol.Call, "https://"+proxiedHost))
		d := diagnose.Explain(err)
		assert.Equal(t, diagnose.Proxy, d.Kind, value)
		assert.Regexp(t, "^HTTPS_PROXY", d.What, value)
		assert.Contains(t, d.Next, want, value)
		assert.NotRegexp(t, "hunter|ann\\b", d.Line())

		_, err = routedClient(t, nil, nil).Do(t.Context(), Get(protocol.Call, "https://"+directHost))
		assert.Equal(t, diagnose.DNS, diagnose.Explain(err).Kind, "the setting does not matter for a host in NO_PROXY")
	}
	sound := []string{"", "proxy.test:3128", "http://ann:a%23b@proxy.test/", "socks5://[::1]:1080", "a:b@c@d"}
	for _, value := range sound {
		assert.NoError(t, checkProxySetting("HTTPS_PROXY", value), value)
	}
}

func TestTheKindOfTLSFailureDecidesTheCause(t *testing.T) {
	n := newNetwork(t)
	roots := x509.NewCertPool()
	roots.AddCert(n.server.Certificate())
	causeOf := func(client *Client, host string) string {
		_, err := client.Do(t.Context(), Get(protocol.Call, "https://"+host))
		return strings.Join(diagnose.Explain(err).Causes, "|")
	}

	assert.Regexp(t, "^this machine does not trust[^|]*$", causeOf(routedClient(t, nil, n.routes), directHost))

	misnamed := routedClient(t, roots, map[string]string{"localhost:443": n.routes[directHost+":443"]})
	assert.Regexp(t, "^the certificate is for another name[^|]*$", causeOf(misnamed, "localhost"))

	early := routedClient(t, roots, n.routes)
	early.Transport.(*http.Transport).TLSClientConfig.Time = func() time.Time { return time.Unix(-1, 0) }
	assert.Regexp(t, "^this machine's clock is wrong", causeOf(early, directHost))

	plain := routedClient(t, roots, map[string]string{directHost + ":443": n.routes[proxyAddress]})
	assert.Equal(t, "the server at that address does not use https", causeOf(plain, directHost))
}
