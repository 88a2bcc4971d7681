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

// Code returns a program filled in with p's settings. It uses none of p's tokens.
// It sends only the parameters Planday documents, and needs no library.
func Code(language string, p profile.Profile) (string, error) {
	if !slices.Contains(Languages, language) {
		return "", diagnose.Usagef("there is no snippet for %s", text.Quote(language)).WithHint("choose one of " + strings.Join(Languages, ", "))
	}
	source, err := templates.ReadFile("templates/" + language + ".txt")
	if err != nil {
		return "", err
	}
	// A JSON string is also a literal in Go, JavaScript and Python, and cannot end a script element.
	literal := func(s string) string {
		quoted, _ := json.Marshal(s)
		return strings.ReplaceAll(string(quoted), `\u0026`, "&")
	}
	if language == "curl" {
		literal = text.ShellQuote
	}
	authorize := planday.AuthorizeURL(cmp.Or(p.Endpoints.Authorize, p.Issuer+planday.AuthorizePath), p.ClientID, p.RedirectURI,
		planday.Escape(strings.Join(planday.WithRequired(p.Requested), " ")))
	return strings.NewReplacer(
		"@CLIENT_ID@", literal(p.ClientID),
		"@REDIRECT_URI@", literal(p.RedirectURI),
		"@AUTHORIZE_URL@", literal(authorize),
		"@AUTHORIZE_HREF@", html.EscapeString(authorize),
		"@TOKEN_URL@", literal(cmp.Or(p.Endpoints.Token, p.Issuer+planday.TokenPath)),
		"@REVOKE_URL@", literal(cmp.Or(p.Endpoints.Revoke, p.Issuer+planday.RevokePath)),
		"@PORTAL_URL@", literal(p.APIURL+planday.PortalPath),
	).Replace(string(source)), nil
}
