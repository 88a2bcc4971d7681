package phone

import (
	"crypto/subtle"
	"errors"
	"net"
	"net/http"
	"sync"
	"sync/atomic"

	"planday-connect/flow"
	"planday-connect/internal/htmlpage"
)

// maxPostBytes is as much as the callback's listener takes of an address.
const maxPostBytes = 64 << 10

// The reasons for which a post is refused before it is read as a paste.
var (
	errTooLong    = errors.New("that paste was not used: it is far too long; copy only the address")
	errUnreadable = errors.New("that paste did not arrive whole; paste it again")
)

// site is the page on one address, under one link.
type site struct {
	attempt     *flow.Attempt
	redirectURI string
	sandbox     http.Handler // Nil outside the demo.
	path        string
	listener    net.Listener
	status      Status

	server  *http.Server
	stopped atomic.Bool
	pastes  sync.RWMutex // Read-locked by each paste until it is answered.
}

func (s *site) start() {
	s.server = htmlpage.NewServer(s)
	go func() { _ = s.server.Serve(s.listener) }() // It ends when the listener is closed.
}

func (s *site) stopAccepting() {
	s.stopped.Store(true) // For connections that are open already.
	_ = s.listener.Close()
}

func (s *site) closeWhenAnswered() {
	s.pastes.Lock()
	defer s.pastes.Unlock()
	_ = s.server.Close()
}

// ServeHTTP answers every request to the listener. Only one for the secret path learns anything of the attempt.
func (s *site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	isPage := subtle.ConstantTimeCompare([]byte(r.URL.Path), []byte(s.path)) == 1
	switch {
	case s.stopped.Load():
		endedPage().Write(w, http.StatusNotFound)
	case isPage:
		s.servePage(w, r)
	case s.sandbox != nil:
		s.sandbox.ServeHTTP(w, r)
	default:
		http.NotFound(w, r)
	}
}

func (s *site) servePage(w http.ResponseWriter, r *http.Request) {
	switch r.Method {
	case http.MethodGet, http.MethodHead:
		s.stepsPage(r).Write(w, http.StatusOK)
	case http.MethodPost:
		s.servePaste(w, r)
	default:
		w.Header().Set("Allow", "GET, HEAD, POST")
		http.Error(w, "only GET and POST are served here", http.StatusMethodNotAllowed)
	}
}

func (s *site) servePaste(w http.ResponseWriter, r *http.Request) {
	// The form is read before the lock, which a slow sender must not hold.
	r.Body = http.MaxBytesReader(w, r.Body, maxPostBytes)
	err := r.ParseForm()
	if _, tooLong := errors.AsType[*http.MaxBytesError](err); tooLong {
		s.retryPage(r, errTooLong).Write(w, http.StatusRequestEntityTooLarge)
		return
	}
	if err != nil {
		s.retryPage(r, errUnreadable).Write(w, http.StatusBadRequest)
		return
	}

	s.pastes.RLock()
	defer s.pastes.RUnlock()
	if s.stopped.Load() { // While the form was on its way.
		endedPage().Write(w, http.StatusNotFound)
		return
	}
	outcome, err := s.attempt.PasteAndWait(r.Context(), r.PostForm.Get(htmlpage.PasteField))
	if err != nil {
		s.retryPage(r, err).Write(w, http.StatusBadRequest)
		return
	}
	outcome.Sandbox = s.sandbox != nil
	outcome.Write(w, http.StatusOK)
}
