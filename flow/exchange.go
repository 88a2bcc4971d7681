package flow

import (
	"cmp"
	"context"
	"net/url"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// codeLifetime is how long a stock IdentityServer honours a code.
const codeLifetime = 5 * time.Minute

// Result is what a token request granted, and how far it can be trusted.
type Result struct {
	Tokens    token.Set
	Requested []string
	Portal    *planday.Portal // Nil if the Portal API did not say.
	Checks    diagnose.Checks

	offset time.Duration // The server's clock less ours.
	timed  bool          // Whether the server told its time.
}

// post sends a form once and returns the reply's fields, or explains why there are none.
// Every field is read leniently, because by now a code or a rotating token is spent.
func (c *Client) post(ctx context.Context, stage diagnose.Stage, address string, form url.Values) (token.Object, httpclient.Reply, error) {
	form.Set("client_id", c.ClientID)
	reply, err := c.Web.Do(ctx, httpclient.Post(address, form))
	if err != nil {
		return nil, reply, err
	}
	fields, _ := token.ParseReply(string(reply.Body))
	// An outage must not pass for a verdict on the token, whatever its body says.
	if code := fields.Get("error"); code.Present() && reply.Status < 500 && reply.Status != 429 {
		return nil, reply, diagnose.OAuth(stage, c.hide(code.Text()), c.hide(fields.Get("error_description").Text()))
	}
	if !reply.OK() || reply.IsHTML() {
		return nil, reply, reply.Unexpected("the server", c.hide)
	}
	return fields, reply, nil
}

// grant makes a token request and reads its reply.
func (c *Client) grant(ctx context.Context, stage diagnose.Stage, form url.Values) (*Result, httpclient.Reply, error) {
	fields, reply, err := c.post(ctx, stage, c.Endpoints.Token, form)
	if err != nil {
		return nil, reply, err
	}
	result := &Result{Tokens: token.Set{
		Access:  fields.Get("access_token").Text(),
		Refresh: fields.Get("refresh_token").Text(),
		ID:      fields.Get("id_token").Text(),
		Scopes:  fields.Get("scope").Words(),
	}}
	switch {
	case result.Tokens.Access == "":
		return result, reply, diagnose.Newf(diagnose.BadReply, "the server answered %s with no access_token", httpclient.StatusLine(reply.Status))
	case !text.IsVisibleASCII(result.Tokens.Access):
		return result, reply, diagnose.Newf(diagnose.BadReply, "the access_token holds characters that cannot go into a header")
	}
	result.offset, result.timed = reply.ClockOffset()
	claims := token.Decode(result.Tokens.Access).Claims
	if len(result.Tokens.Scopes) == 0 {
		result.Tokens.Scopes = claims.Get("scope").Words()
	}
	if kind := fields.Get("token_type").Text(); kind != "" && !strings.EqualFold(kind, "Bearer") {
		result.Checks.Addf("token_type", diagnose.Warn, "the token's type is %s, but it will be sent as Bearer", text.Quote(c.hide(kind)))
	}
	const century = 100 * 365 * 24 * 3600 // More would overflow a Duration.
	if seconds, ok := fields.Get("expires_in").Seconds(); ok {
		result.Tokens.ExpiresAt = reply.At.Add(time.Duration(min(max(seconds, 0), century)) * time.Second)
	} else if exp, ok := claims.Get("exp").Time(); ok {
		result.Tokens.ExpiresAt = exp.Add(-result.offset)
		result.Checks.Addf("expires_in", diagnose.Warn, "the reply has no expires_in, so the access token's own exp is used")
	} else {
		result.Tokens.ExpiresAt = reply.At.Add(time.Hour)
		result.Checks.Addf("expires_in", diagnose.Warn, "the reply has no expires_in, so one hour is assumed")
	}
	result.Tokens.ExpiresAt = result.Tokens.ExpiresAt.UTC().Truncate(time.Second)
	return result, reply, nil
}

// exchange posts the code. It is never retried: the first post spends the code even if it fails.
func (a *Attempt) exchange(ctx context.Context, got answer) (*Result, error) {
	form := url.Values{"grant_type": {"authorization_code"}, "code": {got.code}, "redirect_uri": {a.request.redirectURI}}
	if a.request.verifier != "" {
		form.Set("code_verifier", a.request.verifier)
	}
	result, reply, err := a.client.grant(ctx, diagnose.Exchange, form)
	if diagnose.Is(err, diagnose.CodeRefused) {
		refusal := diagnose.From(err)
		refusal.Code = a.codeFacts(reply)
		return nil, refusal
	}
	if err != nil {
		return nil, err
	}
	result.Requested = a.request.scopes
	if len(result.Tokens.Scopes) == 0 {
		// RFC 6749, section 5.1: a reply may leave out the scope if it is the one requested.
		result.Tokens.Scopes = strings.Fields(cmp.Or(strings.Join(got.scopes, " "), strings.Join(result.Requested, " ")))
	}
	return result, nil
}

// codeFacts bounds the age of a refused code. It cannot be older than the attempt,
// and the server's clock is the one that counts.
func (a *Attempt) codeFacts(reply httpclient.Reply) *diagnose.CodeFacts {
	age := reply.At.Sub(a.Started)
	before, knownBefore := a.client.firstClockOffset()
	now, knownNow := reply.ClockOffset()
	const rounding = 2 * time.Second // Each Date header is in whole seconds.
	if knownBefore && knownNow && now-before > rounding {
		age += now - before
	}
	return &diagnose.CodeFacts{MaxAge: age, Lifetime: codeLifetime, PKCE: a.request.verifier != ""}
}
