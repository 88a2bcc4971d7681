// Package inspect works out what a pasted token, response or address is, and what
// is wrong with it. Text goes in and findings come out: package view presents them.
package inspect

import (
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/ordered"
	"planday-connect/internal/redact"
	"planday-connect/internal/token"
)

// Kind is what an input turned out to be, as it is written in JSON.
type Kind string

// The kinds.
const (
	JWT           Kind = "jwt"
	Encrypted     Kind = "encrypted_jwt"
	Opaque        Kind = "opaque_token"
	TokenResponse Kind = "token_response"
	ErrorResponse Kind = "error_response"
	CallbackURL   Kind = "callback_url"
	AuthorizeURL  Kind = "authorize_url"

	TokenRequest      Kind = "token_request"
	RevocationRequest Kind = "revocation_request"
)

// Expected is what the user's settings say the input should match.
type Expected struct {
	ClientID string // Empty if none is configured.
	Issuer   string
	Now      time.Time
	Secrets  *redact.Set // If set, the input's secrets are added to it, and its own are hidden too.
}

// Token is a JWT and the field it came in, which is empty if it came alone.
type Token struct {
	Field string
	token.JWT
}

// CheckID names a check, after its token if there is more than one to tell apart.
func (t Token) CheckID(id string) string {
	if t.Field == "" {
		return id
	}
	return t.Field + "." + id
}

// Report is everything found out about an input. Its fields and tokens hold secrets: show it through Shown.
type Report struct {
	Kind    Kind
	Status  int            // The HTTP status, if the input had one.
	Fields  ordered.Object // Of a response or an address.
	Tokens  []Token
	Checks  diagnose.Checks
	Problem *diagnose.Error // What an error in the input means.
	Layers  []string        // The encodings and formats that it was found in, the outermost first.

	// If the input holds several steps, the fields above are those of the main one.
	Steps        []Step
	MainStep     int // Its number.
	StepsLeftOut int

	expected Expected
	secrets  *redact.Set
	hasSteps bool   // It is about one of several steps.
	opaque   string // The token, if its kind is Opaque.
}

// ProblemAndChecks returns all findings as one list, with the input's own error first.
func (r *Report) ProblemAndChecks() diagnose.Checks {
	var checks diagnose.Checks
	if r.Problem != nil {
		checks.AddError("diagnosis", diagnose.Fail, r.Problem)
	}
	return append(checks, r.Checks...)
}
