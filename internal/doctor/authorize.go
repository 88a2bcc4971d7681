package doctor

import (
	"context"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/token"
)

// budget is the most requests that one examination sends to the identity server.
const budget = 20

type verdict int

const (
	unknown verdict = iota
	accepted
	refused
)

// ask sends one authorize request and reads the verdict off where it would lead.
func (e *exam) ask(ctx context.Context, redirect string, scopes []string, minimal bool) verdict {
	address, err := e.client.AuthorizeURL(redirect, scopes, minimal)
	if err != nil || e.requests >= budget {
		return unknown
	}
	e.requests++
	reply, err := e.manager.Web.Do(ctx, httpclient.Request{Method: http.MethodGet, URL: address, Header: http.Header{"Accept": {"text/html"}}})
	if err != nil || reply.Status/100 != 3 {
		return unknown
	}
	location := reply.Header.Get("Location")
	params := token.Query(location)
	next, err := url.Parse(strings.ToLower(location))
	switch {
	case err != nil:
		return unknown
	case strings.HasPrefix(location, redirect):
		// Reaching the callback at all shows that the app and its redirect URL are known.
		if code := params.Get("error").Text(); code == "invalid_scope" || code == "invalid_request" || code == "unauthorized_client" {
			return refused
		}
		return accepted
	case params.Get("errorId").Present() || strings.HasSuffix(next.Path, "/error"):
		return refused
	case slices.ContainsFunc([]string{"login", "signin", "sign-in", "interaction", "consent", "returnurl="},
		func(sign string) bool { return strings.Contains(next.RequestURI(), sign) }):
		return accepted
	}
	return unknown
}

func (e *exam) checkAuthorize(ctx context.Context) {
	s := e.settings
	switch e.ask(ctx, s.RedirectURI, s.Scopes, s.Minimal) {
	case accepted:
		e.say("authorize", diagnose.Pass, "the server accepts the App ID, the redirect URL and the scopes")
	case unknown:
		e.say("authorize", diagnose.Warn, "unknown: the reply was neither a sign-in page nor the error page; --verbose shows it")
	case refused:
		e.say("authorize", diagnose.Fail, "the server would show its error page: "+e.blame(ctx))
	}
}

// blame narrows a refusal down by asking again with less.
func (e *exam) blame(ctx context.Context) string {
	s, least := e.settings, []string{"openid"}
	switch e.ask(ctx, s.RedirectURI, least, s.Minimal) {
	case accepted:
		return e.blameScopes(ctx)
	case unknown:
		return "the cause is unknown; compare the App ID, the redirect URL and the scopes with the app's"
	case refused:
	}
	if !s.Minimal && e.ask(ctx, s.RedirectURI, s.Scopes, true) == accepted {
		return "it refuses PKCE or the nonce; pass --minimal"
	}
	// The authorize endpoint hides which of the two is wrong. The token endpoint does not.
	e.requests++
	switch err := e.client.TryApp(ctx, s.RedirectURI); {
	case diagnose.Is(err, diagnose.UnknownApp):
		return "it does not know the App ID; copy it again from " + planday.AccessPage
	case !diagnose.Is(err, diagnose.CodeRefused):
		return "it is unknown whether the App ID or the redirect URL is to blame; compare both with the app's"
	}
	for _, similar := range spellings(s.RedirectURI) {
		if e.ask(ctx, similar, least, s.Minimal) == accepted {
			return "the redirect URL is not registered, but " + similar + " is; pass that as --redirect-uri"
		}
	}
	return "the App ID is known, so the redirect URL is probably not registered; add exactly " + s.RedirectURI + " to the app"
}

// spellings returns the ways in which a redirect URL is commonly registered by mistake.
func spellings(redirect string) []string {
	swap := func(a, b string) string {
		if strings.Contains(redirect, a) {
			return strings.Replace(redirect, a, b, 1)
		}
		return strings.Replace(redirect, b, a, 1)
	}
	slash, had := strings.CutSuffix(redirect, "/")
	if !had {
		slash += "/"
	}
	return slices.DeleteFunc([]string{slash, swap("//localhost", "//127.0.0.1"), swap("http:", "https:")}, func(s string) bool { return s == redirect })
}

// blameScopes halves the refused scopes until each culprit stands alone or the budget is spent.
func (e *exam) blameScopes(ctx context.Context) string {
	s := e.settings
	var guilty, open []string
	var search func(scopes []string)
	search = func(scopes []string) {
		asked, outcome := append([]string{"openid"}, scopes...), refused
		if planday.ScopeLengthWarning(asked) == "" || len(scopes) == 1 { // A long list could be refused for its length alone.
			outcome = e.ask(ctx, s.RedirectURI, asked, s.Minimal)
		}
		switch {
		case outcome == unknown:
			open = append(open, scopes...)
		case outcome == refused && len(scopes) == 1:
			guilty = append(guilty, scopes...)
		case outcome == refused:
			search(scopes[:len(scopes)/2])
			search(scopes[len(scopes)/2:])
		}
	}
	search(planday.Difference(s.Scopes, []string{"openid"}))

	var parts []string
	if len(guilty) > 0 {
		parts = append(parts, "the app does not have the scope "+strings.Join(guilty, ", ")+"; leave that out, or create an app that has it")
	}
	if len(open) > 0 {
		parts = append(parts, "it is still unknown whether the app has "+strings.Join(open, ", ")+"; run doctor again with just those")
	}
	if long := planday.ScopeLengthWarning(s.Scopes); long != "" {
		parts = append(parts, long+"; request fewer")
	}
	if len(parts) == 0 {
		return "each scope is accepted, but not all together; the cause is unknown"
	}
	return strings.Join(parts, ". Also, ")
}
