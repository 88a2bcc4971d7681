package identityserver

import (
	"cmp"
	"encoding/base64"
	"net/url"
	"slices"
	"strings"

	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

const (
	maxCredentialLength = 100
	minTokenLength      = 20
)

// credentials are an App ID and the secret beside it, in a form or in a Basic header.
type credentials struct {
	id     string
	secret string
}

// usableID is empty if the server passes over these credentials.
func (c credentials) usableID() string {
	if length(c.id) > maxCredentialLength || length(c.secret) > maxCredentialLength {
		return ""
	}
	return c.id
}

func (r Request) formCredentials() credentials {
	return credentials{id: r.Form.Get("client_id"), secret: r.Form.Get("client_secret")}
}

// basicCredentials are empty unless the request has a Basic header that can be read.
func (r Request) basicCredentials() credentials {
	_, encoded, _ := strings.Cut(r.Authorization, " ")
	pair, err := base64.StdEncoding.DecodeString(strings.TrimSpace(encoded))
	id, secret, hasColon := strings.Cut(string(pair), ":")
	if !r.hasBasicHeader() || err != nil || !hasColon {
		return credentials{}
	}
	return credentials{id: unescape(id), secret: strings.TrimSpace(secret)}
}

func (r Request) hasBasicHeader() bool {
	scheme, _, _ := strings.Cut(r.Authorization, " ")
	return strings.EqualFold(scheme, "Basic")
}

// ClientID returns the App ID that a token or revocation request is taken to come from.
// A Basic header overrules the form only if it has a password. No secret is ever compared.
func (r Request) ClientID() string {
	basic := r.basicCredentials()
	form := r.formCredentials()
	if basic.secret != "" {
		return cmp.Or(basic.usableID(), form.usableID())
	}
	return cmp.Or(form.usableID(), basic.usableID())
}

// checkClient is what the token and revocation endpoints ask of their caller.
func (s Server) checkClient(r Request) Mistakes {
	id := r.ClientID()
	if id == "" {
		return whyNoClient(r)
	}

	source := "client_id"
	if id != r.Form.Get("client_id") {
		source = "the user name in the Basic header, which counts as client_id,"
	}
	if problem := s.clientIDProblem(id); problem != "" {
		return refuse("client_id", InvalidClient, source+" "+problem)
	}
	return nil
}

// whyNoClient looks for what hides the App ID from the server.
func whyNoClient(r Request) Mistakes {
	const missing = "client_id is missing from the form"
	form := r.formCredentials()
	basic := r.basicCredentials()

	switch {
	case form.id != "" || basic.id != "":
		return slices.Concat(
			checkLength("client_id", cmp.Or(form.id, basic.id), maxCredentialLength, InvalidClient),
			checkLength("client_secret", cmp.Or(form.secret, basic.secret), maxCredentialLength, InvalidClient),
			refuse("client_id.unread", InvalidClient, "the server ignores the App ID when this value is so long"))
	case r.hasBasicHeader():
		return refuse("client_id.basic", InvalidClient, missing+", and the Basic header is not APP_ID: in Base64")
	case isJSONAsForm(r.Form):
		return refuse("body", InvalidClient, "the body is JSON, although Content-Type says that it is a form")
	case r.Query.Get("client_id") != "":
		return refuse("client_id.query", InvalidClient,
			missing+"; it is in the query, and parameters belong in the body")
	default:
		return refuse(MissingClientID, InvalidClient, missing)
	}
}

func isJSONAsForm(form url.Values) bool {
	for name := range form {
		if strings.HasPrefix(strings.TrimSpace(name), "{") {
			return true
		}
	}
	return false
}

// clientIDProblem ends a sentence on why no app has this ID, and is empty if one has.
func (s Server) clientIDProblem(id string) string {
	registered := s.App.ClientID
	switch {
	case id == "":
		return "is missing"
	case id == registered:
		return ""
	case strings.EqualFold(id, registered):
		return "differs in letter case from the registered App ID"
	case registered != "":
		return "is not the registered App ID"
	case planday.IsAppID(id), s.AnyClientID && text.IsVisibleASCII(id):
		return ""
	case s.AnyClientID, planday.IsAppID(strings.Trim(id, " \t\r\n\"'{}[]<>")):
		return "has extra characters around the App ID"
	case len(id) > minTokenLength && text.IsAlphanumericOr(id, "_"):
		return "looks like the Token; the App ID is the UUID beside it"
	default:
		return "is not an App ID, which is a UUID"
	}
}

// CheckSecret looks for a secret, which the server ignores and Planday does not document.
func CheckSecret(r Request) Mistakes {
	switch {
	case r.Query.Get("client_secret") != "":
		return fail(Secret, "the address has a client_secret, and a secret must never be in a URL",
			"an app has none, so leave it out")
	case r.hasBasicHeader():
		return warn(Secret, "a request had a Basic Authorization header",
			"an app has no secret, and sends client_id in the form")
	case r.Form.Get("client_secret") != "":
		return warn(Secret, "a request had a client_secret", "an app has none, so leave it out")
	default:
		return nil
	}
}
