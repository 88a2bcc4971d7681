package sandbox

import (
	"io"
	"log"
	"net"
	"net/http"
	"strconv"
	"time"
)

// Start serves a new sandbox on address until stop is called.
func Start(address string, options Options) (s *Server, stop func(), err error) {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, nil, err
	}

	s = New(urlOf(listener, address), options)
	server := &http.Server{
		Handler:     s,
		ReadTimeout: 30 * time.Second,
		IdleTimeout: time.Minute,
		ErrorLog:    log.New(io.Discard, "", 0),
	}
	go func() { _ = server.Serve(listener) }() // It ends when the server is closed.

	stop = func() { _ = server.Close() }
	return s, stop, nil
}

// urlOf returns where a listener is reached: at the host that was asked for, on the port that it got.
func urlOf(listener net.Listener, address string) string {
	bound, _ := listener.Addr().(*net.TCPAddr)
	host, _, _ := net.SplitHostPort(address) // Listen has parsed it.
	if bound.IP.IsUnspecified() {
		host = "127.0.0.1"
	}
	return "http://" + net.JoinHostPort(host, strconv.Itoa(bound.Port))
}
