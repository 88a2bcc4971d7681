package flow

import (
	"context"
	"net/url"
	"slices"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/protocol"
)

// exchangeRequest returns the post that trades a code for tokens.
func (a *Attempt) exchangeRequest(code string) httpclient.Request {
	form := url.Values{
		"grant_type":   {"authorization_code"},
		"code":         {code},
		"redirect_uri": {a.request.redirectURI},
	}
	if a.request.usesPKCE() {
		form.Set("code_verifier", a.request.verifier)
	}
	return a.client.formRequest(protocol.Exchange, a.client.Endpoints.Token, form)
}

// exchange posts the code. It is never retried: the first post spends the code even if it fails.
func (a *Attempt) exchange(ctx context.Context, got answer) (*Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	result, reply, err := a.client.requestTokens(ctx, diagnose.Exchange, a.exchangeRequest(got.code), func(string) {})
	if diagnose.Is(err, diagnose.Cancelled) {
		return nil, diagnose.New(diagnose.ExchangeInterrupted)
	}
	if diagnose.Is(err, diagnose.CodeRefused) {
		return nil, a.withCodeFacts(err, got, reply)
	}
	if err != nil {
		return nil, err
	}

	result.Requested = a.request.scopes
	// RFC 6749, section 5.1: a reply may leave out the scope if it is the one requested.
	if len(result.Tokens.Scopes) == 0 {
		result.Tokens.Scopes = got.scopes
	}
	if len(result.Tokens.Scopes) == 0 {
		result.Tokens.Scopes = slices.Clone(result.Requested)
	}
	return result, nil
}

// withCodeFacts adds the greatest possible age of a refused code to the error. That is the age of the attempt,
// measured by the server's clock.
func (a *Attempt) withCodeFacts(err error, got answer, reply httpclient.Reply) error {
	refusal := diagnose.From(err)
	refusal.Code = &diagnose.CodeFacts{
		MaxAge:   reply.At.Sub(a.Started) + a.client.clockJump(reply),
		Lifetime: protocol.CodeLifetime,
		PKCE:     a.request.usesPKCE(),
	}
	if got.pasted { // It may have been cut short, or be another attempt's.
		return refusal
	}
	return refusal.With(diagnose.SoundPKCE, diagnose.IssuedToThisApp)
}
