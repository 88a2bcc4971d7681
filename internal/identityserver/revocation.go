package identityserver

import (
	"net/http"
	"slices"
	"strings"
)

// Revocation checks a revocation request. One that is not refused gets an empty 200, whatever it has revoked.
func (s Server) Revocation(r Request) Mistakes {
	if r.Method != http.MethodPost {
		return refuseWithStatus("method", http.StatusMethodNotAllowed, "the method must be POST")
	}
	if problem := s.bodyProblem(r); problem != "" {
		return refuseWithStatus("body", http.StatusUnsupportedMediaType, problem)
	}
	return slices.Concat(s.checkClient(r), s.checkRevokedToken(r), CheckSecret(r), s.checkRepeats(r.Form))
}

func (s Server) checkRevokedToken(r Request) Mistakes {
	token := r.Form.Get("token")
	hint := r.Form.Get("token_type_hint")

	switch {
	case token == "":
		return refuse("token", InvalidRequest, "token is missing; the refresh token goes in a parameter of that name")
	case hint != "" && hint != "refresh_token" && hint != "access_token":
		return refuse("token_type_hint", UnsupportedTokenType,
			"token_type_hint is "+s.Quote(hint)+", and must be refresh_token or left out")
	case strings.HasPrefix(token, "eyJ") && strings.Count(token, ".") == 2:
		return warn("token"+revokesNothing,
			"nothing was revoked: token holds an access token or an id_token, which works until it expires",
			"send the refresh token")
	case hint == "access_token":
		return fail("token_type_hint"+revokesNothing,
			"nothing was revoked: with token_type_hint=access_token, the server looks for no refresh token",
			"leave out token_type_hint")
	default:
		return nil
	}
}

// revokesNothing ends the ID of a mistake that makes a revocation idle.
const revokesNothing = ".not_revoked"

// NothingRevoked returns the mistake for which a revocation that is answered with 200 has had no effect.
func (ms Mistakes) NothingRevoked() (Mistake, bool) {
	return ms.find(func(m Mistake) bool { return strings.HasSuffix(m.ID, revokesNothing) })
}
