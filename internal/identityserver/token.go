package identityserver

import (
	"net/http"
	"slices"
)

// GrantTypes are those that an app may use.
var GrantTypes = []string{"authorization_code", "refresh_token"}

// otherGrantTypes are those that the server knows, and keeps for other clients.
var otherGrantTypes = []string{"client_credentials", "password", "urn:ietf:params:oauth:grant-type:device_code"}

// maxHandleLength is the length of the longest code or refresh token that the server looks up.
const maxHandleLength = 100

// Origin is what the server remembers of an authorize request, to hold the exchange against.
type Origin struct {
	Name            string // What a reason calls that request.
	ClientID        string
	RedirectURI     string
	Challenge       string
	ChallengeMethod string
}

// Token makes the checks that come before a code or a refresh token is looked up. None of them spends a code.
func (s Server) Token(r Request) Mistakes {
	if r.Method != http.MethodPost {
		return refuse("method", InvalidRequest, "the method must be POST")
	}
	if problem := s.bodyProblem(r); problem != "" {
		return refuse("body", InvalidRequest, problem)
	}
	return slices.Concat(s.checkClient(r), s.checkGrant(r), CheckSecret(r), s.checkRepeats(r.Form))
}

func (s Server) checkGrant(r Request) Mistakes {
	const known = ", and must be authorization_code or refresh_token"

	switch grantType := r.Form.Get("grant_type"); {
	case grantType == "authorization_code":
		return checkHandle(r, "code", InvalidGrant)
	case grantType == "refresh_token":
		return checkHandle(r, "refresh_token", InvalidRequest)
	case grantType == "":
		return refuse("grant_type", UnsupportedGrantType, "grant_type is missing"+known)
	case slices.Contains(otherGrantTypes, grantType):
		return refuse("grant_type", UnauthorizedClient, `grant_type is "`+grantType+`"`+known)
	default:
		return refuse("grant_type", UnsupportedGrantType, "grant_type is "+s.Quote(grantType)+known)
	}
}

// checkHandle leaves it to the lookup to refuse one that is too long, since that can say what it is instead.
func checkHandle(r Request, name string, codeIfMissing ErrorCode) Mistakes {
	handle := r.Form.Get(name)
	if handle == "" {
		return refuse(name, codeIfMissing, name+" is missing")
	}
	return checkLength(name, handle, maxHandleLength, "")
}

// Exchange makes the checks that come after a code is found. A mistake in any parameter but client_id spends it.
// With no origin, it finds what is wrong whatever the authorize request was.
func (s Server) Exchange(r Request, origin *Origin) Mistakes {
	redirectURI := r.Form.Get("redirect_uri")
	verifier := r.Form.Get("code_verifier")
	var found Mistakes

	if origin != nil && r.ClientID() != origin.ClientID {
		found = refuse("client_id", InvalidGrant,
			"the code belongs to another app: the App ID differs from the one in "+origin.Name)
	}

	if redirectURI == "" {
		found = append(found, refuse("redirect_uri", UnauthorizedClient,
			"redirect_uri is missing; the exchange must repeat the authorize request's")...)
	} else if origin != nil && redirectURI != origin.RedirectURI {
		found = append(found, refuse("redirect_uri", InvalidGrant,
			s.redirectDifference(redirectURI, origin.RedirectURI, origin.Name))...)
	}

	if origin != nil {
		if problem := verifierProblem(verifier, *origin); problem != "" {
			return append(found, refuse("code_verifier", InvalidGrant, problem)...)
		}
	}
	return append(found, checkProofLength("code_verifier", verifier, InvalidGrant)...)
}
