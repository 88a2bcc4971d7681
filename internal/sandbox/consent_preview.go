package sandbox

import (
	"planday-connect/internal/htmlpage"
	"planday-connect/internal/planday"
)

// Consent is what the consent page asks, for the demo to show without a browser.
type Consent struct {
	Question string
	Portal   string
	ClientID string
	Scopes   []htmlpage.Choice
}

// NewConsent returns the page that a Visitor is shown for a request, in the portal that a Visitor picks.
func NewConsent(clientID string, scopes []string) Consent {
	picked := portals[0]
	page := consentPage("", &grant{portal: picked, scopes: planday.WithRequired(scopes)})
	return Consent{
		Question: page.Title,
		Portal:   picked.CompanyName + " (" + picked.Name + ")",
		ClientID: clientID,
		Scopes:   page.Form.Choices,
	}
}
