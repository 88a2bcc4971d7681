package sandbox

import (
	"cmp"
	"net/http"
	"slices"
)

// userInfo holds the one claim that is certain. A server's settings decide which others it has.
type userInfo struct {
	Subject string `json:"sub"`
}

// handleUserInfo takes the access token in the header or in a form, and needs no X-ClientId.
func (s *Server) handleUserInfo(w *response, r *http.Request) {
	header := r.Header.Get("Authorization")
	bearer, hasScheme := cutScheme(header)
	if !hasScheme {
		bearer = r.PostForm.Get("access_token")
	}
	c, isSigned := s.identify(bearer)
	if !isSigned {
		refuseBearer(w, http.StatusUnauthorized, "invalid_token", s.whyNoToken(cmp.Or(header, "Bearer "+bearer)))
		return
	}
	if problem := s.callerProblem(c, c.ClientID); problem != "" {
		refuseBearer(w, http.StatusUnauthorized, "invalid_token", problem)
		return
	}
	if !slices.Contains(c.Scopes, "openid") {
		refuseBearer(w, http.StatusForbidden, "insufficient_scope", "the access token lacks the scope openid")
		return
	}
	writeOAuthJSON(w, http.StatusOK, userInfo{Subject: c.Subject})
}

func refuseBearer(w *response, status int, code, reason string) {
	w.note = code + ": " + reason
	w.Header().Set("WWW-Authenticate", `Bearer realm="IdentityServer", error="`+code+`"`)
	w.WriteHeader(status)
}
