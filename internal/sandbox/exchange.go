package sandbox

import (
	"fmt"
	"time"

	"planday-connect/internal/identityserver"
	"planday-connect/internal/protocol"
	"planday-connect/internal/text"
)

func (s *Server) exchangeCode(w *response, request identityserver.Request) {
	now := s.now()
	if s.hasFault(ExpiredCode) {
		now = now.Add(protocol.CodeLifetime + time.Minute)
		setDate(w, now)
	}

	code := request.Form.Get("code")
	in, ok := s.codes.get(code)
	if !ok {
		s.refuseUnknownCode(w, code)
		return
	}

	mistakes := s.rules().Exchange(request, in.origin())
	if mistake, isAnotherApps := mistakes.About("client_id"); isAnotherApps {
		writeRefusal(w, mistake)
		return
	}

	errorCode, reason := s.checkExchange(in, mistakes, now)
	s.codes.delete(code) // Even an exchange that fails spends the code, if it comes from the right app.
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
	s.writeTokens(w, issuance{grant: in.grant, appID: in.clientID, nonce: in.nonce, refreshToken: refreshToken})
}

// checkExchange returns an empty reason if the request may have the sign-in's tokens.
func (s *Server) checkExchange(
	in *signIn, mistakes identityserver.Mistakes, now time.Time,
) (identityserver.ErrorCode, string) {
	age := now.Sub(in.updatedAt)
	mistake, isRefused := mistakes.Refusal()

	switch {
	case age > protocol.CodeLifetime:
		return identityserver.InvalidGrant, fmt.Sprintf("the code has expired: it is %s old, and lives %s%s",
			text.Duration(age), text.Duration(protocol.CodeLifetime), s.faultNote(ExpiredCode))
	case isRefused:
		return mistake.Code, mistake.Reason
	case in.adminDeactivated:
		return identityserver.InvalidGrant, deactivatedReason
	default:
		return "", ""
	}
}

func (s *Server) refuseUnknownCode(w *response, code string) {
	worked, isSpent := s.spentCodes.get(code)
	if isSpent {
		s.noticed.add(w, codeReused, "a code was exchanged twice; even a failed exchange uses it up")
	}

	var reason string
	switch {
	case worked:
		reason = "the code was already used"
	case isSpent:
		reason = "the code was already used, by an exchange that failed"
	default:
		reason = "the code is unknown: this run of the sandbox never issued it, or has forgotten it"
	}
	writeOAuthError(w, identityserver.InvalidGrant, reason)
}
