package sandbox

import (
	"net/url"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/identityserver"
)

// ordinaryRequestBytes is the size past which a sign-in takes the room of several.
const ordinaryRequestBytes = 512

// grant follows one authorization from its request to its refresh token.
type grant struct {
	clientID  string // Empty for a token that the sandbox started with, which any app may use.
	scopes    []string
	portal    portal
	sessionID string
	stateHash string    // Empty if there was no state.
	updatedAt time.Time // When it was asked for, and later when it was approved.

	adminDeactivated bool
	refreshes        refreshHabit
	expiries         expiryHabit
	backoff          backoff
}

// signIn is a grant whose code has not been exchanged yet, with what the exchange is checked against.
type signIn struct {
	*grant
	redirectURI     string
	responseMode    string
	state           string
	nonce           string
	challenge       string
	challengeMethod string
}

// newSignIn copies what it needs, since a part of a request would keep all of it in memory.
func newSignIn(params url.Values, now time.Time) *signIn {
	param := func(name string) string { return strings.Clone(params.Get(name)) }

	g := &grant{
		clientID:  param("client_id"),
		scopes:    identityserver.Scopes(params.Get("scope")),
		portal:    portalOrDefault(params.Get("portal")),
		updatedAt: now,
	}
	if state := params.Get("state"); state != "" {
		g.stateHash = leftHalfHash(state)
	}

	return &signIn{
		grant:           g,
		redirectURI:     param("redirect_uri"),
		responseMode:    param("response_mode"),
		state:           param("state"),
		nonce:           param("nonce"),
		challenge:       param("code_challenge"),
		challengeMethod: param("code_challenge_method"),
	}
}

func (g *grant) hasScope(scope string) bool {
	return slices.Contains(g.scopes, scope)
}

func (g *grant) belongsTo(clientID string) bool {
	return g.clientID == "" || g.clientID == clientID
}

// weight is how much room the sign-in takes in a cache.
func (in *signIn) weight() int {
	size := len(in.redirectURI) + len(in.state) + len(in.nonce) + len(in.challenge) + len(in.challengeMethod)
	return 1 + size/ordinaryRequestBytes
}

// origin is what the exchange is held against.
func (in *signIn) origin() *identityserver.Origin {
	return &identityserver.Origin{
		Name:            "the authorize request",
		ClientID:        in.clientID,
		RedirectURI:     in.redirectURI,
		Challenge:       in.challenge,
		ChallengeMethod: in.challengeMethod,
	}
}
