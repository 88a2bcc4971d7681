package doctor

import (
	"context"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/ordered"
	"planday-connect/internal/planday"
)

// maxRequests is the most requests that one run sends to the identity server.
const maxRequests = 20

// authorizeRequest is what varies between the authorize requests of one run.
type authorizeRequest struct {
	redirectURI string
	scopes      []string
	minimal     bool // Without PKCE and the nonce.
}

// verdict is what the server made of an authorize request.
type verdict int

const (
	inconclusive verdict = iota
	accepted
	refused         // With an error page.
	refusedOnReturn // With an error on the callback, which shows that the app and its redirect URL are known.
)

// refusalCodes are the errors on a callback that fault the request itself.
var refusalCodes = []string{"invalid_scope", "invalid_request", "unauthorized_client"}

// signInPageWords are found in the addresses of the pages on which a sign-in starts.
var signInPageWords = []string{"login", "signin", "sign-in", "interaction", "consent", "returnurl="}

func (c *checker) checkAuthorize(ctx context.Context) {
	request := authorizeRequest{
		redirectURI: c.settings.RedirectURI,
		scopes:      c.settings.Scopes,
		minimal:     c.settings.Minimal,
	}

	switch c.tryAuthorize(ctx, request) {
	case accepted:
		c.report("authorize", diagnose.Pass, "the server accepts the App ID, the redirect URL and the scopes")
		c.checkSecret(ctx)
	case inconclusive:
		c.report("authorize", diagnose.Warn,
			"unknown: the reply was neither a sign-in page nor the error page; --verbose shows it")
	case refused:
		found := c.findCause(ctx, request)
		c.report("authorize", diagnose.Fail, "the server would show its error page: "+describeCause(found, request))
	case refusedOnReturn:
		found := c.findCause(ctx, request)
		c.report("authorize", diagnose.Fail, "the server would answer with an error: "+describeCause(found, request))
	}
}

// checkSecret is for an app that the authorize endpoint knows. The token endpoint can refuse it for one reason.
func (c *checker) checkSecret(ctx context.Context) {
	c.requests++
	if err := c.client.TryApp(ctx, c.settings.RedirectURI); diagnose.Is(err, diagnose.UnknownApp) {
		c.report("secret", diagnose.Fail, "the App ID is right, but the app demands a client secret, "+
			"and none is sent; use an app created under "+planday.AccessPage+", which has none")
	}
}

// tryAuthorize sends one authorize request, and does not follow its redirect.
func (c *checker) tryAuthorize(ctx context.Context, request authorizeRequest) verdict {
	address, err := c.client.AuthorizeURL(request.redirectURI, request.scopes, request.minimal)
	if err != nil || c.requests >= maxRequests {
		return inconclusive
	}

	c.requests++
	reply, err := c.manager.Web.Do(ctx, httpclient.Request{
		Method: http.MethodGet,
		URL:    address,
		Header: http.Header{"Accept": {"text/html"}},
	})
	switch {
	case err != nil:
		return inconclusive
	case reply.Status == http.StatusBadRequest: // The error page itself, with no redirect to it.
		return refused
	case reply.IsRedirect():
		return verdictFromLocation(reply.Header.Get("Location"), request.redirectURI)
	default:
		return inconclusive
	}
}

// verdictFromLocation reads the verdict off where the server would send the browser.
func verdictFromLocation(location, redirectURI string) verdict {
	next, err := url.Parse(strings.ToLower(location))
	if err != nil {
		return inconclusive
	}
	params := ordered.Query(location)
	isCallback := strings.HasPrefix(location, redirectURI)

	switch {
	case isCallback && slices.Contains(refusalCodes, params.Get("error").Text()):
		return refusedOnReturn
	case isCallback: // Reaching it at all shows that the app and its redirect URL are known.
		return accepted
	case params.Get("errorId").Present() || strings.HasSuffix(next.Path, "/error"):
		return refused
	case isSignInPage(next):
		return accepted
	default:
		return inconclusive
	}
}

func isSignInPage(address *url.URL) bool {
	return slices.ContainsFunc(signInPageWords, func(word string) bool {
		return strings.Contains(address.RequestURI(), word)
	})
}
