package identityserver

import (
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// ResponseModes are the ways in which an answer can reach the redirect URL. The first is the default.
var ResponseModes = []string{"query", "fragment", "form_post"}

// otherResponseTypes are those of the implicit and hybrid flows, with their words sorted.
var otherResponseTypes = []string{
	"token", "id_token", "id_token token", "code id_token", "code token", "code id_token token",
}

var prompts = []string{"none", "login", "consent", "select_account"}

// Authorize checks an authorize request. A refusal with a Code goes to the error page, and never to the callback.
func (s Server) Authorize(r Request) Mistakes {
	if r.Method != http.MethodGet && r.Method != http.MethodPost {
		return refuseWithStatus("method", http.StatusMethodNotAllowed, "the method must be GET or POST")
	}
	if problem := s.bodyProblem(r); r.Method == http.MethodPost && problem != "" {
		return refuseWithStatus("body", http.StatusUnsupportedMediaType, problem)
	}

	params := r.Params()
	return slices.Concat(
		s.checkAuthorizeClient(params.Get("client_id")),
		checkRequestObject(params),
		s.checkRedirectURI(params.Get("redirect_uri")),
		s.checkResponseType(params.Get("response_type")),
		s.checkChallenge(params.Get("code_challenge"), params.Get("code_challenge_method")),
		s.checkResponseMode(params.Get("response_mode")),
		s.checkScope(params.Get("scope")),
		checkLength("nonce", params.Get("nonce"), 300, InvalidRequest),
		s.checkPrompt(params.Get("prompt")),
		checkLength("ui_locales", params.Get("ui_locales"), 100, InvalidRequest),
		s.checkMaxAge(params.Get("max_age")),
		checkLength("login_hint", params.Get("login_hint"), 100, InvalidRequest),
		checkLength("acr_values", params.Get("acr_values"), 300, InvalidRequest),
		CheckSecret(r),
		s.checkRepeats(params),
	)
}

func (s Server) checkAuthorizeClient(id string) Mistakes {
	problem := s.clientIDProblem(id)
	switch {
	case problem == "":
		return checkLength("client_id", id, maxCredentialLength, InvalidRequest)
	case id == "", length(id) > maxCredentialLength:
		return refuse("client_id", InvalidRequest, "client_id "+problem)
	default:
		return refuse("client_id", UnauthorizedClient, "client_id "+problem)
	}
}

// checkRequestObject refuses both kinds, since an app has no key to sign one with.
func checkRequestObject(params url.Values) Mistakes {
	const next = "; send each parameter by itself"
	switch {
	case params.Get("request_uri") != "":
		return refuse("request_uri", RequestURINotSupported, "request_uri is not supported"+next)
	case params.Get("request") != "":
		return refuse("request", InvalidRequestObject, "request must be signed, and an app has no key"+next)
	default:
		return nil
	}
}

func (s Server) checkResponseType(responseType string) Mistakes {
	if responseType == "code" {
		return nil
	}
	words := strings.Fields(responseType)
	slices.Sort(words)
	reason := "response_type is " + s.Quote(responseType) + ", and must be code"

	switch {
	case responseType == "":
		return refuse("response_type", UnsupportedResponseType, "response_type is missing, and must be code")
	case slices.Contains(otherResponseTypes, strings.Join(words, " ")):
		return refuse("response_type", UnauthorizedClient, reason)
	default:
		return refuse("response_type", UnsupportedResponseType, reason)
	}
}

func (s Server) checkResponseMode(mode string) Mistakes {
	if mode == "" || slices.Contains(ResponseModes, mode) {
		return nil
	}
	reason := "response_mode is " + s.Quote(mode) + ", and must be query, fragment or form_post"
	return refuse("response_mode", UnsupportedResponseType, reason)
}

func (s Server) checkPrompt(prompt string) Mistakes {
	words := strings.Fields(prompt)
	isUnknown := func(word string) bool { return !slices.Contains(prompts, word) }

	switch {
	case slices.ContainsFunc(words, isUnknown):
		return warn("prompt", "prompt is "+s.Quote(prompt)+", which the server ignores",
			"send none, login, consent or select_account")
	case len(words) > 1 && slices.Contains(words, "none"):
		return refuse("prompt", InvalidRequest, "prompt has none beside another value, and none must stand alone")
	default:
		return nil
	}
}

func (s Server) checkMaxAge(maxAge string) Mistakes {
	seconds, err := strconv.ParseInt(strings.TrimSpace(maxAge), 10, 32)
	if maxAge == "" || (err == nil && seconds >= 0) {
		return nil
	}
	return refuse("max_age", InvalidRequest, "max_age is "+s.Quote(maxAge)+", and must be a whole number of seconds")
}
