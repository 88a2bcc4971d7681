package wizard

import (
	"context"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"strings"
	"sync"
	"syscall"
)

// Network is a whole network in memory: the sandbox at every address but the callback's.
type Network struct {
	sandbox http.Handler

	mu        sync.Mutex
	listeners map[string]*listener
	held      map[string]chan struct{}
	releases  []func()
}

func newNetwork(sandbox http.Handler) *Network {
	return &Network{
		sandbox:   sandbox,
		listeners: map[string]*listener{},
		held:      map[string]chan struct{}{},
	}
}

// Hold keeps requests for path waiting until release is called.
func (n *Network) Hold(path string) (release func()) {
	n.mu.Lock()
	defer n.mu.Unlock()
	gate := make(chan struct{})
	n.held[path] = gate
	release = sync.OnceFunc(func() { close(gate) })
	n.releases = append(n.releases, release)
	return release
}

// ReleaseAll ends every Hold. Stop would wait for ever on a held token request, which quitting does not cancel.
func (n *Network) ReleaseAll() {
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, release := range n.releases {
		release()
	}
}

// RoundTrip implements http.RoundTripper.
func (n *Network) RoundTrip(req *http.Request) (*http.Response, error) {
	if req.URL.Hostname() == "localhost" {
		transport := &http.Transport{DisableKeepAlives: true, DialContext: n.dial}
		return transport.RoundTrip(req)
	}
	if err := n.waitIfHeld(req); err != nil {
		return nil, err
	}
	return n.serve(req), nil
}

func (n *Network) waitIfHeld(req *http.Request) error {
	n.mu.Lock()
	gate := n.held[req.URL.Path]
	n.mu.Unlock()
	if gate == nil {
		return nil
	}

	select {
	case <-gate:
		return nil
	case <-req.Context().Done():
		return req.Context().Err()
	}
}

func (n *Network) serve(req *http.Request) *http.Response {
	served := req.Clone(req.Context())
	for name, values := range req.Header { // As parsing them off the wire would.
		served.Header[http.CanonicalHeaderKey(name)] = values
	}
	if served.Body == nil {
		served.Body = http.NoBody
	}

	recorder := httptest.NewRecorder()
	n.sandbox.ServeHTTP(recorder, served)
	resp := recorder.Result()
	resp.Request = req
	return resp
}

// Listen stands in for net.Listen.
func (n *Network) Listen(_, address string) (net.Listener, error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.listeners[address] != nil {
		return nil, syscall.EADDRINUSE
	}
	l := &listener{address: address, conns: make(chan net.Conn), closed: make(chan struct{})}
	l.close = sync.OnceFunc(func() {
		n.mu.Lock()
		defer n.mu.Unlock()
		delete(n.listeners, address)
		close(l.closed)
	})
	n.listeners[address] = l
	return l, nil
}

func (n *Network) dial(_ context.Context, _, address string) (net.Conn, error) {
	n.mu.Lock()
	l := n.listeners[strings.Replace(address, "localhost", "127.0.0.1", 1)]
	n.mu.Unlock()
	if l == nil {
		return nil, syscall.ECONNREFUSED
	}

	client, server := net.Pipe()
	select {
	case l.conns <- server:
		return client, nil
	case <-l.closed:
		return nil, os.ErrClosed
	}
}

type listener struct {
	address string
	conns   chan net.Conn
	closed  chan struct{}
	close   func()
}

func (l *listener) Accept() (net.Conn, error) {
	select {
	case conn := <-l.conns:
		return conn, nil
	case <-l.closed:
		return nil, net.ErrClosed
	}
}

func (l *listener) Close() error {
	l.close()
	return nil
}

func (l *listener) Addr() net.Addr {
	return net.TCPAddrFromAddrPort(netip.MustParseAddrPort(l.address))
}
