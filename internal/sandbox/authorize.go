package sandbox

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"planday-connect/internal/planday"
)

func (s *Server) handleAuthorize(w *response, r *http.Request) {
	s.noticeAuthorizeRequest(w, r.Form)
	in := newSignIn(r.Form, s.now())
	if kind, reason := s.checkAuthorizeRequest(in, r.Form.Get("response_type")); kind != notRefused {
		redirectToErrorPage(w, r, kind, reason)
		return
	}
	if s.options.AutoApprove {
		s.redirectToApp(w, r, in, in.scopes)
		return
	}
	// The sandbox keeps no session. It shows its pages every time, which is all that any other prompt asks for.
	if r.Form.Get("prompt") == "none" {
		w.note = "login_required: prompt is none, and nobody is signed in"
		http.Redirect(w, r, callbackURL(in, url.Values{"error": {"login_required"}}), http.StatusFound)
		return
	}

	requestID := s.randomHex(idBytes)
	s.pending.putWeighted(requestID, in, in.weight())
	w.note = "asks for " + describeScopes(in.scopes)
	http.Redirect(w, r, loginPath+"?request="+requestID, http.StatusFound)
}

func (s *Server) checkAuthorizeRequest(in *signIn, responseType string) (kind refusal, reason string) {
	app := s.options.App
	if problem := app.clientIDProblem(in.clientID); problem != "" {
		return unknownClient, problem
	}
	if problem := app.redirectProblem(in.redirectURI); problem != "" {
		return unregisteredRedirect, problem
	}

	switch {
	case responseType == "":
		return malformedRequest, "response_type is missing, and must be code"
	case responseType != "code":
		return malformedRequest, "response_type is " + quote(responseType) + ", and must be code"
	case len(in.scopes) == 0:
		return malformedRequest, "scope is missing"
	case in.challengeMethod != "" && !slices.Contains(challengeMethods, in.challengeMethod):
		return malformedRequest, "code_challenge_method is " + quote(in.challengeMethod) + ", and must be S256 or plain"
	case planday.ScopesTooLong(in.scopes):
		length := len(strings.Join(in.scopes, " "))
		return scopeTooLong, fmt.Sprintf("scope has %d characters, and may have %d", length, planday.ScopeLimit)
	}

	if problem := app.scopeProblem(in.scopes); problem != "" {
		return unregisteredScope, problem
	}
	return notRefused, ""
}

// redirectToApp sends the browser back with a code for the approved scopes, or with an error if there are none.
func (s *Server) redirectToApp(w *response, r *http.Request, in *signIn, approved []string) {
	in.scopes = planday.Intersection(in.scopes, approved)
	if s.hasFault(PartialConsent) {
		in.scopes = withoutLastAPIScope(in.scopes)
	}

	if len(in.scopes) == 0 || s.hasFault(Declined) {
		w.note = "access_denied: consent was declined" + s.faultNote(Declined)
		// IdentityServer ends the address of an error with this fragment.
		location := callbackURL(in, url.Values{"error": {"access_denied"}}) + "#_=_"
		http.Redirect(w, r, location, http.StatusFound)
		return
	}

	s.noticeState(w, in)
	w.note = fmt.Sprintf("portal %d approved %s", in.portal.ID, describeScopes(in.scopes))
	w.note += s.faultNote(PartialConsent)

	params := url.Values{}
	params.Set("code", s.issueCode(in))
	params.Set("scope", strings.Join(in.scopes, " "))
	params.Set("session_state", s.randomHex(idBytes))
	http.Redirect(w, r, callbackURL(in, params), http.StatusFound)
}

func (s *Server) issueCode(in *signIn) string {
	code := s.randomHex(secretBytes)
	in.sessionID = s.randomHex(idBytes)
	in.updatedAt = s.now()

	s.codes.putWeighted(code, in, in.weight())
	return code
}

// callbackURL returns the sign-in's redirect URL with params and the state added.
func callbackURL(in *signIn, params url.Values) string {
	if in.state != "" {
		params.Set("state", in.state)
	}
	separator := "?"
	if strings.Contains(in.redirectURI, "?") {
		separator = "&"
	}
	query := strings.ReplaceAll(params.Encode(), "+", "%20")
	return in.redirectURI + separator + query
}
