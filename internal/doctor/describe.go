package doctor

import (
	"slices"
	"strings"

	"planday-connect/internal/planday"
)

// offlineAccess is always requested, so a user cannot leave it out.
const offlineAccess = "offline_access"

const offlineAccessRemedy = "create a new app under " + planday.AccessPage +
	", or ask Planday's API support to allow it for this one"

// describeCause says why a request was refused, and what to do about it.
func describeCause(found cause, request authorizeRequest) string {
	switch found.kind {
	case causeAppID:
		return "it does not know the App ID, or the app has no redirect URL; under " + planday.AccessPage +
			", copy the App ID again and see that the app has " + request.redirectURI +
			", or import its Token with `planday-connect login --with-refresh-token`"
	case causeRedirectURI:
		if found.registeredRedirectURI != "" {
			return "the redirect URL is not registered, but " + found.registeredRedirectURI +
				" is; pass that as --redirect-uri"
		}
		return "the App ID is known, so the redirect URL is probably not registered; " +
			"add exactly " + request.redirectURI + " to the app"
	case causeAppIDOrRedirectURI:
		return "it is unknown whether the App ID or the redirect URL is to blame; compare both with the app's"
	case causeScopes:
		return describeScopes(found, request.scopes)
	case causePKCE:
		return "it refuses PKCE or the nonce; pass --minimal"
	case causeNoPKCE:
		return "it demands PKCE or a nonce, and --minimal sends neither; leave out --minimal"
	case causeOtherParameter:
		return "it knows the app and the redirect URL, but refuses even openid alone; --verbose shows its reply"
	default:
		return "the cause is unknown; compare the App ID, the redirect URL and the scopes with the app's"
	}
}

// scopeRemedy does not advise creating an app for a scope that no app can have.
func scopeRemedy(refused []string) string {
	for _, name := range refused {
		if _, exists := planday.FindScope(name); !exists {
			return planday.UnknownScopeWarning(name)
		}
	}
	return "leave that out, or create an app that has it"
}

func describeScopes(found cause, requested []string) string {
	var parts []string
	if slices.Contains(found.refusedScopes, offlineAccess) {
		parts = append(parts, "the app may not have offline_access, which every sign-in needs for its refresh token; "+
			offlineAccessRemedy)
	}
	if optional := planday.Difference(found.refusedScopes, []string{offlineAccess}); len(optional) > 0 {
		names := strings.Join(optional, ", ")
		parts = append(parts, "the app does not have the scope "+names+"; "+scopeRemedy(optional))
	}
	if len(found.undecidedScopes) > 0 {
		names := strings.Join(found.undecidedScopes, ", ")
		parts = append(parts, "it is still unknown whether the app has "+names+"; run doctor again with just those")
	}
	if planday.ScopesTooLong(requested) {
		parts = append(parts, planday.ScopeLengthWarning(requested)+"; request fewer")
	}

	if len(parts) == 0 {
		return "each scope is accepted, but not all together; the cause is unknown"
	}
	return strings.Join(parts, ". Also, ")
}
