package htmlpage

import (
	"io"
	"log"
	"net/http"
	"time"
)

const (
	maxHeaderBytes = 64 << 10 // Roomy, because every program on localhost shares its cookies.
	headerTimeout  = 10 * time.Second
	pageTimeout    = 2 * time.Minute // Longer than an exchange, whose page it would cut off.
)

// NewServer returns a server for the pages of a sign-in, bounded so that strays cannot keep a browser out.
func NewServer(handler http.Handler) *http.Server {
	server := &http.Server{
		Handler:           handler,
		MaxHeaderBytes:    maxHeaderBytes,
		ReadHeaderTimeout: headerTimeout,
		ReadTimeout:       pageTimeout,
		WriteTimeout:      pageTimeout,
		ConnState:         new(idleConns).track,
		ErrorLog:          log.New(io.Discard, "", 0), // Strays and refused certificates would litter the screen.
	}
	server.SetKeepAlivesEnabled(false)
	return server
}
