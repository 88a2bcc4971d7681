package inspect

import (
	"net/http"
	"slices"
	"strings"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// percentEscape matches an encoded space, percent sign, plus, comma, slash or colon.
// One that is left in a decoded value shows that the value was encoded twice.
var percentEscape = lazyRegexp(`(?i)%(20|25|2[bcf]|3a)`)

// explainAddress explains an authorize URL, a callback URL or the address of the error page.
func (r *Report) explainAddress(item extract.Item) {
	params := item.Fields
	r.Fields = params
	switch {
	case item.Kind == extract.ErrorPage:
		r.Kind = ErrorResponse
		r.Problem = diagnose.New(diagnose.ErrorPage)
	case item.Kind == extract.AuthorizeRequest:
		r.Kind = AuthorizeURL
		r.checkAuthorizeRequest(params)
	case params.Has("error"):
		r.Kind = CallbackURL
		r.Problem = r.oauthProblem(diagnose.Authorize, params)
	default:
		r.Kind = CallbackURL
		r.checkCode(params.Get("code").Text())
	}
	r.checkAddressStatus(item)

	if r.Kind != ErrorResponse && !item.Partial && params.Get("state").Text() == "" {
		r.Checks.Addf("state", diagnose.Warn, "there is no state, so a callback cannot be told from a forged one").
			SetNext("send a random state and compare it")
	}
	if name := firstRepeatedName(params); name != "" {
		r.Checks.Addf("duplicates", diagnose.Fail, "%s appears more than once, which OAuth forbids", r.quote(name))
	}
}

// checkAddressStatus explains a request for the address that failed.
func (r *Report) checkAddressStatus(item extract.Item) {
	status := httpclient.StatusLine(item.Status)
	switch {
	case item.Status < http.StatusBadRequest:
		return
	case r.Kind == CallbackURL:
		r.Checks.Addf("status", diagnose.Warn, "your app answered the callback with %s", status).
			SetNext("its own log says why")
	case r.Kind == AuthorizeURL && item.Status == http.StatusBadRequest:
		r.Problem = diagnose.New(diagnose.ErrorPage)
	case r.Kind == AuthorizeURL:
		r.Problem = httpclient.Reply{Status: item.Status}.Unexpected("the server", r.secrets.Text)
	}
}

// redactScope leaves the scopes that exist as they are, even if a cookie or a token repeats them.
func (r *Report) redactScope(scope string) string {
	isUnknown := func(name string) bool { return planday.UnknownScopeWarning(name) != "" }
	if len(scope) <= maxScopeLength && !slices.ContainsFunc(strings.Fields(scope), isUnknown) {
		return scope
	}
	return r.secrets.Text(scope)
}

func (r *Report) checkCode(code string) {
	switch {
	case code == "":
		r.Checks.Addf("code", diagnose.Fail, "there is neither a code nor an error").
			SetCause("the address is probably cut short")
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
	r.Checks = append(r.Checks, scopeChecks(r.redactScope(params.Get("scope").Text()))...)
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
			"the redirect URL is encoded twice (double encoding), so it matches no registered one").
			SetNext("encode it once")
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
