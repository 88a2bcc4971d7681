// Package snippet writes what a partner takes into their own system: code, credentials and a customer's guide.
package snippet

import (
	"cmp"
	"embed"
	"encoding/json"
	"html"
	"slices"
	"strconv"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

//go:embed templates
var templates embed.FS

// Languages lists what Code can write.
var Languages = []string{"curl", "go", "node", "python", "html"}

// Code returns a program filled in with p's settings. It uses none of p's tokens.
// It sends only the parameters Planday documents, and needs no library.
func Code(language string, p profile.Profile) (string, error) {
	if !slices.Contains(Languages, language) {
		return "", diagnose.Usagef("there is no snippet for %s", text.Quote(language))
	}
	template, err := templates.ReadFile("templates/" + language + ".txt")
	if err != nil {
		return "", err
	}
	style, err := templates.ReadFile("templates/style.html")
	if err != nil {
		return "", err
	}

	quote := quoterFor(language)
	link := authorizeURL(p)
	tokenURL := cmp.Or(p.Endpoints.Token, p.Issuer+planday.TokenPath)
	revokeURL := cmp.Or(p.Endpoints.Revoke, p.Issuer+planday.RevokePath)
	placeholders := strings.NewReplacer(
		"@CLIENT_ID@", quote(p.ClientID),
		"@REDIRECT_URI@", quote(p.RedirectURI),
		"@AUTHORIZE_URL@", quote(link),
		"@AUTHORIZE_HREF@", html.EscapeString(link),
		"@TOKEN_URL@", quote(tokenURL),
		"@REVOKE_URL@", quote(revokeURL),
		"@API_URL@", quote(p.APIURL),
		"@PAGE_STYLE@", strings.TrimSpace(string(style)),
	)
	return placeholders.Replace(string(template)), nil
}

// authorizeURL returns the link without a state, which the snippet adds each time it runs.
func authorizeURL(p profile.Profile) string {
	endpoint := cmp.Or(p.Endpoints.Authorize, p.Issuer+planday.AuthorizePath)
	scope := strings.Join(planday.WithRequired(p.Requested), " ")
	return planday.AuthorizeURL(endpoint, p.ClientID, p.RedirectURI, planday.Escape(scope))
}

// quoterFor returns the function that writes a string literal in language.
func quoterFor(language string) func(string) string {
	switch language {
	case "curl":
		return text.ShellQuote
	case "node":
		return quoteJavaScript
	default:
		return strconv.QuoteToASCII // Python reads Go's escapes alike.
	}
}

// quoteJavaScript returns a JSON string in which the ampersands of an address stay readable.
func quoteJavaScript(s string) string {
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // Every string can be encoded.
	return text.SafeJSON(strings.TrimSpace(quoted.String()))
}
