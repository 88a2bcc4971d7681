// Package identityserver says what a stock IdentityServer4 answers to an authorize, token or revocation request,
// and why. The sandbox answers from it and inspect explains from it. It keeps no state, and so knows no code or token.
package identityserver

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"

	"planday-connect/internal/diagnose"
)

// ErrorCode is an error code of RFC 6749, RFC 7009 or OpenID Connect.
type ErrorCode string

// The codes with which a request is refused.
const (
	InvalidRequest          ErrorCode = "invalid_request"
	InvalidClient           ErrorCode = "invalid_client"
	InvalidGrant            ErrorCode = "invalid_grant"
	InvalidScope            ErrorCode = "invalid_scope"
	InvalidRequestObject    ErrorCode = "invalid_request_object"
	RequestURINotSupported  ErrorCode = "request_uri_not_supported"
	UnauthorizedClient      ErrorCode = "unauthorized_client"
	UnsupportedGrantType    ErrorCode = "unsupported_grant_type"
	UnsupportedResponseType ErrorCode = "unsupported_response_type"
	UnsupportedTokenType    ErrorCode = "unsupported_token_type"
)

// The IDs of the mistakes that the sandbox makes findings of.
const (
	MissingClientID = "client_id.missing"
	Secret          = "client_secret"
	PlainPKCE       = "code_challenge"
)

// App is what is registered. A field that is left empty allows whatever is well formed.
type App struct {
	ClientID    string
	RedirectURI string
	Scopes      []string
}

// Server is an IdentityServer with one kind of app, which has no secret and uses the authorization code flow.
type Server struct {
	App          App
	AnyClientID  bool // An App ID need not be a UUID, as it must at Planday.
	LoopbackOnly bool // Unless the app has a redirect URL, only those on loopback count as registered.

	// Quote makes a value from a request safe to show. Only Exchange can do without it, and then shows none.
	Quote func(value string) string
}

// Mistake is something wrong with a request.
type Mistake struct {
	ID       string          // The parameter at fault, and after a dot the way in which it is.
	Severity diagnose.Status // Warn if it does little harm, or if the server's settings decide.
	Reason   string
	Next     string // What to do, if Reason does not say.

	// The answer. Both are empty if the server lets the request through.
	Code       ErrorCode
	HTTPStatus int // Sent with no body.
}

// Param returns the name of the parameter at fault.
func (m Mistake) Param() string {
	name, _, _ := strings.Cut(m.ID, ".")
	return name
}

// IsLength reports whether the value is right but for its length.
func (m Mistake) IsLength() bool { return strings.HasSuffix(m.ID, ".length") }

// IsRefused reports whether the server refuses a request for this mistake.
func (m Mistake) IsRefused() bool { return m.Code != "" || m.HTTPStatus != 0 }

// Mistakes are in the order in which the server looks for them.
type Mistakes []Mistake

// Refusal returns the mistake that the server answers, if it refuses the request.
func (ms Mistakes) Refusal() (Mistake, bool) { return ms.find(Mistake.IsRefused) }

// About returns the first mistake in a parameter.
func (ms Mistakes) About(param string) (Mistake, bool) {
	return ms.find(func(m Mistake) bool { return m.Param() == param })
}

func (ms Mistakes) find(matches func(Mistake) bool) (Mistake, bool) {
	i := slices.IndexFunc(ms, matches)
	if i < 0 {
		return Mistake{}, false
	}
	return ms[i], true
}

func refuse(id string, code ErrorCode, reason string) Mistakes {
	return Mistakes{{ID: id, Severity: diagnose.Fail, Code: code, Reason: reason}}
}

func refuseWithStatus(id string, status int, reason string) Mistakes {
	return Mistakes{{ID: id, Severity: diagnose.Fail, HTTPStatus: status, Reason: reason}}
}

// fail is for a request that the server lets through, and that does not do what its sender wants.
func fail(id, reason, next string) Mistakes {
	return Mistakes{{ID: id, Severity: diagnose.Fail, Reason: reason, Next: next}}
}

func warn(id, reason, next string) Mistakes {
	return Mistakes{{ID: id, Severity: diagnose.Warn, Reason: reason, Next: next}}
}

// checkLength is only a warning to a reader, since a server can raise its limits.
func checkLength(name, value string, limit int, code ErrorCode) Mistakes {
	if length(value) <= limit {
		return nil
	}
	reason := fmt.Sprintf("%s has %d characters, and the server may refuse more than %d", name, length(value), limit)
	return Mistakes{{ID: name + ".length", Severity: diagnose.Warn, Code: code, Reason: reason}}
}

// length counts characters as .NET does.
func length(value string) int { return len(utf16.Encode([]rune(value))) }
