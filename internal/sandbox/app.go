package sandbox

import (
	"net/url"
	"strings"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
)

// App narrows what the sandbox treats as registered. Left empty, that is
// any UUID, any redirect URL on loopback, and every scope.
type App struct {
	ClientID    string
	RedirectURI string
	Scopes      []string
}

func (a App) hasClientID(clientID string) bool {
	if a.ClientID != "" {
		return clientID == a.ClientID
	}
	return planday.IsAppID(clientID)
}

func (a App) hasRedirectURI(redirectURI string) bool {
	if a.RedirectURI != "" {
		return strings.EqualFold(redirectURI, a.RedirectURI)
	}
	redirect, err := url.Parse(redirectURI)
	if err != nil {
		return false
	}
	return strings.HasPrefix(redirect.Scheme, "http") && httpclient.IsLoopback(redirect.Hostname())
}

func (a App) hasScopes(scopes []string) bool {
	registered := planday.ScopeNames()
	if len(a.Scopes) > 0 {
		registered = planday.WithRequired(a.Scopes)
	}
	return len(planday.Difference(scopes, registered)) == 0
}
