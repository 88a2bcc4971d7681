// Package sandbox is an offline stand-in for Planday's identity server and API.
// It refuses what Planday is believed to refuse, in the same terse way.
package sandbox

import (
	"crypto/rand"
	"crypto/rsa"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/go-jose/go-jose/v4"

	"planday-connect/internal/htmlpage"
	"planday-connect/internal/planday"
)

// AppID is an App ID to try the sandbox with.
const AppID = "5a4db0c5-0000-4000-8000-000000000001"

// App narrows what the sandbox treats as registered. Left empty, that is
// any UUID, any redirect URL on loopback, and every scope.
type App struct {
	ClientID    string
	RedirectURI string
	Scopes      []string
}

// Options configure a sandbox. The zero value is an ordinary one.
type Options struct {
	App         App
	AutoApprove bool // Skip the portal picker and the consent page.
	Faults      []Fault
	Now         func() time.Time
	Rand        io.Reader
	Key         *rsa.PrivateKey
}

// Server is one sandbox. Its state lives in memory and ends with it.
type Server struct {
	URL string

	options Options
	mux     *http.ServeMux
	key     func() *rsa.PrivateKey

	mu       sync.Mutex
	pending  map[string]*grant // By the ID in the picker and consent forms.
	codes    map[string]*grant
	refresh  map[string]*grant
	calls    map[int64]*window // By portal.
	apiCalls int
}

// New returns a sandbox that believes itself to be at baseURL.
func New(baseURL string, options Options) *Server {
	if options.Now == nil {
		options.Now = time.Now
	}
	if options.Rand == nil {
		options.Rand = rand.Reader
	}
	s := &Server{
		URL: baseURL, options: options, mux: http.NewServeMux(),
		pending: map[string]*grant{}, codes: map[string]*grant{}, refresh: map[string]*grant{}, calls: map[int64]*window{},
	}
	s.key = sync.OnceValue(func() *rsa.PrivateKey {
		if options.Key != nil {
			return options.Key
		}
		key, err := rsa.GenerateKey(rand.Reader, 2048)
		if err != nil {
			panic(err) // Only an invalid size can fail.
		}
		return key
	})
	go s.key() // Making a key takes a moment, which nobody should have to wait for.

	s.mux.HandleFunc("GET /{$}", s.home)
	s.mux.HandleFunc("GET "+planday.DiscoveryPath, s.discovery)
	s.mux.HandleFunc("GET "+planday.KeysPath, s.keys)
	s.mux.HandleFunc("GET "+planday.AuthorizePath, s.authorize)
	s.mux.HandleFunc("GET /home/error", s.errorPage)
	s.mux.HandleFunc("/login", s.pickPortal)
	s.mux.HandleFunc("/consent", s.consent)
	s.mux.HandleFunc(planday.TokenPath, s.token)
	s.mux.HandleFunc(planday.RevokePath, s.revoke)
	s.mux.HandleFunc("/", s.api)
	return s
}

// Start serves a new sandbox on address until stop is called.
func Start(address string, options Options) (s *Server, stop func(), err error) {
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, nil, err
	}
	bound, _ := listener.Addr().(*net.TCPAddr)
	host, _, _ := net.SplitHostPort(address) // Listen has parsed it.
	if bound.IP.IsUnspecified() {
		host = "127.0.0.1"
	}
	s = New("http://"+net.JoinHostPort(host, fmt.Sprint(bound.Port)), options)
	server := &http.Server{Handler: s, ReadTimeout: 30 * time.Second, IdleTimeout: time.Minute, ErrorLog: log.New(io.Discard, "", 0)}
	go func() { _ = server.Serve(listener) }() // It ends when the server is closed.
	return s, func() { _ = server.Close() }, nil
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	r.Body = http.MaxBytesReader(w, r.Body, 1<<20)
	_ = r.ParseForm() // Before the lock, which a slow sender must not hold. A bad form reads as an empty one.
	s.mu.Lock()
	defer s.mu.Unlock()
	setDate(w, s.now())
	s.mux.ServeHTTP(w, r)
}

func setDate(w http.ResponseWriter, now time.Time) {
	w.Header().Set("Date", now.UTC().Format(http.TimeFormat))
}

func (s *Server) has(fault Fault) bool { return slices.Contains(s.options.Faults, fault) }

func (s *Server) now() time.Time {
	if s.has(SkewedClock) {
		return s.options.Now().Add(66 * time.Minute)
	}
	return s.options.Now()
}

// random returns size random bytes in upper-case hex, as IdentityServer writes its handles.
func (s *Server) random(size int) string {
	data := make([]byte, size)
	_, _ = io.ReadFull(s.options.Rand, data) // The system's source does not fail.
	return fmt.Sprintf("%X", data)
}

func writeJSON[T any](w http.ResponseWriter, status int, v T) {
	w.Header().Set("Content-Type", "application/json; charset=utf-8")
	w.Header().Set("Cache-Control", "no-store")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(v) // A client that has gone away needs no reply.
}

func (s *Server) home(w http.ResponseWriter, _ *http.Request) {
	htmlpage.Page{
		Sandbox: true, Title: "The sandbox is running", Lead: "It stands in for Planday's identity server and API. To sign in to it:",
		Next: "planday-connect --issuer " + s.URL + " --client-id " + AppID,
	}.Write(w, http.StatusOK)
}

func (s *Server) discovery(w http.ResponseWriter, _ *http.Request) {
	writeJSON(w, http.StatusOK, struct {
		Issuer        string   `json:"issuer"`
		Keys          string   `json:"jwks_uri"`
		Authorize     string   `json:"authorization_endpoint"`
		Token         string   `json:"token_endpoint"`
		Revoke        string   `json:"revocation_endpoint"`
		Scopes        []string `json:"scopes_supported"`
		Grants        []string `json:"grant_types_supported"`
		ResponseTypes []string `json:"response_types_supported"`
		Subjects      []string `json:"subject_types_supported"`
		Algorithms    []string `json:"id_token_signing_alg_values_supported"`
		Challenges    []string `json:"code_challenge_methods_supported"`
	}{
		s.URL, s.URL + planday.KeysPath, s.URL + planday.AuthorizePath, s.URL + planday.TokenPath, s.URL + planday.RevokePath,
		planday.ScopeNames(), []string{"authorization_code", "refresh_token"}, []string{"code"}, []string{"public"},
		[]string{"RS256"}, []string{"plain", "S256"},
	})
}

func (s *Server) keys(w http.ResponseWriter, _ *http.Request) {
	writeJSON(w, http.StatusOK, jose.JSONWebKeySet{Keys: []jose.JSONWebKey{
		{Key: &s.key().PublicKey, KeyID: keyID, Algorithm: "RS256", Use: "sig"},
	}})
}
