package sandbox

import (
	"net/http"
	"net/url"
	"strings"
	"time"

	"planday-connect/internal/htmlpage"
)

const (
	codeLifetime        = 5 * time.Minute
	idTokenLifetime     = 5 * time.Minute
	accessTokenLifetime = time.Hour
)

// oauthError is an error code of RFC 6749, section 5.2.
type oauthError string

const (
	invalidRequest       oauthError = "invalid_request"
	invalidClient        oauthError = "invalid_client"
	invalidGrant         oauthError = "invalid_grant"
	unauthorizedClient   oauthError = "unauthorized_client"
	unsupportedGrantType oauthError = "unsupported_grant_type"
)

type tokenReply struct {
	IDToken      string `json:"id_token,omitempty"`
	AccessToken  string `json:"access_token"`
	ExpiresIn    int    `json:"expires_in"`
	TokenType    string `json:"token_type"`
	RefreshToken string `json:"refresh_token,omitempty"`
	Scope        string `json:"scope"`
}

// guardClientEndpoint puts the checks that the token and revocation endpoints share in front of one of them.
func (s *Server) guardClientEndpoint(next handler) handler {
	return func(w *response, r *http.Request) {
		if s.hasFault(HTMLError) {
			w.note = "a firewall's page" + s.faultNote(HTMLError)
			writeFirewallPage(w)
			return
		}
		if problem := formPostProblem(r); problem != "" {
			writeOAuthError(w, invalidRequest, problem)
			return
		}

		clientID := r.PostForm.Get("client_id")
		if clientID == "" {
			s.refuseMissingClientID(w, r)
			return
		}
		if problem := s.options.App.clientIDProblem(clientID); problem != "" {
			writeOAuthError(w, invalidClient, problem)
			return
		}
		next(w, r)
	}
}

// formPostProblem says why a request is not a form POST, and is empty if it is one.
func formPostProblem(r *http.Request) string {
	contentType := r.Header.Get("Content-Type")

	switch {
	case r.Method != http.MethodPost:
		return "the method must be POST"
	case strings.HasPrefix(contentType, formContentType):
		return ""
	case r.ContentLength == 0 && r.URL.RawQuery != "":
		return "the parameters are in the query, and belong in the body, as a form"
	case contentType == "":
		return "Content-Type is missing, and must be " + formContentType
	case strings.Contains(contentType, "json"):
		return "the body is JSON, and must be a form (" + formContentType + ")"
	default:
		mediaType, _, _ := strings.Cut(contentType, ";")
		return "Content-Type is " + quote(mediaType) + ", and must be " + formContentType
	}
}

// refuseMissingClientID looks for where the client has put it instead.
func (s *Server) refuseMissingClientID(w *response, r *http.Request) {
	reason := "client_id is missing from the form"

	switch {
	case hasBasicAuth(r):
		reason += "; a Basic Authorization header does not stand in for it"
	case isJSONAsForm(r.PostForm):
		reason = "the body is JSON, although Content-Type says that it is a form"
	case r.Form.Get("client_id") != "":
		reason += "; it is in the query, and parameters belong in the body"
	case len(r.PostForm) > 0:
		s.noticed.add(w, missingClientID, "a post to "+r.URL.Path+" had no client_id; send the App ID in the form")
	}
	writeOAuthError(w, invalidClient, reason)
}

func isJSONAsForm(form url.Values) bool {
	for name := range form {
		if strings.HasPrefix(strings.TrimSpace(name), "{") {
			return true
		}
	}
	return false
}

func (s *Server) handleToken(w *response, r *http.Request) {
	const known = "authorization_code or refresh_token"

	switch grantType := r.PostForm.Get("grant_type"); grantType {
	case "authorization_code":
		s.exchangeCode(w, r.PostForm)
	case "refresh_token":
		s.exchangeRefreshToken(w, r.PostForm)
	case "":
		writeOAuthError(w, unsupportedGrantType, "grant_type is missing, and must be "+known)
	default:
		writeOAuthError(w, unsupportedGrantType, "grant_type is "+quote(grantType)+", and must be "+known)
	}
}

func (s *Server) writeTokens(w *response, g *grant, nonce, refreshToken string) {
	accessToken, idToken, err := s.signTokens(g, nonce)
	if err != nil {
		w.note = "the tokens could not be signed"
		http.Error(w, w.note, http.StatusInternalServerError)
		return
	}

	writeJSON(w, http.StatusOK, tokenReply{
		IDToken:      idToken,
		AccessToken:  accessToken,
		ExpiresIn:    int(accessTokenLifetime.Seconds()),
		TokenType:    "Bearer",
		RefreshToken: refreshToken,
		Scope:        strings.Join(g.scopes, " "),
	})
}

// writeOAuthError answers as IdentityServer does: 400 and a code, with no description.
// The reason is only for the log.
func writeOAuthError(w *response, code oauthError, reason string) {
	w.note = string(code) + ": " + reason
	writeJSON(w, http.StatusBadRequest, map[string]oauthError{"error": code})
}

func writeFirewallPage(w *response) {
	page := htmlpage.Page{
		Sandbox: true,
		Tone:    htmlpage.Failure,
		Title:   "Blocked by a firewall",
		Lead:    "This page stands in for a proxy's.",
	}
	page.Write(w, http.StatusForbidden)
}
