// Package sandbox is an offline stand-in for Planday's identity server and API.
// It refuses what Planday is believed to refuse, in the same terse way.
package sandbox

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"crypto/rsa"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"sync"
	"time"

	"planday-connect/internal/htmlpage"
	"planday-connect/internal/planday"
)

// AppID is an App ID to try the sandbox with.
const AppID = "5a4db0c5-0000-4000-8000-000000000001"

const maxRequestBytes = 1 << 20

// The sizes of random values, in bytes.
const (
	idBytes     = 16
	secretBytes = 32
)

// Options configure a sandbox. The zero value is an ordinary one.
type Options struct {
	App         App
	AutoApprove bool // Skip the portal picker and the consent page.
	Faults      []Fault
	Tokens      []string          // Refresh tokens that work from the start, for any App ID. At most MaxTokens.
	Log         func(line string) // Gets each request and finding, safe to show. It must not block.
	Now         func() time.Time
	Rand        io.Reader
	Key         *rsa.PrivateKey
}

// Server is one sandbox. Its state lives in memory and ends with it.
type Server struct {
	URL string

	options    Options
	routes     map[string]handler
	signingKey func() *rsa.PrivateKey

	mu            sync.Mutex
	pending       *cache[*signIn] // By the ID in the picker and consent forms.
	answered      *cache[string]  // How each ended, by the same ID.
	codes         *cache[*signIn]
	refreshTokens *cache[*grant]
	accessTokens  *cache[*issuedToken]   // By jti.
	portals       map[int64]*portalState // By ID.
	apiCalls      int

	outage        outage
	tokensEndedAt time.Time // When an event last ended access tokens. It decides for those that are forgotten.

	// These change no reply. They are for the log and the findings.
	spentCodes  *cache[bool] // Whether the exchange worked.
	spentTokens *cache[*spentToken]
	states      *cache[*stateUse] // By hash.
	noticed     observations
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
		URL:           baseURL,
		options:       options,
		signingKey:    prepareKey(options.Key),
		pending:       newCache[*signIn](maxSignIns),
		answered:      newCache[string](maxSignIns),
		codes:         newCache[*signIn](maxSignIns),
		refreshTokens: newCache[*grant](maxConnections),
		accessTokens:  newCache[*issuedToken](maxAccessTokens),
		portals:       map[int64]*portalState{},
		spentCodes:    newCache[bool](maxSignIns),
		spentTokens:   newCache[*spentToken](maxSpentTokens),
		states:        newCache[*stateUse](maxSignIns),
	}
	s.routes = s.identityRoutes()
	s.addPortals()
	return s
}

// ServeHTTP answers a request and logs it.
func (s *Server) ServeHTTP(writer http.ResponseWriter, r *http.Request) {
	w := &response{ResponseWriter: writer}
	if strings.HasPrefix(strings.ToLower(r.URL.Path), controlPrefix) {
		s.serveControl(w, r)
	} else {
		w.requestBody, w.formErr = readBody(writer, r) // Before the lock, which a slow sender must not hold.
		s.servePlanday(w, r)
	}
	s.logRequest(w, r)

	if w.heldUntil != nil {
		<-w.heldUntil // A short reply stays in the server's buffer until this method returns.
	}
}

// servePlanday answers one request at a time, so handlers need no locks of their own.
func (s *Server) servePlanday(w *response, r *http.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()

	now := s.now()
	setDate(w, now)
	if answered := allowOtherOrigins(w, r); answered {
		return
	}
	handle, r := s.route(r)
	misdirected := s.noticeRequest(w, r)
	if s.outage.isOn(now) {
		writeOutagePage(w)
		return
	}

	handle(w, r)
	if misdirected != "" {
		w.note = misdirected // Whatever else is wrong follows from it.
	}
}

// Pages serves only what a browser passes through to give consent, so that another
// listener can offer that without the token endpoint and the API.
func (s *Server) Pages() http.Handler {
	paths := []string{planday.AuthorizePath, loginPath, consentPath, errorPath}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !slices.Contains(paths, r.URL.Path) {
			http.NotFound(w, r)
			return
		}
		s.ServeHTTP(w, r)
	})
}

func (s *Server) handleHome(w *response, _ *http.Request) {
	page := htmlpage.Page{
		Sandbox: true,
		Title:   "The sandbox is running",
		Lead:    "It stands in for Planday's identity server and API. To sign in to it:",
		Next:    "planday-connect --issuer " + s.URL + " --client-id " + AppID,
	}
	page.Write(w, http.StatusOK)
}

func (s *Server) now() time.Time {
	if s.hasFault(SkewedClock) {
		return s.options.Now().Add(clockSkew)
	}
	return s.options.Now()
}

// randomHex returns size random bytes in upper-case hex, as IdentityServer writes its handles.
func (s *Server) randomHex(size int) string {
	data := make([]byte, size)
	_, _ = io.ReadFull(s.options.Rand, data) // The system's source does not fail.
	return fmt.Sprintf("%X", data)
}

// readBody returns the body, and leaves in r whatever part of a bad form can be read.
func readBody(w http.ResponseWriter, r *http.Request) ([]byte, error) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRequestBytes))
	if err != nil {
		body = nil
	}
	r.Body = io.NopCloser(bytes.NewReader(body))
	return body, cmp.Or(err, r.ParseForm())
}
