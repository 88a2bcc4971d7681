package testkit

import (
	"io"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"

	"planday-connect/internal/sandbox"
)

// Interceptor answers a request in the sandbox's place. It may pass the request on to next.
type Interceptor func(w http.ResponseWriter, r *http.Request, next http.Handler)

// Sandbox is a sandbox on loopback whose replies a test can watch and replace.
type Sandbox struct {
	URL string

	inner *sandbox.Server

	mu           sync.Mutex
	interceptors map[string]Interceptor // By path.
	counts       map[string]int         // By path.
}

// NewSandbox starts a sandbox that lasts as long as the test.
func NewSandbox(t testing.TB, options sandbox.Options) *Sandbox {
	server := httptest.NewUnstartedServer(nil)
	baseURL := "http://" + server.Listener.Addr().String()
	options.Key = Key()
	s := &Sandbox{
		URL:          baseURL,
		inner:        sandbox.New(baseURL, options),
		interceptors: map[string]Interceptor{},
		counts:       map[string]int{},
	}

	server.Config.Handler = http.HandlerFunc(s.serve)
	server.Start()
	t.Cleanup(server.Close)
	return s
}

func (s *Sandbox) serve(w http.ResponseWriter, r *http.Request) {
	s.mu.Lock()
	s.counts[r.URL.Path]++
	interceptor := s.interceptors[r.URL.Path]
	s.mu.Unlock()

	if interceptor == nil {
		s.inner.ServeHTTP(w, r)
		return
	}
	interceptor(w, r, s.inner)
}

// Intercept puts interceptor in front of path. Nil restores the sandbox's own handler.
func (s *Sandbox) Intercept(path string, interceptor Interceptor) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.interceptors[path] = interceptor
}

// Reply answers every request for path with a fixed status and body.
func (s *Sandbox) Reply(path string, status int, body string) {
	s.Intercept(path, func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	})
}

// Edit passes the body of each reply for path through change.
func (s *Sandbox) Edit(path string, change func(body string) string) {
	s.Intercept(path, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		recorded := httptest.NewRecorder()
		next.ServeHTTP(recorded, r)

		w.Header().Set("Date", recorded.Header().Get("Date"))
		w.WriteHeader(recorded.Code)
		_, _ = io.WriteString(w, change(recorded.Body.String()))
	})
}

// Count returns how many requests for path have arrived.
func (s *Sandbox) Count(path string) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.counts[path]
}
