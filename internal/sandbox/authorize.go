package sandbox

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"planday-connect/internal/htmlpage"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
)

// grant follows one authorization from its request to its refresh token.
type grant struct {
	clientID, redirectURI    string
	state, nonce             string
	challenge, challengeKind string
	scopes                   []string
	portal                   portal
	session                  string
	at                       time.Time // When it was asked for, and later when it was approved.
}

// refusals are the reasons for which an authorize request never reaches the callback.
var refusals = map[string]string{
	"client":   "No app has this App ID.",
	"redirect": "The redirect URL is not registered for this app.",
	"scope":    "The app does not have one of the scopes.",
	"length":   "The scope string is longer than 300 characters.",
	"request":  "The request is incomplete, or it has expired.",
}

func (s *Server) knowsApp(clientID string) bool {
	if only := s.options.App.ClientID; only != "" {
		return clientID == only
	}
	return planday.IsAppID(clientID)
}

func (s *Server) refusal(g *grant, responseType string) string {
	app := s.options.App
	redirect, err := url.Parse(g.redirectURI)
	registered := err == nil && httpclient.IsLoopback(redirect.Hostname()) && strings.HasPrefix(redirect.Scheme, "http")
	if app.RedirectURI != "" {
		registered = strings.EqualFold(g.redirectURI, app.RedirectURI)
	}
	allowed := planday.ScopeNames()
	if len(app.Scopes) > 0 {
		allowed = planday.WithRequired(app.Scopes)
	}
	switch {
	case !s.knowsApp(g.clientID):
		return "client"
	case !registered:
		return "redirect"
	case responseType != "code" || len(g.scopes) == 0 || !slices.Contains([]string{"", "plain", "S256"}, g.challengeKind):
		return "request"
	case planday.ScopeLengthWarning(g.scopes) != "":
		return "length"
	case len(planday.Difference(g.scopes, allowed)) > 0:
		return "scope"
	}
	return ""
}

func (s *Server) authorize(w http.ResponseWriter, r *http.Request) {
	g := &grant{
		clientID: r.Form.Get("client_id"), redirectURI: r.Form.Get("redirect_uri"), state: r.Form.Get("state"), nonce: r.Form.Get("nonce"),
		challenge: r.Form.Get("code_challenge"), challengeKind: r.Form.Get("code_challenge_method"),
		scopes: strings.Fields(r.Form.Get("scope")), portal: pick(r.Form.Get("portal")), at: s.now(),
	}
	if reason := s.refusal(g, r.Form.Get("response_type")); reason != "" {
		http.Redirect(w, r, "/home/error?errorId="+reason, http.StatusFound)
		return
	}
	if s.options.AutoApprove {
		s.decide(w, r, g, slices.Clone(g.scopes))
		return
	}
	id := s.random(16)
	s.forgetOld(s.pending)
	s.pending[id] = g
	http.Redirect(w, r, "/login?request="+id, http.StatusFound)
}

func (s *Server) forgetOld(grants map[string]*grant) {
	maps.DeleteFunc(grants, func(_ string, g *grant) bool { return s.now().Sub(g.at) > time.Hour })
}

func (s *Server) errorPage(w http.ResponseWriter, r *http.Request) {
	htmlpage.Page{
		Sandbox: true, Tone: htmlpage.Failure, Title: "The request was refused", Lead: refusals[r.Form.Get("errorId")],
		Next: "Nothing is sent back to the app, so it goes on waiting. A real server is unlikely to give the reason; planday-connect doctor works it out.",
	}.Write(w, http.StatusOK)
}

// pendingGrant returns the grant that a form belongs to, or sends the browser to the error page.
func (s *Server) pendingGrant(w http.ResponseWriter, r *http.Request) (id string, g *grant) {
	id = r.Form.Get("request")
	if g = s.pending[id]; g == nil {
		http.Redirect(w, r, "/home/error?errorId=request", http.StatusFound)
	}
	return id, g
}

func (s *Server) pickPortal(w http.ResponseWriter, r *http.Request) {
	id, g := s.pendingGrant(w, r)
	if g == nil {
		return
	}
	if r.Method == http.MethodPost {
		g.portal = pick(r.PostForm.Get("portal"))
		http.Redirect(w, r, "/consent?request="+id, http.StatusSeeOther)
		return
	}
	form := &htmlpage.Form{Action: "/login", Request: id, Input: "radio", Name: "portal", Buttons: []htmlpage.Button{{Value: "continue", Label: "Continue"}}}
	for _, p := range portals {
		form.Choices = append(form.Choices, htmlpage.Choice{
			Value: strconv.FormatInt(p.ID, 10), Label: p.CompanyName, Detail: p.Name + ", " + p.TimeZone, Checked: p == g.portal,
		})
	}
	htmlpage.Page{Sandbox: true, Title: "Choose a portal", Lead: "Each customer has a portal, and each portal authorizes an app separately.", Form: form}.
		Write(w, http.StatusOK)
}

func (s *Server) consent(w http.ResponseWriter, r *http.Request) {
	id, g := s.pendingGrant(w, r)
	if g == nil {
		return
	}
	if r.Method == http.MethodPost {
		var approved []string
		if r.PostForm.Get("decision") == "approve" {
			approved = slices.Concat(r.PostForm["scope"], []string{"openid"})
		}
		delete(s.pending, id)
		s.decide(w, r, g, approved)
		return
	}
	form := &htmlpage.Form{Action: "/consent", Request: id, Input: "checkbox", Name: "scope",
		Buttons: []htmlpage.Button{{Value: "approve", Label: "Approve"}, {Value: "decline", Label: "Decline"}}}
	for _, name := range g.scopes {
		scope, _ := planday.FindScope(name)
		choice := htmlpage.Choice{Value: name, Label: name, Detail: strings.TrimSuffix(scope.Description, " Always requested."), Checked: true, Locked: name == "openid"}
		if scope.Sensitive {
			choice.Tag = "sensitive"
		}
		form.Choices = append(form.Choices, choice)
	}
	htmlpage.Page{Sandbox: true, Title: "Let this app into " + g.portal.CompanyName + "?", Lead: "Untick whatever it should not be able to do.",
		Form: form, Next: "App ID " + g.clientID}.Write(w, http.StatusOK)
}

// decide sends the browser back with a code for the approved scopes, or with a refusal if there are none.
func (s *Server) decide(w http.ResponseWriter, r *http.Request, g *grant, approved []string) {
	g.scopes = slices.DeleteFunc(g.scopes, func(scope string) bool { return !slices.Contains(approved, scope) })
	if api := planday.APIScopes(g.scopes); s.has(PartialConsent) && len(api) > 0 {
		g.scopes = planday.Difference(g.scopes, api[len(api)-1:])
	}
	params, fragment := url.Values{"error": {"access_denied"}}, "#_=_"
	if len(g.scopes) > 0 && !s.has(Declined) {
		code := s.random(32)
		g.at, g.session = s.now(), s.random(16)
		s.forgetOld(s.codes)
		s.codes[code] = g
		params, fragment = url.Values{"code": {code}, "scope": {strings.Join(g.scopes, " ")}, "session_state": {s.random(16)}}, ""
	}
	if g.state != "" {
		params.Set("state", g.state)
	}
	separator := "?"
	if strings.Contains(g.redirectURI, "?") {
		separator = "&"
	}
	http.Redirect(w, r, g.redirectURI+separator+strings.ReplaceAll(params.Encode(), "+", "%20")+fragment, http.StatusFound)
}
