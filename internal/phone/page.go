// Package phone serves the page from which a phone finishes a sign-in. A phone that approves is sent
// to its own localhost, so the page gives it a way to hand that address back. The page's link is
// also short enough for a QR code that fits a small window.
package phone

import (
	"context"
	"encoding/base64"
	"fmt"
	"io"
	"net"
	"net/http"
	"sync"

	"planday-connect/flow"
	"planday-connect/internal/diagnose"
)

// Addresses for Serve, each with any free port.
const (
	BestAddress     = ":0" // The first of LocalAddresses.
	LoopbackAddress = "127.0.0.1:0"
)

// secretBytes is 128 bits. The longest IPv4 link then has 51 characters, and 53 fit a QR code of 29 modules.
const secretBytes = 16

// Options are what the page needs from outside the attempt. The zero value suits a real sign-in.
type Options struct {
	Addresses func() []Address // All of this machine's. Nil asks the system.
	Sandbox   http.Handler     // The demo's consent pages, which are then served beside the page.
}

// Status says where the page is served. The zero Status says that it is not.
type Status struct {
	Link    string // For the QR code. Whoever has it can answer the attempt.
	Host    string // The link's.
	Address string // What is listened on, as host:port.
	Reach   Reach
	Sandbox bool // The sandbox's consent pages are served there too.
}

// Served reports whether there is a page.
func (s Status) Served() bool { return s.Link != "" }

// ListenFunc is net.Listen, or what stands in for it.
type ListenFunc func(network, address string) (net.Listener, error)

// Page is one attempt's phone page. Its methods may be called from any goroutine.
type Page struct {
	attempt     *flow.Attempt
	redirectURI string
	listen      ListenFunc
	rand        io.Reader

	mu       sync.Mutex
	current  *site // Nil while the page is not served.
	closed   bool
	stopping sync.WaitGroup // Sites that may still owe a phone its outcome.
}

// NewPage returns a page that is not served yet.
func NewPage(attempt *flow.Attempt, redirectURI string, listen ListenFunc, rand io.Reader) *Page {
	return &Page{attempt: attempt, redirectURI: redirectURI, listen: listen, rand: rand}
}

// Serve starts the page on address, or moves it there, under a new link. The address is host:port,
// where no host means the best local one and port 0 any free one. If that fails, the page stays
// where it was, unless it had to give up that same port first.
func (p *Page) Serve(address string, options Options) (Status, error) {
	if !p.attempt.UsesPKCE() {
		return Status{}, diagnose.New(diagnose.PhoneNeedsPKCE).
			WithHint("run again without --minimal, or paste the address here")
	}
	where, err := locate(address, options)
	if err != nil {
		return Status{}, err
	}

	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		return Status{}, context.Canceled
	}
	path, err := p.newPath()
	if err != nil {
		return Status{}, err
	}
	if p.current != nil && portOf(p.current.listener) == where.port {
		p.stopCurrent()
	}
	listener, err := where.bind(p.listen)
	if err != nil {
		return Status{}, err
	}

	p.stopCurrent()
	p.current = &site{
		attempt:     p.attempt,
		redirectURI: p.redirectURI,
		sandbox:     options.Sandbox,
		path:        path,
		listener:    listener,
		status: Status{
			Link:    "http://" + net.JoinHostPort(where.linkHost, portOf(listener)) + path,
			Host:    where.linkHost,
			Address: listener.Addr().String(),
			Reach:   where.reach(listener),
			Sandbox: options.Sandbox != nil,
		},
	}
	p.current.start()
	return p.current.status, nil
}

func (p *Page) newPath() (string, error) {
	secret := make([]byte, secretBytes)
	if _, err := io.ReadFull(p.rand, secret); err != nil {
		return "", fmt.Errorf("no randomness is available: %w", err)
	}
	return "/" + base64.RawURLEncoding.EncodeToString(secret), nil
}

// Status says where the page is served now.
func (p *Page) Status() Status {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.current == nil {
		return Status{}
	}
	return p.current.status
}

// Stop frees the port and does not wait. A phone whose paste was taken still gets the outcome.
func (p *Page) Stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.stopCurrent()
}

// Close is for when the attempt has ended. It stops the page for good, and returns
// once every waiting phone has been sent the outcome.
func (p *Page) Close() {
	p.mu.Lock()
	p.closed = true
	p.stopCurrent()
	p.mu.Unlock()

	p.stopping.Wait()
}

func (p *Page) stopCurrent() {
	if p.current == nil {
		return
	}
	p.current.stopAccepting()
	p.stopping.Go(p.current.closeWhenAnswered)
	p.current = nil
}
