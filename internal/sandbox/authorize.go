package sandbox

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"planday-connect/internal/htmlpage"
	"planday-connect/internal/planday"
)

func (s *Server) handleAuthorize(w *response, r *http.Request) {
	request := readRequest(r)
	params := request.Params()
	s.noticeAuthorizeRequest(w, params)

	mistakes := s.rules().Authorize(request)
	if mistake, isRefused := mistakes.Refusal(); isRefused {
		refuseAuthorize(w, r, mistake, reasonFor(mistake, mistakes))
		return
	}
	defer s.noticeTolerated(w, mistakes)

	in := newSignIn(params, s.now())
	switch {
	case strings.TrimSpace(params.Get("prompt")) == "none":
		code, reason := silentSignInError(r)
		w.note = code + ": " + reason
		s.answerApp(w, r, in, url.Values{"error": {code}})
	case s.options.AutoApprove:
		http.SetCookie(w, newSessionCookie())
		s.redirectToApp(w, r, in, in.scopes)
	default: // The pages are shown every time, which is all that any other prompt asks for.
		requestID := s.randomHex(idBytes)
		s.pending.putWeighted(requestID, in, in.weight())
		w.note = "asks for " + describeScopes(in.scopes)
		http.Redirect(w, r, loginPath+"?request="+requestID, http.StatusFound)
	}
}

// redirectToApp sends the browser back with a code for the approved scopes, or with an error if there are none.
func (s *Server) redirectToApp(w *response, r *http.Request, in *signIn, approved []string) (isApproved bool) {
	granted := planday.Intersection(in.scopes, approved)
	if s.hasFault(PartialConsent) {
		granted = withoutLastAPIScope(granted)
	}
	if len(granted) == 0 || s.hasFault(Declined) {
		w.note = "access_denied: consent was declined" + s.faultNote(Declined)
		s.answerApp(w, r, in, url.Values{"error": {"access_denied"}})
		return false
	}

	in.scopes = granted
	s.noticeState(w, in)
	w.note = fmt.Sprintf("portal %d approved %s", in.portal.ID, describeScopes(in.scopes))
	w.note += s.faultNote(PartialConsent)

	params := url.Values{}
	params.Set("code", s.issueCode(in))
	params.Set("scope", strings.Join(in.scopes, " "))
	s.answerApp(w, r, in, params)
	return true
}

func (s *Server) issueCode(in *signIn) string {
	code := s.randomHex(secretBytes)
	in.sessionID = s.randomHex(idBytes)
	in.updatedAt = s.now()

	s.codes.putWeighted(code, in, in.weight())
	return code
}

// answerApp takes params and the state to the redirect URL, in the way that response_mode asked for.
func (s *Server) answerApp(w *response, r *http.Request, in *signIn, params url.Values) {
	if in.state != "" {
		params.Set("state", in.state)
	}
	if in.hasScope("openid") {
		params.Set("session_state", s.randomHex(idBytes))
	}

	if in.responseMode != "form_post" {
		http.Redirect(w, r, callbackURL(in, params), http.StatusFound)
		return
	}
	page := htmlpage.Page{
		Sandbox: true,
		Title:   "Returning to the app",
		Lead:    "It asked for the answer to be posted.",
		Post:    &htmlpage.Post{Action: in.redirectURI, Fields: params},
	}
	page.Write(w, http.StatusOK)
}

func callbackURL(in *signIn, params url.Values) string {
	encoded := strings.ReplaceAll(params.Encode(), "+", "%20")
	if in.responseMode == "fragment" {
		return in.redirectURI + "#" + encoded
	}
	if params.Has("error") {
		encoded += "#_=_" // IdentityServer ends the address of an error with this fragment.
	}
	if strings.Contains(in.redirectURI, "?") {
		return in.redirectURI + "&" + encoded
	}
	return in.redirectURI + "?" + encoded
}
