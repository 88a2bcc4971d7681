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
func (s *Server) guardClientEndpoint(next http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		isForm := strings.HasPrefix(r.Header.Get("Content-Type"), formContentType)

		switch {
		case s.hasFault(HTMLError):
			writeFirewallPage(w)
		case r.Method != http.MethodPost || !isForm:
			writeOAuthError(w, invalidRequest)
		case !s.options.App.hasClientID(r.PostForm.Get("client_id")):
			writeOAuthError(w, invalidClient)
		default:
			next(w, r)
		}
	}
}

func (s *Server) handleToken(w http.ResponseWriter, r *http.Request) {
	switch r.PostForm.Get("grant_type") {
	case "authorization_code":
		s.exchangeCode(w, r.PostForm)
	case "refresh_token":
		s.exchangeRefreshToken(w, r.PostForm)
	default:
		writeOAuthError(w, unsupportedGrantType)
	}
}

func (s *Server) exchangeCode(w http.ResponseWriter, form url.Values) {
	now := s.now()
	if s.hasFault(ExpiredCode) {
		now = now.Add(codeLifetime + time.Minute)
		setDate(w, now)
	}

	code := form.Get("code")
	g, ok := s.codes[code]
	delete(s.codes, code) // Even an exchange that fails spends the code.

	switch {
	case !ok || g.clientID != form.Get("client_id") || now.Sub(g.updatedAt) > codeLifetime:
		writeOAuthError(w, invalidGrant)
	case form.Get("redirect_uri") == "":
		writeOAuthError(w, unauthorizedClient)
	case form.Get("redirect_uri") != g.redirectURI || !g.acceptsVerifier(form.Get("code_verifier")):
		writeOAuthError(w, invalidGrant)
	default:
		var refreshToken string
		if g.hasScope("offline_access") && !s.hasFault(NoRefreshToken) {
			refreshToken = s.issueRefreshToken(g)
		}
		s.writeTokens(w, g, g.nonce, refreshToken)
	}
}

func (s *Server) exchangeRefreshToken(w http.ResponseWriter, form url.Values) {
	refreshToken := form.Get("refresh_token")
	g, ok := s.refreshTokens[refreshToken]
	if !ok || g.clientID != form.Get("client_id") {
		writeOAuthError(w, invalidGrant)
		return
	}

	if s.hasFault(Rotation) {
		delete(s.refreshTokens, refreshToken)
		refreshToken = s.issueRefreshToken(g)
	}
	s.writeTokens(w, g, "", refreshToken)
}

// handleRevoke answers an empty 200 whether or not it knew the token.
func (s *Server) handleRevoke(w http.ResponseWriter, r *http.Request) {
	refreshToken := r.PostForm.Get("token")
	if refreshToken == "" {
		writeOAuthError(w, invalidRequest)
		return
	}

	g, ok := s.refreshTokens[refreshToken]
	if ok && g.clientID == r.PostForm.Get("client_id") {
		delete(s.refreshTokens, refreshToken)
	}
}

func (s *Server) issueRefreshToken(g *grant) string {
	refreshToken := s.randomHex(secretBytes)
	s.refreshTokens[refreshToken] = g
	return refreshToken
}

func (s *Server) writeTokens(w http.ResponseWriter, g *grant, nonce, refreshToken string) {
	accessToken, idToken, err := s.signTokens(g, nonce)
	if err != nil {
		http.Error(w, "the tokens could not be signed", http.StatusInternalServerError)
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
func writeOAuthError(w http.ResponseWriter, code oauthError) {
	writeJSON(w, http.StatusBadRequest, map[string]oauthError{"error": code})
}

func writeFirewallPage(w http.ResponseWriter) {
	page := htmlpage.Page{
		Sandbox: true,
		Tone:    htmlpage.Failure,
		Title:   "Blocked by a firewall",
		Lead:    "This page stands in for a proxy's.",
	}
	page.Write(w, http.StatusForbidden)
}
