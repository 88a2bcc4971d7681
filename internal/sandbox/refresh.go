package sandbox

import (
	"net/http"
	"net/url"
	"strings"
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

func (s *Server) exchangeRefreshToken(w *response, form url.Values) {
	refreshToken := form.Get("refresh_token")
	g, ok := s.refreshTokens.get(refreshToken)

	switch {
	case !ok:
		if spent, ok := s.spentTokens.get(refreshToken); ok {
			s.noticeSpentToken(w, spent)
		}
		writeOAuthError(w, invalidGrant, s.whyNoRefreshToken("refresh_token", refreshToken))
	case g.clientID != form.Get("client_id"):
		writeOAuthError(w, invalidGrant, "the refresh token belongs to another app than client_id")
	case g.adminDeactivated:
		writeOAuthError(w, invalidGrant, deactivatedReason)
	case s.hasFault(Rotation):
		s.spendRefreshToken(refreshToken, rotated)
		w.note = "refreshed, with a new refresh token"
		s.writeTokens(w, g, "", s.issueRefreshToken(g))
	default:
		w.note = "refreshed"
		s.writeTokens(w, g, "", refreshToken)
	}
}

// handleRevoke answers an empty 200 whether or not it knew the token.
func (s *Server) handleRevoke(w *response, r *http.Request) {
	refreshToken := r.PostForm.Get("token")
	if refreshToken == "" {
		writeOAuthError(w, invalidRequest, "token is missing; the refresh token goes in a parameter of that name")
		return
	}

	g, ok := s.refreshTokens.get(refreshToken)
	switch {
	case !ok:
		w.note = "nothing was revoked: " + s.whyNoRefreshToken("token", refreshToken)
		s.noticeLateRevocation(w, refreshToken)
	case g.clientID != r.PostForm.Get("client_id"):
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

	switch {
	case value == "":
		return param + " is missing"
	case isSpent:
		return string(spent.cause)
	case isCode || wasCode:
		return param + " holds a code, not a refresh token"
	case isPadded:
		return param + " has white space around it"
	case s.isSigned(value):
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
