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
	unknownSignIn        refusal = "sign-in"
)

// refusalText is what the error page says. It holds nothing from the request.
type refusalText struct {
	reason string
	advice string
}

var refusalTexts = map[refusal]refusalText{
	unknownClient: {
		"No app has this App ID.",
		"Compare client_id in the address with the App ID, which is a UUID.",
	},
	unregisteredRedirect: {
		"The redirect URL is not registered for this app.",
		"Compare redirect_uri with the app's redirect URL: scheme, host, port, path and trailing slash.",
	},
	unregisteredScope: {
		"The app does not have one of the scopes.",
		"Compare scope with the app's scopes, and separate them with spaces.",
	},
	scopeTooLong: {
		"The scope string is longer than 300 characters.",
		"Ask for fewer scopes. The limit is IdentityServer's default, and Planday may have raised it.",
	},
	malformedRequest: {
		"The request is malformed or incomplete.",
		"It needs client_id, response_type=code, redirect_uri and scope.",
	},
	unknownSignIn: {
		"The sandbox does not know this sign-in, perhaps because it was restarted.",
		"Start again from the app.",
	},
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
	words, isKnown := refusalTexts[refusal(r.Form.Get("errorid"))] // Every name is read in lower case.
	if !isKnown {
		words = refusalTexts[malformedRequest]
	}
	page := htmlpage.Page{
		Sandbox: true,
		Tone:    htmlpage.Failure,
		Title:   "The request was refused",
		Lead:    words.reason,
		Points:  []string{words.advice, "The log of planday-connect sandbox has the exact reason."},
		Next: "Nothing is sent back to the app, so it goes on waiting. " +
			"A real server is unlikely to give the reason; planday-connect doctor works it out.",
	}
	page.Write(w, http.StatusOK)
}
