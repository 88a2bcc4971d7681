package sandbox

import (
	"net/http"
	"slices"
	"strconv"

	"planday-connect/internal/htmlpage"
	"planday-connect/internal/planday"
)

// signInHandler answers a page of the sign-in that has this request ID.
type signInHandler func(w *response, r *http.Request, requestID string, in *signIn)

// forSignIn finds the sign-in that a page belongs to. Back, reload and a double click all come here again.
func (s *Server) forSignIn(next signInHandler) handler {
	return func(w *response, r *http.Request) {
		requestID := r.Form.Get("request")
		if in, isPending := s.pending.get(requestID); isPending {
			next(w, r, requestID, in)
			return
		}

		outcome, isAnswered := s.answered.get(requestID)
		if !isAnswered {
			redirectToErrorPage(w, r, unknownSignIn, "no sign-in with this ID started at "+planday.AuthorizePath)
			return
		}
		w.note = "this sign-in was already answered"
		if r.Method == http.MethodPost { // A page that answers a GET can be reloaded without a question.
			http.Redirect(w, r, consentPath+"?request="+requestID, http.StatusSeeOther)
			return
		}
		answeredPage(outcome).Write(w, http.StatusOK)
	}
}

// handleLogin shows the portal picker, which stands in for signing in, and takes its answer.
func handleLogin(w *response, r *http.Request, requestID string, in *signIn) {
	if r.Method != http.MethodPost {
		portalPicker(requestID, in.grant).Write(w, http.StatusOK)
		return
	}

	in.portal = portalOrDefault(r.PostForm.Get("portal"))
	http.SetCookie(w, newSessionCookie())
	http.Redirect(w, r, consentURL(in.portal)+"&request="+requestID, http.StatusSeeOther)
}

// consentURL carries the portal, because another tab may pick a different one for the same sign-in.
func consentURL(p portal) string {
	return consentPath + "?portal=" + strconv.FormatInt(p.ID, 10)
}

// handleConsent shows the consent page and takes its answer.
func (s *Server) handleConsent(w *response, r *http.Request, requestID string, in *signIn) {
	if named := r.Form.Get("portal"); named != "" {
		in.portal = portalOrDefault(named)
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
	http.SetCookie(w, newAnsweredCookie(requestID))
	outcome := "It was declined."
	if isApproved := s.redirectToApp(w, r, in, approved); isApproved {
		outcome = "It was approved for " + in.portal.CompanyName + "."
	}
	s.answered.put(requestID, outcome)
}

func answeredPage(outcome string) htmlpage.Page {
	return htmlpage.Page{
		Sandbox: true,
		Tone:    htmlpage.Warning,
		Title:   "This sign-in was already answered",
		Lead:    outcome + " Opening this page again has changed nothing.",
		Next:    "If the app is still waiting, or to answer differently, start again from the app.",
	}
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
		Lead:    "A portal is one business in Planday. The app gets into only the one that you choose.",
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
		Lead:    "This is what it asks for. Untick whatever it should not be able to do.",
		Form: &htmlpage.Form{
			Action:  consentURL(g.portal),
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
		Label:   scope.ForCustomer(),
		Code:    name,
		Checked: true,
		Locked:  name == "openid",
	}
	if choice.Locked {
		choice.Detail = "Always needed."
	}
	if scope.Sensitive {
		choice.Tag = "sensitive"
	}
	return choice
}
