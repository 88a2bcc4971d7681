package sandbox

import (
	"net/url"
	"slices"
	"strings"
	"time"

	"golang.org/x/oauth2"
)

// abandonedAfter is how long a sign-in may wait for consent.
const abandonedAfter = time.Hour

// ordinaryRequestBytes is the size past which a sign-in takes the room of several.
const ordinaryRequestBytes = 512

// challengeMethods are the PKCE methods of RFC 7636.
var challengeMethods = []string{"plain", "S256"}

// grant follows one authorization from its request to its refresh token.
type grant struct {
	clientID  string
	scopes    []string
	portal    portal
	sessionID string
	stateHash string    // Empty if there was no state.
	updatedAt time.Time // When it was asked for, and later when it was approved.

	adminDeactivated bool
	refreshes        refreshHabit
}

// signIn is a grant whose code has not been exchanged yet, with what the exchange is checked against.
type signIn struct {
	*grant
	redirectURI     string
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
		portal:    portalOrDefault(params.Get("portal")),
		updatedAt: now,
	}
	for scope := range strings.FieldsSeq(params.Get("scope")) {
		g.scopes = append(g.scopes, strings.Clone(scope))
	}
	if state := params.Get("state"); state != "" {
		g.stateHash = leftHalfHash(state)
	}

	return &signIn{
		grant:           g,
		redirectURI:     param("redirect_uri"),
		state:           param("state"),
		nonce:           param("nonce"),
		challenge:       param("code_challenge"),
		challengeMethod: param("code_challenge_method"),
	}
}

func (g *grant) hasScope(scope string) bool {
	return slices.Contains(g.scopes, scope)
}

// weight is how much room the sign-in takes in a cache.
func (in *signIn) weight() int {
	size := len(in.redirectURI) + len(in.state) + len(in.nonce) + len(in.challenge)
	return 1 + size/ordinaryRequestBytes
}

// verifierProblem checks PKCE, and is empty if all is well. It also refuses a verifier that no challenge announced.
func (in *signIn) verifierProblem(verifier string) string {
	hashed := oauth2.S256ChallengeFromVerifier(verifier)
	expected := verifier
	if in.challengeMethod == "S256" && verifier != "" {
		expected = hashed
	}

	switch {
	case expected == in.challenge:
		return ""
	case verifier == "":
		return "code_verifier is missing, although the authorize request had a code_challenge"
	case in.challenge == "":
		return "code_verifier was sent, but the authorize request had no code_challenge"
	case verifier == in.challenge:
		return "code_verifier is the code_challenge itself, which S256 wants hashed"
	case hashed == in.challenge:
		return "code_verifier fits S256, but the authorize request lacked code_challenge_method=S256"
	case hashed == strings.TrimRight(in.challenge, "="):
		return "code_verifier is right, but the code_challenge was padded with ="
	default:
		return "code_verifier does not match the authorize request's code_challenge"
	}
}
