package sandbox

import (
	"crypto/sha256"
	"encoding/base64"
	"strings"
)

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
	Session    string   `json:"sid,omitempty"`
	AuthTime   int64    `json:"auth_time"`
	Provider   string   `json:"idp"`
	Methods    []string `json:"amr"`
	Email      string   `json:"email,omitempty"`
	FullName   string   `json:"FullName"`
	PortalID   int64    `json:"PortalId"`
	PortalName string   `json:"PortalName"`
}

// signTokens returns a new access token, and an id_token if the grant has the openid scope.
func (s *Server) signTokens(issued issuance) (accessToken, idToken string, err error) {
	access := s.accessTokenClaims(issued)
	s.rememberAccessToken(issued.grant, access.TokenID)
	accessToken, err = s.sign("at+jwt", access)
	if err != nil {
		return "", "", err
	}
	if !issued.hasScope("openid") {
		return accessToken, "", nil
	}

	idToken, err = s.sign("JWT", s.idTokenClaims(issued, accessToken))
	if err != nil {
		return "", "", err
	}
	if s.hasFault(BadSignature) {
		idToken = withSignatureOf(idToken, accessToken)
	}
	return accessToken, idToken, nil
}

func (s *Server) commonClaims(g *grant) claims {
	now := s.now().Unix()
	return claims{
		Issuer:     s.URL,
		Subject:    "100002348117421473",
		IssuedAt:   now,
		NotBefore:  now,
		Session:    g.sessionID,
		AuthTime:   g.updatedAt.Unix(),
		Provider:   "local",
		Methods:    []string{"pwd"},
		FullName:   "Sample Administrator",
		PortalID:   g.portal.ID,
		PortalName: g.portal.Name,
	}
}

func (s *Server) accessTokenClaims(issued issuance) claims {
	c := s.commonClaims(issued.grant)
	c.Audience = s.URL + "/resources"
	c.Expires = s.now().Add(accessTokenLifetime).Unix()
	c.ClientID = issued.appID
	c.Scopes = issued.scopes
	c.TokenID = s.randomHex(idBytes)
	return c
}

func (s *Server) idTokenClaims(issued issuance, accessToken string) claims {
	c := s.commonClaims(issued.grant)
	c.Audience = issued.appID
	c.Expires = s.now().Add(idTokenLifetime).Unix()
	c.Nonce = issued.nonce
	c.AccessHash = leftHalfHash(accessToken)
	if issued.isRefresh {
		c.Session = ""
	} else {
		c.StateHash = issued.stateHash
	}
	if issued.hasScope("email") {
		c.Email = "administrator@example.com"
	}
	return c
}

// leftHalfHash is the hash in at_hash and s_hash (OpenID Connect Core, section 3.1.3.6).
func leftHalfHash(value string) string {
	sum := sha256.Sum256([]byte(value))
	return base64.RawURLEncoding.EncodeToString(sum[:len(sum)/2])
}

// withSignatureOf returns jwt with another's signature, which is well formed but wrong.
func withSignatureOf(jwt, other string) string {
	content := jwt[:strings.LastIndex(jwt, ".")]
	signature := other[strings.LastIndex(other, "."):]
	return content + signature
}
