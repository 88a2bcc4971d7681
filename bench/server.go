//go:build unix

package main

import (
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

// server is a sandbox that approves at once and counts the time that it spends on token requests.
// Nearly all of that is signing.
type server struct {
	URL string

	sandbox       *sandbox.Server
	http          *http.Server
	signingNanos  atomic.Int64
	tokenRequests atomic.Int64
}

func startServer() (*server, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}

	s := &server{URL: "http://" + listener.Addr().String()}
	s.sandbox = sandbox.New(s.URL, sandbox.Options{AutoApprove: true})
	s.http = &http.Server{Handler: s, ReadHeaderTimeout: time.Minute}
	go func() { _ = s.http.Serve(listener) }() // It ends when the server is closed.
	return s, nil
}

func (s *server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.URL.Path == listPath {
		serveList(w, r)
		return
	}

	start := time.Now()
	s.sandbox.ServeHTTP(w, r)
	if r.URL.Path == planday.TokenPath {
		s.signingNanos.Add(time.Since(start).Nanoseconds())
		s.tokenRequests.Add(1)
	}
}

// signingTime returns the total so far.
func (s *server) signingTime() time.Duration {
	return time.Duration(s.signingNanos.Load())
}

func (s *server) Close() error {
	return s.http.Close()
}
