package flow

import (
	"context"
	"encoding/json"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"

	"github.com/go-jose/go-jose/v4"
)

// FetchKeys replaces Keys with the issuer's current ones.
func (c *Client) FetchKeys(ctx context.Context) error {
	if c.Endpoints.Keys == "" {
		return diagnose.Newf(diagnose.BadDiscovery, "the discovery document has no jwks_uri")
	}
	reply, err := c.Web.Do(ctx, httpclient.Get(c.Endpoints.Keys))
	if err != nil {
		return err
	}
	c.noteClock(reply)
	if !reply.OK() || len(parseKeys(reply.Body)) == 0 {
		return reply.Unexpected("no keys came: the server", c.redact)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.Keys = reply.Body
	return nil
}

func (c *Client) publicKeys() []jose.JSONWebKey {
	c.mu.Lock()
	defer c.mu.Unlock()
	return parseKeys(c.Keys)
}

// parseKeys skips a key it cannot read, as RFC 7517, section 5, asks.
func parseKeys(doc []byte) []jose.JSONWebKey {
	var set struct{ Keys []json.RawMessage }
	if err := json.Unmarshal(doc, &set); err != nil {
		return nil
	}
	var keys []jose.JSONWebKey
	for _, raw := range set.Keys {
		var key jose.JSONWebKey
		if err := key.UnmarshalJSON(raw); err == nil && key.Use != "enc" {
			keys = append(keys, key.Public())
		}
	}
	return keys
}
