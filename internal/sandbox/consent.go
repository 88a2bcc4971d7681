package sandbox

import (
	"net/http"
	"slices"
	"strconv"
	"strings"

	"planday-connect/internal/htmlpage"
	"planday-connect/internal/planday"
)

// handleLogin shows the portal picker, which stands in for signing in, and takes its answer.
func (s *Server) handleLogin(w *response, r *http.Request) {
	requestID := r.Form.Get("request")
	in, problem := s.findPending(requestID)
	if problem != "" {
		redirectToErrorPage(w, r, malformedRequest, problem)
		return
	}
	if r.Method != http.MethodPost {
		portalPicker(requestID, in.grant).Write(w, http.StatusOK)
		return
	}

	in.portal = portalOrDefault(r.PostForm.Get("portal"))
	http.SetCookie(w, newSessionCookie())
	http.Redirect(w, r, consentPath+"?request="+requestID, http.StatusSeeOther)
}

// handleConsent shows the consent page and takes its answer.
func (s *Server) handleConsent(w *response, r *http.Request) {
	requestID := r.Form.Get("request")
	in, problem := s.findPending(requestID)
	if problem != "" {
		redirectToErrorPage(w, r, malformedRequest, problem)
		return
	}
	if r.Method != http.MethodPost {
		consentPage(requestID, in.grant).Write(w, http.StatusOK)
		return
	}

	var approved []string
	if r.PostForm.Get("decision") == "approve" {
		// The box for openid is locked, and a browser does not send a locked box.
		approved = slices.Concat(r.PostForm["scope"], []string{"openid"})
	}
	s.pending.delete(requestID)
	s.redirectToApp(w, r, in, approved)
}

// findPending returns the sign-in that a page belongs to, or else why there is none.
func (s *Server) findPending(requestID string) (in *signIn, problem string) {
	in, ok := s.pending.get(requestID)
	if !ok {
		return nil, "this sign-in has been answered already, or did not start at " + planday.AuthorizePath
	}
	if s.now().Sub(in.updatedAt) > abandonedAfter {
		return nil, "this sign-in has waited over an hour for consent"
	}
	return in, ""
}

func portalPicker(requestID string, g *grant) htmlpage.Page {
	var choices []htmlpage.Choice
	for _, p := range portals {
		choices = append(choices, htmlpage.Choice{
			Value:   strconv.FormatInt(p.ID, 10),
			Label:   p.CompanyName,
			Detail:  p.Name + ", " + p.TimeZone,
			Checked: p == g.portal,
		})
	}

	return htmlpage.Page{
		Sandbox: true,
		Title:   "Choose a portal",
		Lead:    "Each customer has a portal, and each portal authorizes an app separately.",
		Form: &htmlpage.Form{
			Action:  loginPath,
			Request: requestID,
			Input:   "radio",
			Name:    "portal",
			Choices: choices,
			Buttons: []htmlpage.Button{{Value: "continue", Label: "Continue"}},
		},
	}
}

func consentPage(requestID string, g *grant) htmlpage.Page {
	var choices []htmlpage.Choice
	for _, name := range g.scopes {
		choices = append(choices, scopeChoice(name))
	}

	return htmlpage.Page{
		Sandbox: true,
		Title:   "Let this app into " + g.portal.CompanyName + "?",
		Lead:    "Untick whatever it should not be able to do.",
		Form: &htmlpage.Form{
			Action:  consentPath,
			Request: requestID,
			Input:   "checkbox",
			Name:    "scope",
			Choices: choices,
			Buttons: []htmlpage.Button{
				{Value: "approve", Label: "Approve"},
				{Value: "decline", Label: "Decline"},
			},
		},
		Next: "App ID " + g.clientID,
	}
}

func scopeChoice(name string) htmlpage.Choice {
	scope, _ := planday.FindScope(name)
	choice := htmlpage.Choice{
		Value:   name,
		Label:   name,
		Detail:  strings.TrimSuffix(scope.Description, " Always requested."),
		Checked: true,
		Locked:  name == "openid",
	}
	if scope.Sensitive {
		choice.Tag = "sensitive"
	}
	return choice
}
