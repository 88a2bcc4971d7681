package sandbox

import (
	"net/http"

	"planday-connect/internal/htmlpage"
	"planday-connect/internal/identityserver"
)

// refusal is a reason for which an authorize request never reaches the callback.
// It travels to the error page as the errorId parameter.
type refusal string

const (
	unknownClient        refusal = "client"
	unregisteredRedirect refusal = "redirect"
	unregisteredScope    refusal = "scope"
	scopeTooLong         refusal = "length"
	malformedRequest     refusal = "request"
)

var refusalMessages = map[refusal]string{
	unknownClient:        "No app has this App ID.",
	unregisteredRedirect: "The redirect URL is not registered for this app.",
	unregisteredScope:    "The app does not have one of the scopes.",
	scopeTooLong:         "The scope string is longer than 300 characters.",
	malformedRequest:     "The request is malformed or incomplete, or it has expired.",
}

func refuseAuthorize(w *response, r *http.Request, mistake identityserver.Mistake, reason string) {
	if mistake.HTTPStatus != 0 {
		writeRefusal(w, mistake)
		return
	}

	kind := malformedRequest
	switch {
	case mistake.Param() == "client_id":
		kind = unknownClient
	case mistake.Param() == "redirect_uri":
		kind = unregisteredRedirect
	case mistake.Code == identityserver.InvalidScope:
		kind = unregisteredScope
	case mistake.ID == "scope.length":
		kind = scopeTooLong
	}
	redirectToErrorPage(w, r, kind, string(mistake.Code)+": "+reason)
}

func redirectToErrorPage(w *response, r *http.Request, kind refusal, reason string) {
	w.note = "refused: " + reason
	http.Redirect(w, r, errorPath+"?errorId="+string(kind), http.StatusFound)
}

func handleErrorPage(w *response, r *http.Request) {
	reason := refusal(r.Form.Get("errorId"))
	page := htmlpage.Page{
		Sandbox: true,
		Tone:    htmlpage.Failure,
		Title:   "The request was refused",
		Lead:    refusalMessages[reason],
		Next: "Nothing is sent back to the app, so it goes on waiting. " +
			"A real server is unlikely to give the reason; planday-connect doctor works it out.",
	}
	page.Write(w, http.StatusOK)
}
