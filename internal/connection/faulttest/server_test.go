package faulttest

import (
	"crypto/ed25519"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"time"

	"planday-connect/flow"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"

	"github.com/go-jose/go-jose/v4"
)

const (
	issuer    = "https://id.example.com"
	tokenCall = "POST /token"
)

var signingKey = ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))

// server is the least that can stand in for an issuer. Unlike the sandbox, it tells which tokens it honours.
// A code is its portal's ID, a dot, and the nonce. A token is its portal's ID, a dot, and a number.
type server struct {
	rotates  bool
	issued   int
	honoured map[string]bool
}

func (s *server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	switch r.URL.Path {
	case planday.DiscoveryPath:
		_ = json.NewEncoder(w).Encode(flow.Endpoints{
			Issuer:    issuer,
			Authorize: issuer + "/authorize",
			Token:     issuer + "/token",
			Revoke:    issuer + "/revoke",
			Keys:      issuer + "/keys",
		})
	case "/keys":
		_ = json.NewEncoder(w).Encode(jose.JSONWebKeySet{Keys: []jose.JSONWebKey{{Key: signingKey.Public()}}})
	case "/token":
		s.serveToken(w, r)
	case "/revoke":
		delete(s.honoured, r.FormValue("token"))
	case planday.PortalPath:
		portal, _, _ := strings.Cut(strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer "), ".")
		fmt.Fprintf(w, `{"data":{"id":%s,"name":"customer-%[1]s"}}`, portal)
	}
}

func (s *server) serveToken(w http.ResponseWriter, r *http.Request) {
	if portal, nonce, isCode := strings.Cut(r.FormValue("code"), "."); isCode {
		s.reply(w, s.issue(portal), nonce)
		return
	}
	refreshToken := r.FormValue("refresh_token")
	if !s.honoured[refreshToken] {
		http.Error(w, `{"error":"invalid_grant"}`, http.StatusBadRequest)
		return
	}
	if s.rotates {
		delete(s.honoured, refreshToken)
		portal, _, _ := strings.Cut(refreshToken, ".")
		refreshToken = s.issue(portal)
	}
	s.reply(w, refreshToken, "")
}

func (s *server) issue(portal string) string {
	s.issued++
	refreshToken := fmt.Sprintf("%s.refresh-%04d", portal, s.issued)
	s.honoured[refreshToken] = true
	return refreshToken
}

func (s *server) reply(w http.ResponseWriter, refreshToken, nonce string) {
	now := time.Now().Unix()
	claims := fmt.Sprintf(`{"iss":%q,"aud":%q,"sub":"1","iat":%d,"exp":%d,"nonce":%q}`,
		issuer, sandbox.AppID, now, now+300, nonce)
	signer, _ := jose.NewSigner(jose.SigningKey{Algorithm: jose.EdDSA, Key: signingKey}, nil)
	signed, _ := signer.Sign([]byte(claims))
	idToken, _ := signed.CompactSerialize()

	s.issued++
	portal, _, _ := strings.Cut(refreshToken, ".")
	fmt.Fprintf(w, `{"refresh_token":%q,"access_token":"%s.access-%d","id_token":%q,"expires_in":3600}`,
		refreshToken, portal, s.issued, idToken)
}
