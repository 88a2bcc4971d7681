// Package inspect works out what a pasted token, response or address is, and what
// is wrong with it. Text goes in and findings come out: package view presents them.
package inspect

import (
	"errors"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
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
)

// Expected is what the user's settings say the input should match.
type Expected struct {
	ClientID string // Empty if none is configured.
	Issuer   string
	Now      time.Time
}

// Token is a JWT and the field it came in, which is empty if it came alone.
type Token struct {
	Field string
	token.JWT
}

// Report is everything found out about an input.
type Report struct {
	Kind    Kind
	Status  int          // The HTTP status, if the input had one.
	Fields  token.Object // Of a response or an address.
	Tokens  []Token
	Checks  diagnose.Checks
	Problem *diagnose.Error // What an error in the input means.

	expected Expected
}

const accepted = "give a JWT, a token response, a callback URL or an authorize URL"

// UnreadableInput reports input that was not read at all.
func UnreadableInput(cause error) error {
	return diagnose.Newf("input", "the input was not read: %s", text.Safe(cause.Error())).WithHint("give one readable token, response or address, and nothing else")
}

// Read identifies and explains decoded input.
func Read(input string, expected Expected) (*Report, error) {
	if text.Trim(input) == "" {
		return nil, diagnose.Usagef("there is nothing to inspect").WithHint(accepted + ", as an argument, in a file or on standard input")
	}
	r := &Report{expected: expected}
	// Invisible characters come along when text is copied from a web page.
	input = strings.NewReplacer("\u200b", "", "\u00ad", "", "\ufeff", "").Replace(input)
	reply, isHTTP := splitHTTP(input)
	if isHTTP {
		r.Status, input = reply.Status, string(reply.Body)
		if location := reply.Header.Get("Location"); reply.Status/100 == 3 && location != "" {
			input = location
		}
	}
	if err := r.identify(input, 0); err != nil {
		return nil, err
	}
	if isHTTP && !reply.OK() && (r.Kind == "" || r.Kind == Opaque || r.Kind == ErrorResponse && (r.Problem.Kind == diagnose.OtherOAuthError || r.Status >= 500)) {
		r.Kind, r.Checks, r.Problem = ErrorResponse, nil, planday.ErrorFromReply(reply, redact.Text)
	} else if page := (httpclient.Reply{Status: r.Status, Body: []byte(input)}); r.Kind == "" && page.IsHTML() {
		r.Kind, r.Problem = ErrorResponse, diagnose.New(diagnose.HTMLReply)
		r.Problem.Excerpt = page.Summary(redact.Text)
	}
	if r.Kind == "" {
		return nil, diagnose.Newf("input", "this is not a token, a response or an address that can be explained").WithHint(accepted)
	}
	if !utf8.ValidString(input) {
		r.Checks.Addf("encoding", diagnose.Warn, "the input is in a legacy code page, not Unicode, so letters beyond ASCII are lost; save it as UTF-8")
	}
	return r, nil
}

// identify leaves Kind empty if s is nothing it knows. Depth counts the wrappers it has opened.
func (r *Report) identify(s string, depth int) error {
	if _, _, err := token.ParseObject(s); errors.Is(err, token.ErrTooDeep) {
		return UnreadableInput(err)
	}
	object, rest, err := findObject(s)
	if errors.Is(err, token.ErrTooDeep) {
		return UnreadableInput(err)
	}
	if r.response(object) {
		if err != nil { // What seems to be missing may only be past the break.
			r.Checks = slices.DeleteFunc(r.Checks, func(c diagnose.Check) bool {
				return slices.Contains([]string{"access_token", "id_token", "refresh_token", "expires_in", "token_type"}, c.ID)
			})
		}
		switch {
		case errors.Is(err, token.ErrCut):
			r.Checks.Addf("input", diagnose.Warn, "the JSON is cut short after %s, so the rest is not shown", text.Quote(object[len(object)-1].Name))
		case err != nil:
			r.Checks.Addf("input", diagnose.Warn, "the JSON is malformed after %s, so the rest is not shown", text.Quote(object[len(object)-1].Name))
		case strings.Contains(rest, "_token") || strings.Contains(rest, `"error"`):
			r.Checks.Addf("input", diagnose.Warn, "another response follows; only the first is explained")
		}
		return r.tooDeep()
	}
	// A structured log wraps the response in an object of its own.
	for _, member := range object {
		if value := member.Text(); depth < 3 && strings.ContainsAny(value, "{=.") {
			inner := Report{expected: r.expected, Status: r.Status}
			if err := inner.identify(value, depth+1); err != nil || inner.Kind != "" && inner.Kind != Opaque {
				*r = inner
				return err
			}
		}
	}
	if params, ok := findQuery(s); ok && len(object) == 0 {
		if params.Get("grant_type").Present() {
			return diagnose.Newf("input", "this is a token request, not its response").WithHint("give what the server answered")
		}
		if r.address(params, s) || r.response(params) {
			return r.tooDeep()
		}
	}
	if raw, more := findJWT(s); r.jwt(raw, strings.Contains(strings.ToLower(s), "bearer")) {
		if more {
			r.Checks.Addf("input", diagnose.Warn, "another token follows; only the first is explained")
		}
		return r.tooDeep()
	}
	if secret := ExtractToken(s, "token"); len(secret) >= 16 && text.IsAlphanumericOr(secret, "-._~+/=") {
		r.Kind = Opaque
		r.Checks.Addf("form", diagnose.Skip, "%d characters with no readable parts: an opaque token, probably a refresh token, or else a code", len(secret))
		if planday.IsAppID(secret) {
			r.Checks[len(r.Checks)-1].Message = "a UUID: probably an App ID, and not a token"
		}
	}
	return nil
}

func (r *Report) tooDeep() error {
	if i := slices.IndexFunc(r.Tokens, func(t Token) bool { return t.Err != nil }); i >= 0 {
		return UnreadableInput(r.Tokens[i].Err)
	}
	return nil
}

func (r *Report) jwt(raw string, bearer bool) bool {
	t := Token{JWT: token.Decode(raw)}
	switch t.Form {
	case token.Opaque:
		return false
	case token.Encrypted:
		r.Kind = Encrypted
	case token.Signed:
		r.Kind = JWT
	}
	r.addToken(t, bearer)
	return true
}
