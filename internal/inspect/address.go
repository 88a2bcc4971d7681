package inspect

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

var stillEncoded = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)%(20|25|2[bcf]|3a)`) })

// address explains params as those of an authorize or callback URL, and reports whether they are.
func (r *Report) address(params token.Object, input string) bool {
	has := func(name string) bool { return params.Get(name).Present() }
	switch {
	case has("access_token"):
		return false
	case has("errorId"):
		r.Kind, r.Problem = ErrorResponse, diagnose.New(diagnose.ErrorPage)
	case has("client_id") || has("response_type"):
		r.Kind = AuthorizeURL
		r.checkApp(params)
		r.checkScopes(params.Get("scope").Text())
	case has("error") && (has("state") || strings.Contains(input, "?")):
		r.Kind, r.Problem = CallbackURL, oauthProblem(diagnose.Authorize, params)
	case has("code") || has("state"):
		r.Kind = CallbackURL
		r.checkCode(params.Get("code").Text())
	default:
		return false
	}
	r.Fields = params
	if params.Get("state").Text() == "" && r.Kind != ErrorResponse {
		r.Checks.Addf("state", diagnose.Warn, "there is no state, so a callback cannot be told from a forged one; send a random state and compare it")
	}
	if repeated := repeats(params); repeated != "" {
		r.Checks.Addf("duplicates", diagnose.Fail, "%s appears more than once, which OAuth forbids", text.Quote(repeated))
	}
	return true
}

func (r *Report) checkCode(code string) {
	switch {
	case code == "":
		r.Checks.Addf("code", diagnose.Fail, "there is neither a code nor an error; the address is probably cut short")
	case stillEncoded().MatchString(code):
		r.Checks.Addf("code", diagnose.Warn, "the code is still percent-encoded after decoding, so something encoded it twice")
	default:
		r.Checks.Addf("code", diagnose.Pass, "consent was given; exchange the code once, with the same redirect_uri")
	}
}

func (r *Report) checkApp(params token.Object) {
	id := params.Get("client_id").Text()
	switch _, err := config.ParseClientID(id, r.expected.Issuer); {
	case err != nil:
		r.Checks.AddError("client_id", diagnose.Fail, err)
	case !text.IsVisibleASCII(id) || r.expected.Issuer == planday.Issuer && !planday.IsAppID(id):
		r.Checks.Addf("client_id", diagnose.Fail, "there are extra characters around the App ID")
	case r.expected.ClientID != "" && !strings.EqualFold(id, r.expected.ClientID):
		r.Checks.Addf("client_id", diagnose.Warn, "this is another app's request; the configured App ID is %s", text.Safe(r.expected.ClientID))
	}
	if kind := params.Get("response_type").Text(); kind != "code" {
		r.Checks.Addf("response_type", diagnose.Fail, "response_type is %s, and must be code", text.Quote(kind))
	}
	redirect := params.Get("redirect_uri").Text()
	if _, err := config.ParseRedirectURI(redirect); err != nil && stillEncoded().MatchString(redirect) && !strings.Contains(redirect, "://") {
		r.Checks.Addf("redirect_uri", diagnose.Fail, "the redirect URL is encoded twice (double encoding), so it matches no registered one; encode it once")
	} else if err != nil {
		r.Checks.AddError("redirect_uri", diagnose.Fail, err)
	}
	if params.Get("client_secret").Present() {
		r.Checks.Addf("client_secret", diagnose.Fail, "a secret must never be in an address, and Planday apps have none")
	}
	if params.Get("code_challenge").Present() && params.Get("code_challenge_method").Text() != "S256" {
		r.Checks.Addf("code_challenge", diagnose.Warn, "without code_challenge_method=S256 the challenge is compared as plain text")
	}
}

func (r *Report) checkScopes(scope string) {
	before := len(r.Checks)
	if stillEncoded().MatchString(scope) || strings.Contains(scope, "+") {
		r.Checks.Addf("scope.encoding", diagnose.Fail, "the scopes are encoded twice (double encoding), so the server reads them as one; encode them once")
	}
	if strings.Contains(scope, ",") {
		r.Checks.Addf("scope.commas", diagnose.Fail, "there are commas between the scopes; separate them with spaces (%%20)")
	}
	scopes, err := config.ParseScopes(text.Truncate(scope, 10_000))
	if err != nil {
		r.Checks.AddError("scope", diagnose.Fail, err)
		return
	}
	if !slices.Contains(scopes, "offline_access") {
		r.Checks.Addf("scope.offline_access", diagnose.Fail, "offline_access is missing, so no refresh token will come and access ends in an hour; add it")
	}
	if !slices.Contains(scopes, "openid") {
		r.Checks.Addf("scope.openid", diagnose.Warn, "openid is missing, which Planday asks for; no id_token will come")
	}
	for _, name := range scopes {
		if unknown := planday.UnknownScopeWarning(name); unknown != "" {
			r.Checks.Addf("scope.unknown", diagnose.Fail, "%s", unknown)
		}
	}
	if long := planday.ScopeLengthWarning(scopes); long != "" {
		r.Checks.Addf("scope.length", diagnose.Warn, "%s", long)
	}
	if len(r.Checks) == before {
		r.Checks.Addf("scope", diagnose.Pass, "every scope exists; whether the app has them, `planday-connect doctor` can find out")
	}
}
