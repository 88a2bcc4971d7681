package flow

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"net/http"
)

// tlsHandshakeRecord is the first byte that a TLS client sends.
const tlsHandshakeRecord = 0x16

var errUnexpectedTLS = errors.New("a TLS handshake was sent to a plain listener")

// watchConnections reports each connection that sent something and never reached the handler.
// net/http turns those away by itself, and tells nobody. The server's listeners must be watchedListeners.
func watchConnections(server *http.Server, report func(stray)) {
	type connKey struct{}
	server.ConnContext = func(ctx context.Context, conn net.Conn) context.Context {
		return context.WithValue(ctx, connKey{}, unwrap(conn))
	}

	handler := server.Handler
	server.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.Context().Value(connKey{}).(*watchedConn).handled = true
		handler.ServeHTTP(w, r)
	})

	trackState := server.ConnState
	server.ConnState = func(conn net.Conn, state http.ConnState) {
		trackState(conn, state)
		if state == http.StateActive {
			unwrap(conn).beganRequest = true
		}
		if state != http.StateClosed {
			return
		}
		if s, failed := failureOf(conn); failed {
			report(s)
		}
	}
}

// failureOf says why a closed connection brought no request. One that was only opened in advance has not failed.
func failureOf(conn net.Conn) (s stray, failed bool) {
	watched := unwrap(conn)
	tlsConn, servesTLS := conn.(*tls.Conn)
	switch {
	case watched.handled || !watched.sentData:
		return stray{}, false
	case watched.sentTLS && !servesTLS:
		return httpsToHTTP, true
	case !watched.sentTLS && servesTLS:
		return httpToHTTPS, true
	case servesTLS && !tlsConn.ConnectionState().HandshakeComplete:
		return failedHandshake, true
	default:
		return unreadableRequest, watched.beganRequest
	}
}

func unwrap(conn net.Conn) *watchedConn {
	if tlsConn, ok := conn.(*tls.Conn); ok {
		conn = tlsConn.NetConn()
	}
	return conn.(*watchedConn)
}

// watchedListener hands out watchedConns. It goes below TLS, to see the bytes as they were sent.
type watchedListener struct {
	net.Listener
	servesTLS bool
}

func (l watchedListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return &watchedConn{Conn: conn, servesTLS: l.servesTLS}, nil
}

// watchedConn records how far a connection got. Only the goroutine that serves it sets the fields.
type watchedConn struct {
	net.Conn
	servesTLS bool

	sentData     bool
	sentTLS      bool
	beganRequest bool
	handled      bool
}

func (c *watchedConn) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	if n == 0 || c.sentData {
		return n, err
	}
	c.sentData = true
	c.sentTLS = p[0] == tlsHandshakeRecord
	if c.sentTLS && !c.servesTLS {
		return 0, errUnexpectedTLS // The server would otherwise wait for the end of a line that never comes.
	}
	return n, err
}

// CloseWrite lets the server's refusal of an oversized request arrive before the connection is reset.
func (c *watchedConn) CloseWrite() error {
	if tcpConn, ok := c.Conn.(*net.TCPConn); ok {
		return tcpConn.CloseWrite()
	}
	return nil
}
