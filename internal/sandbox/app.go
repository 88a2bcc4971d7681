package sandbox

import (
	"net/url"
	"strings"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// maxNamedScopes keeps a reason to one readable line.
const maxNamedScopes = 5

// App narrows what the sandbox treats as registered. Left empty, that is
// any UUID, any redirect URL on loopback, and every scope.
type App struct {
	ClientID    string
	RedirectURI string
	Scopes      []string
}

// clientIDProblem says why no app has this ID, and is empty if one has.
func (a App) clientIDProblem(clientID string) string {
	switch {
	case clientID == "":
		return "client_id is missing"
	case clientID == a.ClientID:
		return ""
	case strings.EqualFold(clientID, a.ClientID):
		return "client_id differs in letter case from the registered App ID"
	case a.ClientID != "":
		return "client_id is not the registered App ID"
	case !planday.IsAppID(clientID):
		return "client_id is not an App ID, which is a UUID"
	default:
		return ""
	}
}

// redirectProblem says why a redirect URL is not registered, and is empty if it is.
func (a App) redirectProblem(redirectURI string) string {
	if a.RedirectURI != "" {
		if strings.EqualFold(redirectURI, a.RedirectURI) {
			return ""
		}
		return redirectDifference(redirectURI, a.RedirectURI, "the registered URL")
	}

	redirect, err := url.Parse(redirectURI)
	switch {
	case redirectURI == "":
		return "redirect_uri is missing"
	case isEncodedURL(redirectURI):
		return "redirect_uri is URL-encoded twice"
	case err != nil || !strings.HasPrefix(redirect.Scheme, "http"):
		return "redirect_uri is not an http or https URL"
	case !httpclient.IsLoopback(redirect.Hostname()):
		return "redirect_uri has the host " + quote(redirect.Hostname()) + ", which is neither loopback nor registered"
	default:
		return ""
	}
}

// scopeProblem names the scopes that the app lacks, and is empty if it has them all.
func (a App) scopeProblem(scopes []string) string {
	registered := planday.ScopeNames()
	if len(a.Scopes) > 0 {
		registered = planday.WithRequired(a.Scopes)
	}

	lacking := planday.Difference(scopes, registered)
	var problems []string
	for _, scope := range lacking[:min(len(lacking), maxNamedScopes)] {
		problems = append(problems, describeLackingScope(scope))
	}
	if len(lacking) > maxNamedScopes {
		problems = append(problems, "and "+text.Count(len(lacking)-maxNamedScopes, "other scope"))
	}
	return strings.Join(problems, "; ")
}

func describeLackingScope(scope string) string {
	if _, exists := planday.FindScope(scope); exists {
		return "the app does not have the scope " + scope
	}
	if strings.Contains(scope, ",") {
		return "scope is separated by commas, and must be by spaces"
	}
	if strings.ContainsAny(scope, "%+") {
		return "scope is URL-encoded twice"
	}

	problem := "the scope " + quote(scope) + " does not exist"
	if nearest := text.Nearest(scope, planday.ScopeNames()); nearest != "" {
		problem += " (the nearest is " + nearest + ")"
	}
	return problem
}
