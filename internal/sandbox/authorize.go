package sandbox

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"planday-connect/internal/planday"
)

func (s *Server) handleAuthorize(w http.ResponseWriter, r *http.Request) {
	g := &grant{
		clientID:        r.Form.Get("client_id"),
		redirectURI:     r.Form.Get("redirect_uri"),
		state:           r.Form.Get("state"),
		nonce:           r.Form.Get("nonce"),
		challenge:       r.Form.Get("code_challenge"),
		challengeMethod: r.Form.Get("code_challenge_method"),
		scopes:          strings.Fields(r.Form.Get("scope")),
		portal:          portalOrDefault(r.Form.Get("portal")),
		updatedAt:       s.now(),
	}
	if reason := s.checkAuthorizeRequest(g, r.Form.Get("response_type")); reason != notRefused {
		redirectToErrorPage(w, r, reason)
		return
	}
	if s.options.AutoApprove {
		s.redirectToApp(w, r, g, g.scopes)
		return
	}

	requestID := s.randomHex(idBytes)
	s.deleteAbandoned(s.pending)
	s.pending[requestID] = g
	http.Redirect(w, r, loginPath+"?request="+requestID, http.StatusFound)
}

func (s *Server) checkAuthorizeRequest(g *grant, responseType string) refusal {
	app := s.options.App
	knownMethod := g.challengeMethod == "" || slices.Contains(challengeMethods, g.challengeMethod)
	wellFormed := responseType == "code" && len(g.scopes) > 0 && knownMethod

	switch {
	case !app.hasClientID(g.clientID):
		return unknownClient
	case !app.hasRedirectURI(g.redirectURI):
		return unregisteredRedirect
	case !wellFormed:
		return malformedRequest
	case planday.ScopesTooLong(g.scopes):
		return scopeTooLong
	case !app.hasScopes(g.scopes):
		return unregisteredScope
	default:
		return notRefused
	}
}

// redirectToApp sends the browser back with a code for the approved scopes, or with an error if there are none.
func (s *Server) redirectToApp(w http.ResponseWriter, r *http.Request, g *grant, approved []string) {
	unapproved := planday.Difference(g.scopes, approved)
	g.scopes = planday.Difference(g.scopes, unapproved)
	if s.hasFault(PartialConsent) {
		g.scopes = withoutLastAPIScope(g.scopes)
	}

	if len(g.scopes) == 0 || s.hasFault(Declined) {
		// IdentityServer ends the address of an error with this fragment.
		location := callbackURL(g, url.Values{"error": {"access_denied"}}) + "#_=_"
		http.Redirect(w, r, location, http.StatusFound)
		return
	}

	params := url.Values{}
	params.Set("code", s.issueCode(g))
	params.Set("scope", strings.Join(g.scopes, " "))
	params.Set("session_state", s.randomHex(idBytes))
	http.Redirect(w, r, callbackURL(g, params), http.StatusFound)
}

func (s *Server) issueCode(g *grant) string {
	code := s.randomHex(secretBytes)
	g.sessionID = s.randomHex(idBytes)
	g.updatedAt = s.now()

	s.deleteAbandoned(s.codes)
	s.codes[code] = g
	return code
}

// callbackURL returns the grant's redirect URL with params and the state added.
func callbackURL(g *grant, params url.Values) string {
	if g.state != "" {
		params.Set("state", g.state)
	}
	separator := "?"
	if strings.Contains(g.redirectURI, "?") {
		separator = "&"
	}
	query := strings.ReplaceAll(params.Encode(), "+", "%20")
	return g.redirectURI + separator + query
}

func withoutLastAPIScope(scopes []string) []string {
	apiScopes := planday.APIScopes(scopes)
	if len(apiScopes) == 0 {
		return scopes
	}
	last := apiScopes[len(apiScopes)-1]
	return planday.Difference(scopes, []string{last})
}
