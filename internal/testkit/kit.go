// Package testkit holds what the tests of several packages share. No part of the program imports it.
package testkit

import (
	"crypto/rsa"
	"math/big"
	"math/rand/v2"
	"net"
	"net/http"
	"net/http/httptest"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
)

// Key returns the same RSA key on every run, so that tokens can stand in golden files.
var Key = sync.OnceValue(func() *rsa.PrivateKey {
	source := rand.NewChaCha8([32]byte{})
	one, exponent := big.NewInt(1), big.NewInt(65537)
	prime := func() *big.Int {
		data := make([]byte, 128)
		for {
			_, _ = source.Read(data)
			data[0] |= 0xc0
			data[127] |= 1
			if p := new(big.Int).SetBytes(data); p.ProbablyPrime(0) {
				return p
			}
		}
	}
	p, q := prime(), prime()
	totient := new(big.Int).Mul(new(big.Int).Sub(p, one), new(big.Int).Sub(q, one))
	key := &rsa.PrivateKey{
		PublicKey: rsa.PublicKey{N: new(big.Int).Mul(p, q), E: int(exponent.Int64())},
		D:         new(big.Int).ModInverse(exponent, totient), Primes: []*big.Int{p, q},
	}
	key.Precompute()
	return key
})

// Sandbox is a sandbox on loopback whose replies a test can watch and replace.
type Sandbox struct {
	URL string

	mu       sync.Mutex
	handlers map[string]func(w http.ResponseWriter, r *http.Request, sandbox http.Handler)
	counts   map[string]int
}

// NewSandbox starts a sandbox that lasts as long as the test.
func NewSandbox(t testing.TB, options sandbox.Options) *Sandbox {
	server := httptest.NewUnstartedServer(nil)
	s := &Sandbox{
		URL: "http://" + server.Listener.Addr().String(), counts: map[string]int{},
		handlers: map[string]func(http.ResponseWriter, *http.Request, http.Handler){},
	}
	options.Key = Key()
	inner := sandbox.New(s.URL, options)
	server.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		s.mu.Lock()
		s.counts[r.URL.Path]++
		handler := s.handlers[r.URL.Path]
		s.mu.Unlock()
		if handler == nil {
			inner.ServeHTTP(w, r)
			return
		}
		handler(w, r, inner)
	})
	server.Start()
	t.Cleanup(server.Close)
	return s
}

// Intercept puts handler in front of path. Nil restores the sandbox's own.
func (s *Sandbox) Intercept(path string, handler func(w http.ResponseWriter, r *http.Request, sandbox http.Handler)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.handlers[path] = handler
}

// Reply answers every request for path with a fixed status and body.
func (s *Sandbox) Reply(path string, status int, body string) {
	s.Intercept(path, func(w http.ResponseWriter, _ *http.Request, _ http.Handler) {
		w.WriteHeader(status)
		_, _ = w.Write([]byte(body))
	})
}

// Edit passes the body of each reply for path through change.
func (s *Sandbox) Edit(path string, change func(body string) string) {
	s.Intercept(path, func(w http.ResponseWriter, r *http.Request, inner http.Handler) {
		recorded := httptest.NewRecorder()
		inner.ServeHTTP(recorded, r)
		w.Header().Set("Date", recorded.Header().Get("Date"))
		w.WriteHeader(recorded.Code)
		_, _ = w.Write([]byte(change(recorded.Body.String())))
	})
}

// Count returns how many requests for path have arrived.
func (s *Sandbox) Count(path string) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.counts[path]
}

// FreePort returns a loopback port that nothing listens on. It comes from below the
// range that the system hands to outgoing connections, which could take it meanwhile.
func FreePort(t testing.TB) string {
	for range 100 {
		port := strconv.Itoa(15000 + rand.IntN(15000))
		if listener, err := net.Listen("tcp", "127.0.0.1:"+port); err == nil {
			require.NoError(t, listener.Close())
			return port
		}
	}
	t.Fatal("no free port")
	return ""
}

// Clock is a time that moves only when told to.
type Clock struct {
	mu     sync.Mutex
	passed time.Duration
}

// Now returns the clock's time, which starts on a fixed morning.
func (c *Clock) Now() time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	return time.Date(2026, time.March, 2, 9, 0, 0, 0, time.UTC).Add(c.passed)
}

// Advance moves the clock on.
func (c *Clock) Advance(d time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.passed += d
}
