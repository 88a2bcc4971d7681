package flow

import (
	"context"
	"net/url"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/protocol"
)

// Revoke asks the server to revoke a refresh token. Success proves nothing: the
// server answers the same for a token it has never seen (RFC 7009, section 2.2).
func (c *Client) Revoke(ctx context.Context, refreshToken string) error {
	if err := c.Resolve(ctx); err != nil {
		return err
	}
	if c.Endpoints.Revoke == "" {
		return diagnose.New(diagnose.NoRevocation)
	}
	req := c.formRequest(protocol.Revoke, c.Endpoints.Revoke, url.Values{"token": {refreshToken}})
	_, _, err := c.send(ctx, diagnose.Revoke, req)
	return err
}
