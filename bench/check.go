//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
)

const (
	checkedPortals = 1000
	checkLatency   = 50 * time.Millisecond

	appCallsPerSecond = 100
	appCallsPerMinute = 2000

	// leastCheckTime has each second's requests sent at its very start, and the last of them answered.
	leastCheckTime = (checkedPortals/appCallsPerSecond-1)*time.Second + checkLatency
)

// limitedServer answers refreshes after a delay, with replies that were signed beforehand.
// It enforces an app's limits over every window of time, and not just whole seconds and minutes.
type limitedServer struct {
	replies     map[string][]byte // By refresh token.
	refused     atomic.Int64
	connections atomic.Int64

	mu       sync.Mutex
	arrivals []time.Time
}

func (s *limitedServer) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	isAllowed := s.admit()
	time.Sleep(checkLatency)
	if !isAllowed {
		s.refused.Add(1)
		w.Header().Set("X-Ratelimit-Reset", "1")
		w.WriteHeader(http.StatusTooManyRequests)
		return
	}
	_, _ = w.Write(s.replies[r.PostFormValue("refresh_token")]) // The check fails if this does.
}

func (s *limitedServer) admit() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.arrivals = append(s.arrivals, time.Now())
	return !s.exceeds(appCallsPerSecond, time.Second) && !s.exceeds(appCallsPerMinute, time.Minute)
}

func (s *limitedServer) exceeds(calls int, window time.Duration) bool {
	latest := len(s.arrivals) - 1
	return latest >= calls && s.arrivals[latest].Sub(s.arrivals[latest-calls]) < window
}

func (s *limitedServer) countConnection(_ net.Conn, state http.ConnState) {
	if state == http.StateNew {
		s.connections.Add(1)
	}
}

func (b *bench) measureProfilesCheck() error {
	limited := &limitedServer{replies: map[string][]byte{}}
	server := httptest.NewUnstartedServer(limited)
	server.Config.ConnState = limited.countConnection
	defer server.Close()
	if err := b.fillWithPortals(limited, "http://"+server.Listener.Addr().String()); err != nil {
		return err
	}
	server.Start()

	took, err := b.timeCommand(thousandPortals, connectBuilt, "profiles", "check")()
	if err != nil {
		return err
	}

	ratio := took.Seconds() / leastCheckTime.Seconds()
	refused := limited.refused.Load()
	result := fmt.Sprintf("%.2fx: %.2f s against %.2f s; %d requests, %d connections, %d answered 429",
		ratio, took.Seconds(), leastCheckTime.Seconds(), len(limited.arrivals), limited.connections.Load(), refused)
	printRow("`profiles check` with 1,000 portals, against the rate limit", result,
		fmt.Sprintf("%gx, and no 429", maxRatioToRateLimit), ratio <= maxRatioToRateLimit && refused == 0)
	return nil
}

// fillWithPortals saves profiles that refresh at tokenURL, and gives the server there a reply for each.
func (b *bench) fillWithPortals(server *limitedServer, tokenURL string) error {
	doc, err := os.ReadFile(filepath.Join(b.homePath(oneProfile), "profiles", "default.json"))
	if err != nil {
		return err
	}
	var original profile.Profile
	if err := json.Unmarshal(doc, &original); err != nil {
		return err
	}
	dir := filepath.Join(b.homePath(thousandPortals), "profiles")
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}

	for i := range checkedPortals {
		portal := original
		portal.Portal = &planday.Portal{ID: int64(i + 1)}
		portal.RefreshToken = fmt.Sprintf("%s%04d", original.RefreshToken, i)
		portal.Endpoints.Token = tokenURL
		server.replies[portal.RefreshToken] = b.signReply(original, portal.RefreshToken)

		doc, err := json.Marshal(portal)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("portal-%d.json", i)), doc, 0o600); err != nil {
			return err
		}
	}
	return nil
}

// signReply returns the sandbox's reply to a refresh of p, as it would be for another refresh token.
func (b *bench) signReply(p profile.Profile, refreshToken string) []byte {
	form := url.Values{"client_id": {p.ClientID}, "grant_type": {"refresh_token"}, "refresh_token": {p.RefreshToken}}
	request := httptest.NewRequest(http.MethodPost, p.Endpoints.Token, strings.NewReader(form.Encode()))
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")

	reply := httptest.NewRecorder()
	b.server.sandbox.ServeHTTP(reply, request)
	return []byte(strings.ReplaceAll(reply.Body.String(), p.RefreshToken, refreshToken))
}
