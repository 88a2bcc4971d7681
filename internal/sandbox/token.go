package sandbox

import (
	"net/http"
	"slices"
	"strings"
	"time"

	"golang.org/x/oauth2"

	"planday-connect/internal/htmlpage"
)

const (
	codeLifetime   = 5 * time.Minute
	idLifetime     = 5 * time.Minute
	accessLifetime = time.Hour
)

type tokenReply struct {
	ID        string `json:"id_token,omitempty"`
	Access    string `json:"access_token"`
	ExpiresIn int    `json:"expires_in"`
	Type      string `json:"token_type"`
	Refresh   string `json:"refresh_token,omitempty"`
	Scope     string `json:"scope"`
}

// refuse answers as IdentityServer does: 400 and a code, with no description.
func refuse(w http.ResponseWriter, code string) {
	writeJSON(w, http.StatusBadRequest, map[string]string{"error": code})
}

// admit checks what the token and revocation endpoints have in common.
func (s *Server) admit(w http.ResponseWriter, r *http.Request) bool {
	switch {
	case s.has(HTMLError):
		htmlpage.Page{Sandbox: true, Tone: htmlpage.Failure, Title: "Blocked by a firewall", Lead: "This page stands in for a proxy's."}.Write(w, http.StatusForbidden)
	case r.Method != http.MethodPost || !strings.HasPrefix(r.Header.Get("Content-Type"), "application/x-www-form-urlencoded"):
		refuse(w, "invalid_request")
	case !s.knowsApp(r.PostForm.Get("client_id")):
		refuse(w, "invalid_client")
	default:
		return true
	}
	return false
}

func (s *Server) token(w http.ResponseWriter, r *http.Request) {
	if !s.admit(w, r) {
		return
	}
	switch r.PostForm.Get("grant_type") {
	case "authorization_code":
		s.exchange(w, r)
	case "refresh_token":
		s.renew(w, r)
	default:
		refuse(w, "unsupported_grant_type")
	}
}

func (s *Server) exchange(w http.ResponseWriter, r *http.Request) {
	now := s.now()
	if s.has(ExpiredCode) {
		now = now.Add(codeLifetime + time.Minute)
		setDate(w, now)
	}
	form := r.PostForm
	g := s.codes[form.Get("code")]
	delete(s.codes, form.Get("code")) // Even an exchange that fails spends the code.
	switch {
	case g == nil || g.clientID != form.Get("client_id") || now.Sub(g.at) > codeLifetime:
		refuse(w, "invalid_grant")
	case form.Get("redirect_uri") == "":
		refuse(w, "unauthorized_client")
	case form.Get("redirect_uri") != g.redirectURI || !g.provenBy(form.Get("code_verifier")):
		refuse(w, "invalid_grant")
	default:
		var refresh string
		if slices.Contains(g.scopes, "offline_access") && !s.has(NoRefreshToken) {
			refresh = s.random(32)
			s.refresh[refresh] = g
		}
		s.issue(w, g, g.nonce, refresh)
	}
}

// provenBy also refuses a verifier that no challenge announced.
func (g *grant) provenBy(verifier string) bool {
	if g.challengeKind == "S256" && verifier != "" {
		verifier = oauth2.S256ChallengeFromVerifier(verifier)
	}
	return verifier == g.challenge
}

func (s *Server) renew(w http.ResponseWriter, r *http.Request) {
	refresh := r.PostForm.Get("refresh_token")
	g := s.refresh[refresh]
	if g == nil || g.clientID != r.PostForm.Get("client_id") {
		refuse(w, "invalid_grant")
		return
	}
	if s.has(Rotation) {
		delete(s.refresh, refresh)
		refresh = s.random(32)
		s.refresh[refresh] = g
	}
	s.issue(w, g, "", refresh)
}

func (s *Server) issue(w http.ResponseWriter, g *grant, nonce, refresh string) {
	reply := tokenReply{ExpiresIn: int(accessLifetime.Seconds()), Type: "Bearer", Refresh: refresh, Scope: strings.Join(g.scopes, " ")}
	var err error
	if reply.Access, err = s.accessToken(g); err == nil && slices.Contains(g.scopes, "openid") {
		reply.ID, err = s.idToken(g, nonce, reply.Access)
	}
	if err != nil {
		http.Error(w, "the tokens could not be signed", http.StatusInternalServerError)
		return
	}
	writeJSON(w, http.StatusOK, reply)
}

// revoke answers an empty 200 whether or not it knew the token.
func (s *Server) revoke(w http.ResponseWriter, r *http.Request) {
	if !s.admit(w, r) {
		return
	}
	refresh := r.PostForm.Get("token")
	if refresh == "" {
		refuse(w, "invalid_request")
		return
	}
	if g := s.refresh[refresh]; g != nil && g.clientID == r.PostForm.Get("client_id") {
		delete(s.refresh, refresh)
	}
}
