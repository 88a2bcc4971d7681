package sandbox

import (
	"fmt"
	"net/url"
	"time"

	"planday-connect/internal/text"
)

func (s *Server) exchangeCode(w *response, form url.Values) {
	now := s.now()
	if s.hasFault(ExpiredCode) {
		now = now.Add(codeLifetime + time.Minute)
		setDate(w, now)
	}

	code := form.Get("code")
	in, ok := s.codes.get(code)
	if !ok {
		s.refuseUnknownCode(w, code)
		return
	}

	errorCode, reason := s.checkExchange(in, form, now)
	s.codes.delete(code) // Even an exchange that fails spends the code.
	s.spentCodes.put(code, reason == "")
	s.markStateExchanged(in.grant)
	if reason != "" {
		writeOAuthError(w, errorCode, reason)
		return
	}

	w.note = fmt.Sprintf("exchanged a code of portal %d", in.portal.ID)
	var refreshToken string
	switch {
	case !in.hasScope("offline_access"):
		w.note += ", with no refresh token, since offline_access was not granted"
	case s.hasFault(NoRefreshToken):
		w.note += ", with no refresh token" + s.faultNote(NoRefreshToken)
	default:
		refreshToken = s.issueRefreshToken(in.grant)
	}
	s.writeTokens(w, in.grant, in.nonce, refreshToken)
}

// checkExchange returns an empty reason if the form may have the sign-in's tokens.
func (s *Server) checkExchange(in *signIn, form url.Values, now time.Time) (code oauthError, reason string) {
	age := now.Sub(in.updatedAt)
	redirectURI := form.Get("redirect_uri")

	switch {
	case in.clientID != form.Get("client_id"):
		return invalidGrant, "the code belongs to another app than client_id"
	case age > codeLifetime:
		return invalidGrant, fmt.Sprintf("the code has expired: it is %s old, and lives %s%s",
			text.Duration(age), text.Duration(codeLifetime), s.faultNote(ExpiredCode))
	case redirectURI == "":
		return unauthorizedClient, "redirect_uri is missing; the exchange must repeat the authorize request's"
	case redirectURI != in.redirectURI:
		return invalidGrant, redirectDifference(redirectURI, in.redirectURI, "the authorize request")
	case in.adminDeactivated:
		return invalidGrant, deactivatedReason
	default:
		return invalidGrant, in.verifierProblem(form.Get("code_verifier"))
	}
}

func (s *Server) refuseUnknownCode(w *response, code string) {
	worked, isSpent := s.spentCodes.get(code)
	if isSpent {
		s.noticed.add(w, codeReused, "a code was exchanged twice; the first try spends it, even one that fails")
	}

	var reason string
	switch {
	case code == "":
		reason = "code is missing"
	case worked:
		reason = "the code was already used"
	case isSpent:
		reason = "the code was already used, by an exchange that failed"
	default:
		reason = "the code is unknown: this run of the sandbox never issued it, or has forgotten it"
	}
	writeOAuthError(w, invalidGrant, reason)
}
