package sandbox

import (
	"maps"
	"slices"
	"time"

	"golang.org/x/oauth2"
)

// abandonedAfter is how long an unfinished sign-in is remembered.
const abandonedAfter = time.Hour

// challengeMethods are the PKCE methods of RFC 7636.
var challengeMethods = []string{"plain", "S256"}

// grant follows one authorization from its request to its refresh token.
type grant struct {
	clientID        string
	redirectURI     string
	state           string
	nonce           string
	challenge       string
	challengeMethod string
	scopes          []string
	portal          portal
	sessionID       string
	updatedAt       time.Time // When it was asked for, and later when it was approved.
}

func (g *grant) hasScope(scope string) bool {
	return slices.Contains(g.scopes, scope)
}

// acceptsVerifier checks PKCE. It also refuses a verifier that no challenge announced.
func (g *grant) acceptsVerifier(verifier string) bool {
	if g.challengeMethod == "S256" && verifier != "" {
		return oauth2.S256ChallengeFromVerifier(verifier) == g.challenge
	}
	return verifier == g.challenge
}

func (s *Server) deleteAbandoned(grants map[string]*grant) {
	maps.DeleteFunc(grants, func(_ string, g *grant) bool {
		return s.now().Sub(g.updatedAt) > abandonedAfter
	})
}
