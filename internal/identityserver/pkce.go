package identityserver

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/oauth2"
)

// ChallengeMethods are the PKCE methods of RFC 7636.
var ChallengeMethods = []string{"plain", "S256"}

// The lengths that RFC 7636 allows a verifier and a challenge.
const (
	minProofLength = 43
	maxProofLength = 128
)

func checkProofLength(name, value string, code ErrorCode) Mistakes {
	if value == "" || (length(value) >= minProofLength && length(value) <= maxProofLength) {
		return nil
	}
	reason := fmt.Sprintf("%s has %d characters, and needs %d to %d",
		name, length(value), minProofLength, maxProofLength)
	return refuse(name+".length", code, reason)
}

func (s Server) checkChallenge(challenge, method string) Mistakes {
	found := checkProofLength("code_challenge", challenge, InvalidRequest)
	switch {
	case challenge == "", method == "S256":
		return found
	case method != "" && !slices.Contains(ChallengeMethods, method):
		return append(found, refuse("code_challenge_method", InvalidRequest,
			"code_challenge_method is "+s.Quote(method)+", and must be S256")...)
	default:
		return append(found, warn(PlainPKCE,
			"without code_challenge_method=S256 the challenge is plain text, which a server refuses by default",
			"hash the verifier, and send code_challenge_method=S256")...)
	}
}

// verifierProblem is empty if all is well. It also finds a verifier that no challenge announced.
func verifierProblem(verifier string, origin Origin) string {
	hashed := oauth2.S256ChallengeFromVerifier(verifier)
	expected := verifier
	if origin.ChallengeMethod == "S256" && verifier != "" {
		expected = hashed
	}

	switch {
	case expected == origin.Challenge:
		return ""
	case verifier == "":
		return "code_verifier is missing, although " + origin.Name + " had a code_challenge"
	case origin.Challenge == "":
		return "code_verifier was sent, but " + origin.Name + " had no code_challenge"
	case verifier == origin.Challenge:
		return "code_verifier equals code_challenge, but with S256 the challenge must be its hash"
	case hashed == origin.Challenge:
		return "code_verifier fits S256, but " + origin.Name + " lacked code_challenge_method=S256"
	case hashed == strings.TrimRight(origin.Challenge, "="):
		return "code_verifier is right, but the code_challenge in " + origin.Name + " was padded with ="
	default:
		return "code_verifier does not match the code_challenge in " + origin.Name
	}
}
