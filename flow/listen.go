package flow

import (
	"cmp"
	"crypto/tls"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
)

const (
	maxUnread      = 200      // Connections that may be open without having sent a request.
	maxHeaderBytes = 64 << 10 // Roomy, because every program on localhost shares its cookies.
)

// Route says how the answer to an attempt can come back. Pasting it always works.
type Route struct {
	Addresses  []string // What is listened on; none if only a paste can end the attempt.
	Local      bool     // The redirect URL names the machine that the browser runs on.
	Port       string   // The redirect URL's port.
	SelfSigned bool     // The browser will warn about the listener's certificate.
}

// listen binds the callback's addresses and starts serving them.
func (a *Attempt) listen(redirect *url.URL, o Options) error {
	a.Route = Route{Local: httpclient.IsLoopback(redirect.Hostname()), Port: redirect.Port()}
	if a.Route.Port == "" {
		a.Route.Port = map[string]string{"http": "80", "https": "443"}[redirect.Scheme]
	}
	if o.PasteOnly || o.Listen == "" && !a.Route.Local {
		return nil
	}
	// Any other https redirect URL ends at a tunnel, which forwards plain http.
	certificate := o.Certificate
	if certificate == nil && redirect.Scheme == "https" && a.Route.Local {
		made, err := selfSigned(redirect.Hostname(), a.client.Web.Now())
		if err != nil {
			return err
		}
		certificate, a.Route.SelfSigned = &made, true
	}
	address := cmp.Or(o.Listen, net.JoinHostPort(redirect.Hostname(), a.Route.Port))
	if host, anyPort := strings.CutSuffix(address, ":0"); anyPort { // Nothing could find a random one.
		address = host + ":" + a.Route.Port
	}
	listeners, err := a.client.bind(address)
	if err != nil {
		return err
	}
	a.listeners = listeners
	a.server = &http.Server{
		Handler:        http.HandlerFunc(a.serve),
		MaxHeaderBytes: maxHeaderBytes,
		ReadTimeout:    2 * time.Minute, // Longer than an exchange, whose page it would cut off.
		WriteTimeout:   2 * time.Minute,
		ConnState:      new(unread).track,
		ErrorLog:       log.New(io.Discard, "", 0), // Strays and refused certificates would litter the screen.

		ReadHeaderTimeout: 10 * time.Second,
	}
	a.server.SetKeepAlivesEnabled(false)
	for _, listener := range listeners {
		a.Route.Addresses = append(a.Route.Addresses, listener.Addr().String())
		if certificate != nil {
			listener = tls.NewListener(listener, &tls.Config{Certificates: []tls.Certificate{*certificate}, MinVersion: tls.VersionTLS12})
		}
		go func() { _ = a.server.Serve(listener) }() // It ends when Close closes the listener.
	}
	return nil
}

// bind listens on address. For localhost that means both loopback addresses, since a
// browser may pick either. One that is taken is fatal, for its owner would get the code.
func (c *Client) bind(address string) ([]net.Listener, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, diagnose.Newf(diagnose.CannotListen, "%s is not an address to listen on", text.Quote(address))
	}
	hosts := []string{host}
	if httpclient.IsLoopback(host) && net.ParseIP(host) == nil {
		hosts = []string{"127.0.0.1", "::1"}
	}
	var listeners []net.Listener
	for i, host := range hosts {
		listener, err := c.Listen("tcp", net.JoinHostPort(host, port))
		switch {
		case err == nil:
			listeners = append(listeners, listener)
		case inUse(err):
			closeAll(listeners)
			return nil, diagnose.Newf(diagnose.PortInUse, "port %s is in use, so the redirect cannot be received", port)
		case i == 0: // The second failing otherwise just means that there is no IPv6.
			return nil, diagnose.Newf(diagnose.CannotListen, "the redirect cannot be received (%s)", text.Safe(err.Error()))
		}
	}
	return listeners, nil
}

func inUse(err error) bool {
	const onWindows = syscall.Errno(10048) // WSAEADDRINUSE
	return errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, onWindows)
}

func closeAll(listeners []net.Listener) {
	for _, listener := range listeners {
		_ = listener.Close()
	}
}

// unread bounds the connections that have not sent a request yet. It drops the
// oldest instead of refusing the newest, so idle ones cannot keep the browser out.
type unread struct {
	mu    sync.Mutex
	conns []net.Conn
}

func (u *unread) track(conn net.Conn, state http.ConnState) {
	u.mu.Lock()
	defer u.mu.Unlock()
	if state != http.StateNew {
		u.conns = slices.DeleteFunc(u.conns, func(c net.Conn) bool { return c == conn })
		return
	}
	if u.conns = append(u.conns, conn); len(u.conns) > maxUnread {
		_ = u.conns[0].SetDeadline(time.Unix(1, 0))
		u.conns = slices.Delete(u.conns, 0, 1)
	}
}
