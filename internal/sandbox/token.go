package sandbox

import (
	"net/http"
	"strings"
	"time"

	"planday-connect/internal/htmlpage"
	"planday-connect/internal/identityserver"
)

const (
	idTokenLifetime     = 5 * time.Minute
	accessTokenLifetime = time.Hour
)

type tokenReply struct {
	IDToken      string `json:"id_token,omitempty"`
	AccessToken  string `json:"access_token"`
	ExpiresIn    int    `json:"expires_in"`
	TokenType    string `json:"token_type"`
	RefreshToken string `json:"refresh_token,omitempty"`
	Scope        string `json:"scope"`
}

// issuance is one reply's worth of tokens.
type issuance struct {
	*grant
	appID        string // Who asked, which a grant that any app may use does not say.
	nonce        string
	refreshToken string
	isRefresh    bool
}

// behindFirewall stages the html-error fault in front of an endpoint.
func (s *Server) behindFirewall(next handler) handler {
	return func(w *response, r *http.Request) {
		if s.hasFault(HTMLError) {
			w.note = "a firewall's page" + s.faultNote(HTMLError)
			writeFirewallPage(w)
			return
		}
		next(w, r)
	}
}

func (s *Server) handleToken(w *response, r *http.Request) {
	request := readRequest(r)
	mistakes := s.rules().Token(request)
	if mistake, isRefused := mistakes.Refusal(); isRefused {
		s.refusePost(w, r, mistake)
		return
	}

	if request.Form.Get("grant_type") == "authorization_code" {
		s.exchangeCode(w, request)
	} else {
		s.exchangeRefreshToken(w, request)
	}
	s.noticeTolerated(w, mistakes)
}

// refusePost refuses a token or revocation request. An empty one is only someone trying the address.
func (s *Server) refusePost(w *response, r *http.Request, mistake identityserver.Mistake) {
	if mistake.ID == identityserver.MissingClientID && len(r.PostForm) > 0 {
		s.noticed.add(w, missingClientID, "a post to "+r.URL.Path+" had no client_id; send the App ID in the form")
	}
	writeRefusal(w, mistake)
}

func (s *Server) writeTokens(w *response, issued issuance) {
	accessToken, idToken, err := s.signTokens(issued)
	if err != nil {
		w.note = "the tokens could not be signed"
		http.Error(w, w.note, http.StatusInternalServerError)
		return
	}

	writeOAuthJSON(w, http.StatusOK, tokenReply{
		IDToken:      idToken,
		AccessToken:  accessToken,
		ExpiresIn:    int(accessTokenLifetime.Seconds()),
		TokenType:    "Bearer",
		RefreshToken: issued.refreshToken,
		Scope:        strings.Join(issued.scopes, " "),
	})
}

func writeRefusal(w *response, mistake identityserver.Mistake) {
	if mistake.HTTPStatus == 0 {
		writeOAuthError(w, mistake.Code, mistake.Reason)
		return
	}
	w.note = mistake.Reason
	w.WriteHeader(mistake.HTTPStatus)
}

// writeOAuthError answers as IdentityServer does: 400 and a code, with no description.
// The reason is only for the log.
func writeOAuthError(w *response, code identityserver.ErrorCode, reason string) {
	w.note = string(code) + ": " + reason
	writeOAuthJSON(w, http.StatusBadRequest, map[string]identityserver.ErrorCode{"error": code})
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
