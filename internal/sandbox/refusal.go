package sandbox

import (
	"net/http"

	"planday-connect/internal/htmlpage"
)

// refusal is a reason for which an authorize request never reaches the callback.
// It travels to the error page as the errorId parameter.
type refusal string

const (
	notRefused           refusal = ""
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
	malformedRequest:     "The request is incomplete, or it has expired.",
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
