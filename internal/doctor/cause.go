package doctor

import (
	"context"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
)

// causeKind is the part of an authorize request for which it was refused.
type causeKind int

const (
	causeUnknown causeKind = iota
	causeAppID
	causeRedirectURI
	causeAppIDOrRedirectURI // The two could not be told apart.
	causeScopes
	causePKCE // Or the nonce: the two are left out together.
	causeNoPKCE
	causeOtherParameter // Neither the App ID nor the redirect URL.
)

// cause is why an authorize request was refused.
type cause struct {
	kind causeKind

	registeredRedirectURI string // For causeRedirectURI: a spelling that the server accepts, if one was found.

	refusedScopes   []string // For causeScopes: each of these is refused on its own,
	undecidedScopes []string // and no verdict was reached on these.
}

// findCause narrows a refusal down by sending the request again with less in it.
func (c *checker) findCause(ctx context.Context, request authorizeRequest) cause {
	openIDOnly := request
	openIDOnly.scopes = []string{"openid"}

	result := c.tryAuthorize(ctx, openIDOnly)
	if result == accepted {
		return c.findRefusedScopes(ctx, request)
	}
	if result == inconclusive {
		return cause{kind: causeUnknown}
	}

	otherMode := openIDOnly
	otherMode.minimal = !request.minimal
	otherResult := c.tryAuthorize(ctx, otherMode)
	switch {
	case otherResult == accepted && request.minimal:
		return cause{kind: causeNoPKCE}
	case otherResult == accepted:
		return cause{kind: causePKCE}
	case result == refusedOnReturn, otherResult == refusedOnReturn:
		return cause{kind: causeOtherParameter}
	default:
		return c.findAppOrRedirectCause(ctx, openIDOnly)
	}
}

// findAppOrRedirectCause asks the token endpoint, since the authorize endpoint hides which of the two is wrong.
func (c *checker) findAppOrRedirectCause(ctx context.Context, request authorizeRequest) cause {
	c.requests++
	err := c.client.TryApp(ctx, request.redirectURI)

	switch {
	case diagnose.Is(err, diagnose.UnknownApp):
		return cause{kind: causeAppID}
	case diagnose.Is(err, diagnose.CodeRefused): // It got as far as the code, so it knows the app.
		return cause{kind: causeRedirectURI, registeredRedirectURI: c.findRegisteredSpelling(ctx, request)}
	default:
		return cause{kind: causeAppIDOrRedirectURI}
	}
}

// findRegisteredSpelling returns a spelling of the request's redirect URL that the server accepts, if any.
func (c *checker) findRegisteredSpelling(ctx context.Context, request authorizeRequest) string {
	for _, spelling := range otherSpellings(request.redirectURI) {
		request.redirectURI = spelling
		for _, minimal := range []bool{false, true} { // The server may also demand PKCE, or refuse it.
			request.minimal = minimal
			if c.tryAuthorize(ctx, request) == accepted {
				return spelling
			}
		}
	}
	return ""
}

// otherSpellings returns the ways in which a redirect URL is commonly registered by mistake.
func otherSpellings(redirectURI string) []string {
	spellings := []string{
		toggleTrailingSlash(redirectURI),
		replaceEitherWay(redirectURI, "//localhost", "//127.0.0.1"),
		replaceEitherWay(redirectURI, "http:", "https:"),
	}
	return slices.DeleteFunc(spellings, func(spelling string) bool { return spelling == redirectURI })
}

func toggleTrailingSlash(s string) string {
	if trimmed, ok := strings.CutSuffix(s, "/"); ok {
		return trimmed
	}
	return s + "/"
}

// replaceEitherWay replaces the first a with b or, if there is none, the first b with a.
func replaceEitherWay(s, a, b string) string {
	if strings.Contains(s, a) {
		return strings.Replace(s, a, b, 1)
	}
	return strings.Replace(s, b, a, 1)
}

func (c *checker) findRefusedScopes(ctx context.Context, request authorizeRequest) cause {
	found := cause{kind: causeScopes}
	suspects := planday.Difference(request.scopes, []string{"openid"})
	c.bisectScopes(ctx, request, suspects, &found)
	return found
}

// bisectScopes halves the suspects until each refused scope stands alone or maxRequests is reached.
// It adds what it learns to found.
func (c *checker) bisectScopes(ctx context.Context, request authorizeRequest, suspects []string, found *cause) {
	request.scopes = slices.Concat([]string{"openid"}, suspects)

	// A long list could be refused for its length alone, so it is halved untried.
	result := refused
	if len(suspects) == 1 || !planday.ScopesTooLong(request.scopes) {
		result = c.tryAuthorize(ctx, request)
	}

	switch {
	case result == accepted:
		return
	case result == inconclusive:
		found.undecidedScopes = append(found.undecidedScopes, suspects...)
	case len(suspects) == 1:
		found.refusedScopes = append(found.refusedScopes, suspects...)
	default:
		half := len(suspects) / 2
		c.bisectScopes(ctx, request, suspects[:half], found)
		c.bisectScopes(ctx, request, suspects[half:], found)
	}
}
