// Package snippet writes what a partner takes into their own system: code and credentials.
package snippet

import (
	"cmp"
	"embed"
	"encoding/json"
	"html"
	"slices"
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

// CheckLanguage returns an error unless language is one of Languages.
func CheckLanguage(language string) error {
	if slices.Contains(Languages, language) {
		return nil
	}
	return diagnose.Usagef("there is no snippet for %s", text.Quote(language)).
		WithHint("choose one of " + strings.Join(Languages, ", "))
}

// Code returns a program filled in with p's settings. It uses none of p's tokens.
// It sends only the parameters Planday documents, and needs no library.
func Code(language string, p profile.Profile) (string, error) {
	if err := CheckLanguage(language); err != nil {
		return "", err
	}
	template, err := templates.ReadFile("templates/" + language + ".txt")
	if err != nil {
		return "", err
	}

	quote := quoteJSON
	if language == "curl" {
		quote = text.ShellQuote
	}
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
		"@PORTAL_URL@", quote(p.APIURL+planday.PortalPath),
	)
	return placeholders.Replace(string(template)), nil
}

// authorizeURL returns the link without a state, which the snippet adds each time it runs.
func authorizeURL(p profile.Profile) string {
	endpoint := cmp.Or(p.Endpoints.Authorize, p.Issuer+planday.AuthorizePath)
	scope := strings.Join(planday.WithRequired(p.Requested), " ")
	return planday.AuthorizeURL(endpoint, p.ClientID, p.RedirectURI, planday.Escape(scope))
}

// quoteJSON returns a JSON string, which is also a literal in Go, JavaScript and Python,
// and cannot end a script element. Ampersands are harmless there, and stay readable.
func quoteJSON(s string) string {
	quoted, _ := json.Marshal(s) // Every string can be encoded.
	return strings.ReplaceAll(string(quoted), `\u0026`, "&")
}
