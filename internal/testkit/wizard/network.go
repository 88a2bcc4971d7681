package wizard

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"

	"planday-connect/internal/sandbox"
)

// firstFreePort is the first that a listener gets if it asks for any.
const firstFreePort = 49152

// Network is a whole network in memory: the sandbox under every name, and listeners on localhost and IP addresses.
type Network struct {
	sandbox *sandbox.Server

	mu         sync.Mutex
	listeners  map[string]*listener
	held       map[string]chan struct{}
	rewrites   map[string]func(body string) string
	heldCount  atomic.Int32
	releases   []func()
	requests   []string
	nextPort   uint16
	unbindable []netip.Addr
}

func newNetwork(server *sandbox.Server) *Network {
	return &Network{
		sandbox:   server,
		listeners: map[string]*listener{},
		held:      map[string]chan struct{}{},
		nextPort:  firstFreePort,
		rewrites:  map[string]func(string) string{},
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

// Rewrite changes the body of every later reply for path, as another server might have written it.
func (n *Network) Rewrite(path string, rewrite func(body string) string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.rewrites[path] = rewrite
}

// HeldCount returns how many requests are being kept waiting.
func (n *Network) HeldCount() int { return int(n.heldCount.Load()) }

// ReleaseAll ends every Hold. Stop would wait for ever on a held token request, which quitting does not cancel.
func (n *Network) ReleaseAll() {
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, release := range n.releases {
		release()
	}
}

// Requests returns the method and target of each request that was sent to the sandbox, the oldest first.
func (n *Network) Requests() []string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Clone(n.requests)
}

func (n *Network) record(req *http.Request) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.requests = append(n.requests, req.Method+" "+req.URL.RequestURI())
}

// RoundTrip implements http.RoundTripper.
func (n *Network) RoundTrip(req *http.Request) (*http.Response, error) {
	if req.URL.Hostname() == "localhost" || net.ParseIP(req.URL.Hostname()) != nil {
		transport := &http.Transport{DisableKeepAlives: true, DialContext: n.dial}
		return transport.RoundTrip(req)
	}
	n.record(req)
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

	n.heldCount.Add(1)
	defer n.heldCount.Add(-1)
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

	n.mu.Lock()
	rewrite := n.rewrites[req.URL.Path]
	n.mu.Unlock()
	if rewrite != nil {
		recorder.Body = bytes.NewBufferString(rewrite(recorder.Body.String()))
	}
	resp := recorder.Result()
	resp.Request = req
	return resp
}

// Listen stands in for net.Listen.
func (n *Network) Listen(_, address string) (net.Listener, error) {
	n.mu.Lock()
	defer n.mu.Unlock()

	wanted := netip.MustParseAddrPort(address)
	if slices.Contains(n.unbindable, wanted.Addr()) {
		return nil, errors.New("cannot assign requested address") // The system's own words differ.
	}
	if wanted.Port() == 0 {
		address = netip.AddrPortFrom(wanted.Addr(), n.nextPort).String()
		n.nextPort++
	}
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

// RefuseToBind makes every later Listen on ip fail.
func (n *Network) RefuseToBind(ip string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.unbindable = append(n.unbindable, netip.MustParseAddr(ip))
}

// BeyondLoopback returns the addresses that are listened on and that another machine could reach.
func (n *Network) BeyondLoopback() []string {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.DeleteFunc(slices.Sorted(maps.Keys(n.listeners)), func(address string) bool {
		return netip.MustParseAddrPort(address).Addr().IsLoopback()
	})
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
