package inspect

import (
	"slices"
	"strings"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// maxScopeLength bounds the work, and the findings, that one scope parameter can cause.
const maxScopeLength = 10_000

// scopeChecks returns the findings about an authorize request's scope parameter.
func scopeChecks(scope string) diagnose.Checks {
	checks := scopeSeparatorChecks(scope)

	scopes, err := config.ParseScopes(text.Truncate(scope, maxScopeLength))
	if err != nil {
		checks.AddError("scope", diagnose.Fail, err)
		return checks
	}
	checks = append(checks, scopeListChecks(scopes)...)

	if len(checks) == 0 {
		checks.Addf("scope", diagnose.Pass,
			"every scope exists; whether the app has them, `planday-connect doctor` can find out")
	}
	return checks
}

// scopeSeparatorChecks finds the mistakes that ParseScopes forgives and a server does not.
func scopeSeparatorChecks(scope string) diagnose.Checks {
	var checks diagnose.Checks
	if percentEscape().MatchString(scope) || strings.Contains(scope, "+") {
		checks.Addf("scope.encoding", diagnose.Fail,
			"the scopes are encoded twice (double encoding), so the server reads them as one").
			SetNext("encode them once")
	}
	if strings.Contains(scope, ",") {
		checks.Addf("scope.commas", diagnose.Fail, "there are commas between the scopes").
			SetNext("separate them with spaces (%20)")
	}
	return checks
}

// scopeListChecks finds scopes that are missing, unknown or too many.
func scopeListChecks(scopes []string) diagnose.Checks {
	var checks diagnose.Checks
	if !slices.Contains(scopes, "offline_access") {
		checks.Addf("scope.offline_access", diagnose.Fail,
			"offline_access is missing, so no refresh token will come and access ends in an hour").
			SetNext("add it")
	}
	if !slices.Contains(scopes, "openid") {
		checks.Addf("scope.openid", diagnose.Warn, "openid is missing, which Planday asks for; no id_token will come")
	}
	for _, name := range scopes {
		if warning := planday.UnknownScopeWarning(name); warning != "" {
			checks.Addf("scope.unknown", diagnose.Fail, "%s", warning)
		}
	}
	if warning := planday.ScopeLengthWarning(scopes); warning != "" {
		checks.Addf("scope.length", diagnose.Warn, "%s", warning)
	}
	return checks
}
