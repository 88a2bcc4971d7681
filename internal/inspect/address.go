package inspect

import (
	"strings"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// percentEscape matches an encoded space, percent sign, plus, comma, slash or colon.
// One that is left in a decoded value shows that the value was encoded twice.
var percentEscape = lazyRegexp(`(?i)%(20|25|2[bcf]|3a)`)

// readAddress explains params as those of an authorize or callback URL, and reports whether they are.
// Input is the text that they came from.
func (r *Report) readAddress(params token.Object, input string) bool {
	// With neither of these, an error is a form-encoded response from the token endpoint.
	looksLikeCallback := params.Has("state") || strings.Contains(input, "?")

	switch {
	case params.Has("access_token"):
		return false
	case params.Has("errorId"):
		r.Kind = ErrorResponse
		r.Problem = diagnose.New(diagnose.ErrorPage)
	case params.Has("client_id"), params.Has("response_type"):
		r.Kind = AuthorizeURL
		r.checkAuthorizeRequest(params)
	case params.Has("error") && looksLikeCallback:
		r.Kind = CallbackURL
		r.Problem = r.oauthProblem(diagnose.Authorize, params)
	case params.Has("code"), params.Has("state"):
		r.Kind = CallbackURL
		r.checkCode(params.Get("code").Text())
	default:
		return false
	}
	r.Fields = params

	if r.Kind != ErrorResponse && params.Get("state").Text() == "" {
		r.Checks.Addf("state", diagnose.Warn,
			"there is no state, so a callback cannot be told from a forged one; send a random state and compare it")
	}
	if name := firstRepeatedName(params); name != "" {
		r.Checks.Addf("duplicates", diagnose.Fail, "%s appears more than once, which OAuth forbids", r.quote(name))
	}
	return true
}

func (r *Report) checkCode(code string) {
	switch {
	case code == "":
		r.Checks.Addf("code", diagnose.Fail, "there is neither a code nor an error; the address is probably cut short")
	case percentEscape().MatchString(code):
		r.Checks.Addf("code", diagnose.Warn,
			"the code is still percent-encoded after decoding, so something encoded it twice")
	default:
		r.Checks.Addf("code", diagnose.Pass, "consent was given; exchange the code once, with the same redirect_uri")
	}
}

func (r *Report) checkAuthorizeRequest(params token.Object) {
	r.checkClientID(params.Get("client_id").Text())
	if responseType := params.Get("response_type").Text(); responseType != "code" {
		r.Checks.Addf("response_type", diagnose.Fail, "response_type is %s, and must be code", r.quote(responseType))
	}
	r.checkRedirectURI(params.Get("redirect_uri").Text())
	if params.Has("client_secret") {
		r.Checks.Addf("client_secret", diagnose.Fail,
			"a secret must never be in an address, and Planday apps have none")
	}
	if params.Has("code_challenge") && params.Get("code_challenge_method").Text() != "S256" {
		r.Checks.Addf("code_challenge", diagnose.Warn,
			"without code_challenge_method=S256 the challenge is compared as plain text")
	}
	r.Checks = append(r.Checks, scopeChecks(r.secrets.Text(params.Get("scope").Text()))...)
}

func (r *Report) checkClientID(id string) {
	if _, err := config.ParseClientID(id, r.expected.Issuer); err != nil {
		r.Checks.AddError("client_id", diagnose.Fail, err)
		return
	}

	// ParseClientID forgives what surrounds an App ID, and a server does not.
	mustBeUUID := r.expected.Issuer == planday.Issuer
	switch {
	case !text.IsVisibleASCII(id), mustBeUUID && !planday.IsAppID(id):
		r.Checks.Addf("client_id", diagnose.Fail, "there are extra characters around the App ID")
	case r.expected.ClientID != "" && !strings.EqualFold(id, r.expected.ClientID):
		r.Checks.Addf("client_id", diagnose.Warn,
			"this is another app's request; the configured App ID is %s", text.Safe(r.expected.ClientID))
	}
}

func (r *Report) checkRedirectURI(uri string) {
	_, err := config.ParseRedirectURI(uri)
	if err == nil {
		return
	}
	if percentEscape().MatchString(uri) && !strings.Contains(uri, "://") {
		r.Checks.Addf("redirect_uri", diagnose.Fail,
			"the redirect URL is encoded twice (double encoding), so it matches no registered one; encode it once")
		return
	}
	r.Checks.AddError("redirect_uri", diagnose.Fail, err)
}

// firstRepeatedName returns the first name that occurs twice, or "".
func firstRepeatedName(object token.Object) string {
	seen := map[string]bool{}
	for _, member := range object {
		if seen[member.Name] {
			return member.Name
		}
		seen[member.Name] = true
	}
	return ""
}
