package cli

import (
	"errors"
	"net"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"planday-connect/internal/httpclient"
)

// acceptRetryDelay is the wait after a failure that may pass, such as too many open files.
const acceptRetryDelay = 100 * time.Millisecond

// heldPort is a port that stays bound while the demo runs, so that nothing else can take it before or between
// sign-ins. Each sign-in borrows it through Listen.
type heldPort struct {
	address   *net.TCPAddr
	listeners []*heldListener
}

// holdPort binds a free port on host. With 127.0.0.1 goes ::1, since a sign-in listens on both for localhost.
func holdPort(host string) (*heldPort, error) {
	for {
		first, err := net.Listen("tcp", net.JoinHostPort(host, "0"))
		if err != nil {
			return nil, err
		}
		port := &heldPort{address: first.Addr().(*net.TCPAddr)}
		port.hold(first)
		if port.address.IP.String() != "127.0.0.1" {
			return port, nil
		}

		second, err := net.Listen("tcp", net.JoinHostPort("::1", strconv.Itoa(port.address.Port)))
		if httpclient.IsPortInUse(err) {
			defer port.Release() // Until then, it cannot be picked again.
			continue
		}
		if err == nil { // Otherwise this machine has no IPv6.
			port.hold(second)
		}
		return port, nil
	}
}

func (p *heldPort) hold(listener net.Listener) {
	held := &heldListener{Listener: listener}
	p.listeners = append(p.listeners, held)
	go held.passConnectionsOn()
}

// Listen is net.Listen, except that it lends out an address that is held.
func (p *heldPort) Listen(network, address string) (net.Listener, error) {
	for _, held := range p.listeners {
		if held.Addr().String() == address {
			return held.lend(), nil
		}
	}
	return net.Listen(network, address)
}

// Release frees the port.
func (p *heldPort) Release() {
	for _, held := range p.listeners {
		_ = held.Close()
	}
}

// heldListener accepts connections for its latest borrower.
type heldListener struct {
	net.Listener
	borrower atomic.Pointer[lentListener]
}

func (h *heldListener) lend() net.Listener {
	lent := &lentListener{address: h.Addr(), connections: make(chan net.Conn), closed: make(chan struct{})}
	h.borrower.Store(lent)
	return lent
}

// passConnectionsOn hangs up while nobody borrows the port, so that no browser is left waiting.
func (h *heldListener) passConnectionsOn() {
	for {
		connection, err := h.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			time.Sleep(acceptRetryDelay)
			continue
		}
		if borrower := h.borrower.Load(); borrower == nil || !borrower.take(connection) {
			_ = connection.Close()
		}
	}
}

// lentListener is a listener whose Close leaves the port bound.
type lentListener struct {
	address     net.Addr
	connections chan net.Conn
	closed      chan struct{}
	closeOnce   sync.Once
}

// take hands a connection to Accept, and reports false if the listener is closed instead.
func (l *lentListener) take(connection net.Conn) bool {
	select {
	case l.connections <- connection:
		return true
	case <-l.closed:
		return false
	}
}

func (l *lentListener) Accept() (net.Conn, error) {
	select {
	case connection := <-l.connections:
		return connection, nil
	case <-l.closed:
		return nil, net.ErrClosed
	}
}

func (l *lentListener) Close() error {
	l.closeOnce.Do(func() { close(l.closed) })
	return nil
}

func (l *lentListener) Addr() net.Addr { return l.address }
