package sandbox

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"slices"
	"strings"

	"github.com/go-jose/go-jose/v4"
)

const keyID = "sandbox-1"

// claims serve both tokens. The last three are among those Planday advertises;
// which of them a real app receives is not known.
type claims struct {
	Issuer     string   `json:"iss"`
	Audience   string   `json:"aud"`
	Subject    string   `json:"sub"`
	IssuedAt   int64    `json:"iat"`
	NotBefore  int64    `json:"nbf"`
	Expires    int64    `json:"exp"`
	ClientID   string   `json:"client_id,omitempty"`
	Scopes     []string `json:"scope,omitempty"`
	TokenID    string   `json:"jti,omitempty"`
	Nonce      string   `json:"nonce,omitempty"`
	AccessHash string   `json:"at_hash,omitempty"`
	StateHash  string   `json:"s_hash,omitempty"`
	Session    string   `json:"sid"`
	AuthTime   int64    `json:"auth_time"`
	Provider   string   `json:"idp"`
	Methods    []string `json:"amr"`
	Email      string   `json:"email,omitempty"`
	FullName   string   `json:"FullName"`
	PortalID   int64    `json:"PortalId"`
	PortalName string   `json:"PortalName"`
}

func (s *Server) baseClaims(g *grant) claims {
	now := s.now().Unix()
	return claims{
		Issuer: s.URL, Subject: "100002348117421473", IssuedAt: now, NotBefore: now, Session: g.session, AuthTime: g.at.Unix(),
		Provider: "local", Methods: []string{"pwd"}, FullName: "Sample Administrator", PortalID: g.portal.ID, PortalName: g.portal.Name,
	}
}

func (s *Server) accessToken(g *grant) (string, error) {
	c := s.baseClaims(g)
	c.Audience, c.Expires = s.URL+"/resources", s.now().Add(accessLifetime).Unix()
	c.ClientID, c.Scopes, c.TokenID = g.clientID, g.scopes, s.random(16)
	return s.sign("at+jwt", c)
}

func (s *Server) idToken(g *grant, nonce, access string) (string, error) {
	c := s.baseClaims(g)
	c.Audience, c.Expires = g.clientID, s.now().Add(idLifetime).Unix()
	c.Nonce, c.AccessHash = nonce, halfHash(access)
	if g.state != "" {
		c.StateHash = halfHash(g.state)
	}
	if slices.Contains(g.scopes, "email") {
		c.Email = "administrator@example.com"
	}
	signed, err := s.sign("JWT", c)
	if err == nil && s.has(BadSignature) { // Give it the access token's.
		signed = signed[:strings.LastIndex(signed, ".")] + access[strings.LastIndex(access, "."):]
	}
	return signed, err
}

func halfHash(s string) string {
	sum := sha256.Sum256([]byte(s))
	return base64.RawURLEncoding.EncodeToString(sum[:len(sum)/2])
}

func (s *Server) sign(kind jose.ContentType, c claims) (string, error) {
	key := jose.SigningKey{Algorithm: jose.RS256, Key: jose.JSONWebKey{Key: s.key(), KeyID: keyID}}
	signer, err := jose.NewSigner(key, new(jose.SignerOptions).WithType(kind))
	if err != nil {
		return "", err
	}
	payload, err := json.Marshal(c)
	if err != nil {
		return "", err
	}
	signed, err := signer.Sign(payload)
	if err != nil {
		return "", err
	}
	return signed.CompactSerialize()
}

// readAccessToken returns the claims of a live access token that this sandbox signed.
func (s *Server) readAccessToken(raw string) (c claims, ok bool) {
	signed, err := jose.ParseSignedCompact(raw, []jose.SignatureAlgorithm{jose.RS256})
	if err != nil {
		return c, false
	}
	payload, err := signed.Verify(&s.key().PublicKey)
	ok = err == nil && json.Unmarshal(payload, &c) == nil
	return c, ok && c.ClientID != "" && s.now().Unix() < c.Expires
}
