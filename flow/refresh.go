package flow

import (
	"cmp"
	"context"
	"net/url"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/protocol"
)

// Refresh trades a refresh token for new tokens. Those the reply leaves out are empty.
// If the server replaced the refresh token, keep is given the new one at once,
// before anything else can fail, because the old one is now spent.
func (c *Client) Refresh(ctx context.Context, refreshToken string, keep func(rotated string)) (*Result, error) {
	if err := c.Resolve(ctx); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}

	form := url.Values{"grant_type": {"refresh_token"}, "refresh_token": {refreshToken}}
	req := c.formRequest(protocol.Refresh, c.Endpoints.Token, form)
	result, reply, err := c.requestTokens(ctx, diagnose.Refresh, req, keep)
	if diagnose.Is(err, diagnose.Cancelled) {
		return nil, diagnose.New(diagnose.RefreshInterrupted)
	}
	if diagnose.Is(err, diagnose.RateLimited) {
		return nil, apiclient.WithRateLimitWait(err, reply)
	}
	if err != nil {
		return nil, err
	}

	c.verify(ctx, result, "")
	if err := result.Checks.Err(); err != nil {
		return result, err
	}
	if result.Tokens.Refresh != "" && result.Tokens.Refresh != refreshToken {
		result.Checks.AddError("rotation", diagnose.Warn, diagnose.New(diagnose.Rotation))
	}
	return result, nil
}

// Import makes a connection out of a refresh token that was issued elsewhere.
// As with Run, a result that comes with an error is not to be trusted.
func (c *Client) Import(ctx context.Context, refreshToken string) (*Result, error) {
	result, err := c.Refresh(httpclient.WithPurpose(ctx, "to prove the Token"), refreshToken, func(string) {})
	if err != nil {
		return result, err
	}
	result.Tokens.Refresh = cmp.Or(result.Tokens.Refresh, refreshToken)
	result.Requested = result.Tokens.Scopes
	c.fetchPortal(ctx, result, func(string) {})
	return result, nil
}
