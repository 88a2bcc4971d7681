package flow

import (
	"crypto/tls"
	"net"
	"net/http"
	"net/url"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/htmlpage"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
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
	a.Route = Route{Local: httpclient.IsLoopback(redirect.Hostname()), Port: portOf(redirect)}
	reachable := a.Route.Local || o.Listen != ""
	if o.PasteOnly || !reachable {
		return nil
	}

	// Any other https redirect URL ends at a tunnel, which forwards plain http.
	certificate := o.Certificate
	if certificate == nil && redirect.Scheme == "https" && a.Route.Local {
		made, err := selfSigned(redirect.Hostname(), a.client.Web.Now())
		if err != nil {
			return err
		}
		certificate = &made
		a.Route.SelfSigned = true
	}

	listeners, err := a.client.bind(listenAddress(redirect, o.Listen))
	if err != nil {
		return err
	}
	a.listeners = listeners
	a.server = htmlpage.NewServer(http.HandlerFunc(a.serve))
	watchConnections(a.server, a.noteStray)
	for _, listener := range listeners {
		a.Route.Addresses = append(a.Route.Addresses, listener.Addr().String())
		go serveOn(a.server, listener, certificate)
	}
	return nil
}

// stopListening waits until every browser that brought an answer has been sent its page.
func (a *Attempt) stopListening() {
	if a.server == nil {
		return
	}
	closeAll(a.listeners)
	a.browsers.Lock()
	defer a.browsers.Unlock()
	_ = a.server.Close()
}

func portOf(redirect *url.URL) string {
	switch {
	case redirect.Port() != "":
		return redirect.Port()
	case redirect.Scheme == "https":
		return "443"
	default:
		return "80"
	}
}

// listenAddress completes the address that was asked for, if any, from the redirect URL.
func listenAddress(redirect *url.URL, asked string) string {
	if asked == "" {
		return net.JoinHostPort(redirect.Hostname(), portOf(redirect))
	}
	if host, anyPort := strings.CutSuffix(asked, ":0"); anyPort { // Nothing could find a random one.
		return host + ":" + portOf(redirect)
	}
	return asked
}

// serveOn returns when the listener is closed. Without a certificate it serves plain http.
func serveOn(server *http.Server, listener net.Listener, certificate *tls.Certificate) {
	listener = watchedListener{Listener: listener, servesTLS: certificate != nil}
	if certificate != nil {
		listener = tls.NewListener(listener, &tls.Config{
			Certificates: []tls.Certificate{*certificate},
			MinVersion:   tls.VersionTLS12,
		})
	}
	_ = server.Serve(listener)
}

// bind listens on address. For localhost that means both loopback addresses, since a browser may pick either. It fails
// if either is in use, because the program that listens there could receive the code.
func (c *Client) bind(address string) ([]net.Listener, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, diagnose.Newf(diagnose.CannotListen, "%s is not an address to listen on", text.Quote(address))
	}
	isLocalhost := strings.EqualFold(host, "localhost")
	if isLocalhost {
		host = "127.0.0.1"
	}
	first, err := c.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, listenError(err, port)
	}
	if !isLocalhost {
		return []net.Listener{first}, nil
	}

	second, err := c.Listen("tcp", net.JoinHostPort("::1", port))
	if httpclient.IsPortInUse(err) {
		_ = first.Close()
		return nil, listenError(err, port)
	}
	if err != nil {
		return []net.Listener{first}, nil //nolint:nilerr // This machine has no IPv6.
	}
	return []net.Listener{first, second}, nil
}

func listenError(err error, port string) error {
	if httpclient.IsPortInUse(err) {
		return diagnose.Newf(diagnose.PortInUse, "port %s is in use, so the redirect cannot be received", port)
	}
	return diagnose.Newf(diagnose.CannotListen, "the redirect cannot be received (%s)", text.Safe(err.Error())).
		WithErr(err)
}

func closeAll(listeners []net.Listener) {
	for _, listener := range listeners {
		_ = listener.Close()
	}
}
