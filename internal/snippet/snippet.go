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

	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

//go:embed templates
var templates embed.FS

// Languages lists what Code can write.
var Languages = []string{"curl", "go", "node", "python", "html"}

// ClientLanguages lists what Client can write.
var ClientLanguages = []string{"go", "node", "python"}

// clientHeading ends the opening comment and the imports of a client. A whole program has its own.
const clientHeading = "---- The client\n"

// Client returns the API client alone. It holds no settings, since its user passes them in.
func Client(language string) (string, error) {
	client, err := templates.ReadFile("templates/" + language + "-client.txt")
	return string(client), err
}

// embeddedClient returns the client as it stands inside a whole program, or "" if the language has none.
func embeddedClient(language string) (string, error) {
	if !slices.Contains(ClientLanguages, language) {
		return "", nil
	}
	client, err := Client(language)
	if err != nil {
		return "", err
	}
	_, body, _ := strings.Cut(client, clientHeading)
	// Node's program must stay valid CommonJS, so it lists its exports at its end.
	body = strings.ReplaceAll(body, "\nexport ", "\n")
	return strings.TrimSuffix(body, "\n"), nil
}

// Code returns a program filled in with p's settings. It uses none of p's tokens.
// It sends only the parameters Planday documents, and needs no library.
func Code(language string, p profile.Profile) (string, error) {
	template, err := templates.ReadFile("templates/" + language + ".txt")
	if err != nil {
		return "", err
	}
	style, err := templates.ReadFile("templates/style.html")
	if err != nil {
		return "", err
	}
	client, err := embeddedClient(language)
	if err != nil {
		return "", err
	}

	quote := quoterFor(language)
	scope := strings.Join(planday.WithRequired(p.Requested), " ")
	authorizeEndpoint := cmp.Or(p.Endpoints.Authorize, p.Issuer+planday.AuthorizePath)
	// The link has no state, which the snippet adds each time it runs.
	link := planday.AuthorizeURL(authorizeEndpoint, p.ClientID, p.RedirectURI, planday.Escape(scope))
	tokenURL := cmp.Or(p.Endpoints.Token, p.Issuer+planday.TokenPath)
	revokeURL := cmp.Or(p.Endpoints.Revoke, p.Issuer+planday.RevokePath)
	placeholders := strings.NewReplacer(
		"@CLIENT_ID@", quote(p.ClientID),
		"@REDIRECT_URI@", quote(p.RedirectURI),
		"@SCOPE@", quote(scope),
		"@AUTHORIZE_ENDPOINT@", quote(authorizeEndpoint),
		"@AUTHORIZE_URL@", quote(link),
		"@AUTHORIZE_HREF@", html.EscapeString(link),
		"@TOKEN_URL@", quote(tokenURL),
		"@REVOKE_URL@", quote(revokeURL),
		"@API_URL@", quote(p.APIURL),
		"@PAGE_STYLE@", strings.TrimSpace(string(style)),
		"@CLIENT@", client,
	)
	return placeholders.Replace(string(template)), nil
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
