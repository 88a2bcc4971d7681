package identityserver

import (
	"slices"
	"strings"

	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// maxScopesChecked bounds the work, and the mistakes, that one scope parameter can cause.
const maxScopesChecked = 200

// identityScopes describe the user, and so need openid beside them.
var identityScopes = []string{"email", "plandayid"}

// Scopes returns the scopes that a scope parameter asks for, each once. Only a space separates two.
func Scopes(scope string) []string {
	return distinct(strings.FieldsFunc(strings.TrimSpace(scope), func(r rune) bool { return r == ' ' }))
}

func distinct(scopes []string) []string {
	var kept []string
	for _, scope := range scopes {
		if len(kept) < maxScopesChecked && !slices.Contains(kept, scope) {
			kept = append(kept, strings.Clone(scope)) // A part of a request would keep all of it in memory.
		}
	}
	return kept
}

func (s Server) checkScope(scope string) Mistakes {
	if scope == "" {
		return refuse("scope", InvalidRequest, "scope is missing")
	}
	intended := intendedScopes(scope)

	return slices.Concat(
		checkLength("scope", scope, planday.ScopeLimit, InvalidRequest),
		checkSeparators(scope),
		s.checkRegistered(intended),
		checkRequired(intended),
	)
}

// intendedScopes forgives what checkSeparators finds, so that one mistake is not reported as several.
func intendedScopes(scope string) []string {
	isSeparator := func(r rune) bool { return strings.ContainsRune(" \t\r\n,+", r) }
	return distinct(strings.FieldsFunc(unescape(unescape(scope)), isSeparator))
}

func checkSeparators(scope string) Mistakes {
	var found Mistakes
	if unescape(scope) != scope {
		found = refuse("scope.encoding", InvalidScope,
			"the scopes are encoded twice (double encoding), so the server reads them as one")
	}
	if strings.Contains(scope, ",") {
		found = append(found, refuse("scope.commas", InvalidScope, "there are commas between the scopes")...)
	}
	if strings.ContainsAny(strings.TrimSpace(scope), "\t\r\n") {
		found = append(found, refuse("scope.whitespace", InvalidScope,
			"there are tabs or line breaks between the scopes")...)
	}
	for i := range found {
		found[i].Next = "separate them with spaces (%20), encoded once"
	}
	return found
}

// RegisteredScopes returns every scope that the app may ask for.
func (a App) RegisteredScopes() []string {
	if len(a.Scopes) == 0 {
		return planday.ScopeNames()
	}
	return planday.WithRequired(a.Scopes)
}

func (s Server) checkRegistered(scopes []string) Mistakes {
	var found Mistakes
	for _, scope := range planday.Difference(scopes, s.App.RegisteredScopes()) {
		if _, exists := planday.FindScope(scope); exists {
			found = append(found, refuse("scope.lacking", InvalidScope, "the app does not have the scope "+scope)...)
			continue
		}
		reason := "the scope " + s.Quote(scope) + " does not exist"
		if nearest := text.Nearest(scope, planday.ScopeNames()); nearest != "" {
			reason += " (the nearest is " + nearest + ")"
		}
		found = append(found, refuse("scope.unknown", InvalidScope, reason)...)
	}
	return found
}

func checkRequired(scopes []string) Mistakes {
	var found Mistakes
	if !slices.Contains(scopes, "offline_access") {
		found = fail("scope.offline_access",
			"offline_access is missing, so no refresh token will come and access ends in an hour", "add it")
	}

	if slices.Contains(scopes, "openid") {
		return found
	}

	if needOpenID := planday.Intersection(scopes, identityScopes); len(needOpenID) > 0 {
		return append(found, refuse("scope.openid", InvalidScope,
			"the scope "+needOpenID[0]+" needs openid beside it")...)
	}
	return append(found, warn("scope.openid",
		"openid is missing, which Planday asks for; no id_token will come", "")...)
}
