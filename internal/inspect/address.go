package inspect

import (
	"net/http"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/ordered"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// maxScopeLength bounds the work of looking up each scope.
const maxScopeLength = 10_000

// explainAddress explains an authorize URL, a callback URL or the address of the error page.
func (r *Report) explainAddress(e *event) {
	item := e.item
	params := item.Fields
	r.Fields = params
	switch {
	case item.Kind == extract.ErrorPage:
		r.Kind = ErrorResponse
		r.Problem = diagnose.New(diagnose.ErrorPage)
	case item.Kind == extract.AuthorizeRequest:
		r.Kind = AuthorizeURL
		r.checkAuthorizeRequest(e)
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
	if name := firstRepeatedName(params); name != "" && r.Kind != AuthorizeURL {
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
	case isStillEncoded(code):
		r.Checks.Addf("code", diagnose.Warn,
			"the code is still percent-encoded after decoding, so something encoded it twice")
	default:
		r.Checks.Addf("code", diagnose.Pass, "consent was given; exchange the code once, with the same redirect_uri")
	}
}

// isStillEncoded looks for an encoded space, percent sign, plus, comma, slash or colon in a decoded value.
func isStillEncoded(value string) bool {
	upper := strings.ToUpper(value)
	holds := func(escape string) bool { return strings.Contains(upper, escape) }
	return slices.ContainsFunc([]string{"%20", "%25", "%2B", "%2C", "%2F", "%3A"}, holds)
}

func (r *Report) checkAuthorizeRequest(e *event) {
	mistakes := r.authorizeMistakes(e)
	r.Checks = append(r.Checks, checksOf(mistakes)...)

	configured := r.expected.ClientID
	id := paramsOf(e.item.Fields).Get("client_id")
	if _, isWrong := mistakes.About("client_id"); !isWrong && configured != "" && id != "" && id != configured {
		how := "this is another app's request"
		if strings.EqualFold(id, configured) {
			how = "the App ID differs in letter case, which counts"
		}
		r.Checks.Addf("client_id", diagnose.Warn, "%s; the configured App ID is %s", how, text.Safe(configured))
	}
	if _, isWrong := mistakes.About("scope"); !isWrong && e.field("scope") != "" {
		r.Checks.Addf("scope", diagnose.Pass,
			"every scope exists; whether the app has them, `planday-connect doctor` can find out")
	}
}

// firstRepeatedName returns the first name that occurs twice, or "".
func firstRepeatedName(object ordered.Object) string {
	seen := map[string]bool{}
	for _, member := range object {
		if seen[member.Name] {
			return member.Name
		}
		seen[member.Name] = true
	}
	return ""
}
