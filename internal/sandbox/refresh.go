package sandbox

import (
	"net/http"
	"strings"

	"planday-connect/internal/identityserver"
)

const deactivatedReason = "the administrator who authorized the app was deactivated"

// spentCause is why a refresh token has ended, in the words of the log.
type spentCause string

const (
	rotated           spentCause = "the refresh token was rotated: an earlier refresh replaced it"
	revokedByApp      spentCause = "the refresh token was revoked by the app"
	revokedByCustomer spentCause = "the refresh token was revoked by the customer"
)

// spentToken is remembered only to explain a refusal.
type spentToken struct {
	cause    spentCause
	refusals int
}

func (s *Server) exchangeRefreshToken(w *response, request identityserver.Request) {
	refreshToken := request.Form.Get("refresh_token")
	g, ok := s.refreshTokens.get(refreshToken)
	issued := issuance{grant: g, appID: request.ClientID(), refreshToken: refreshToken, isRefresh: true}

	switch {
	case !ok:
		if spent, ok := s.spentTokens.get(refreshToken); ok {
			s.noticeSpentToken(w, spent)
		}
		writeOAuthError(w, identityserver.InvalidGrant, s.whyNoRefreshToken("refresh_token", refreshToken))
	case !g.belongsTo(request.ClientID()):
		writeOAuthError(w, identityserver.InvalidGrant, "the refresh token belongs to another app than client_id")
	case g.adminDeactivated:
		writeOAuthError(w, identityserver.InvalidGrant, deactivatedReason)
	case s.hasFault(Rotation):
		s.spendRefreshToken(refreshToken, rotated)
		w.note = "refreshed, with a new refresh token"
		issued.refreshToken = s.issueRefreshToken(g)
		s.writeTokens(w, issued)
	default:
		w.note = "refreshed"
		s.writeTokens(w, issued)
	}
}

// handleRevoke answers an empty 200 whether or not it knew the token.
func (s *Server) handleRevoke(w *response, r *http.Request) {
	request := readRequest(r)
	mistakes := s.rules().Revocation(request)
	if mistake, isRefused := mistakes.Refusal(); isRefused {
		s.refusePost(w, r, mistake)
		return
	}
	defer s.noticeTolerated(w, mistakes)

	refreshToken := request.Form.Get("token")
	g, ok := s.refreshTokens.get(refreshToken)
	mistake, isIdle := mistakes.NothingRevoked()
	switch {
	case isIdle:
		w.note = mistake.Reason
	case !ok:
		w.note = "nothing was revoked: " + s.whyNoRefreshToken("token", refreshToken)
		s.noticeLateRevocation(w, refreshToken)
	case !g.belongsTo(request.ClientID()):
		w.note = "nothing was revoked: the refresh token belongs to another app than client_id"
	default:
		w.note = "revoked"
		s.spendRefreshToken(refreshToken, revokedByApp)
	}
}

// whyNoRefreshToken says why the value of a parameter is not a live refresh token.
func (s *Server) whyNoRefreshToken(param, value string) string {
	spent, isSpent := s.spentTokens.get(value)
	_, isCode := s.codes.get(value)
	_, wasCode := s.spentCodes.get(value)
	_, isPadded := s.refreshTokens.get(strings.TrimSpace(value))
	_, isSigned := s.identify(value)

	switch {
	case isSpent:
		return string(spent.cause)
	case isCode || wasCode:
		return param + " holds a code, not a refresh token"
	case isPadded:
		return param + " has white space around it"
	case isSigned:
		return param + " holds an access token or an id_token, not a refresh token"
	default:
		return "the refresh token is unknown: this run of the sandbox never issued it, or has forgotten it"
	}
}

func (s *Server) issueRefreshToken(g *grant) string {
	refreshToken := s.randomHex(secretBytes)
	s.refreshTokens.put(refreshToken, g)
	return refreshToken
}

func (s *Server) spendRefreshToken(refreshToken string, cause spentCause) {
	s.refreshTokens.delete(refreshToken)
	s.spentTokens.put(refreshToken, &spentToken{cause: cause})
}
