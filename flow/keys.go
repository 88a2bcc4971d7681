package flow

import (
	"context"
	"encoding/json"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/protocol"

	"github.com/go-jose/go-jose/v4"
)

// FetchKeys replaces Keys with the issuer's current ones.
func (c *Client) FetchKeys(ctx context.Context) error {
	if c.Endpoints.Keys == "" {
		return diagnose.Newf(diagnose.BadDiscovery, "the discovery document has no jwks_uri")
	}
	reply, err := c.Web.Do(ctx, httpclient.Get(protocol.Keys, c.Endpoints.Keys))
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
		if key, err := parseKey(raw); err == nil && key.Use != "enc" {
			keys = append(keys, key.Public())
		}
	}
	return keys
}

// parseKey leaves out what a key says of its certificate. Signatures are checked with the key alone, but go-jose
// would refuse it over a certificate that Go cannot parse, or a thumbprint in another encoding.
func parseKey(raw json.RawMessage) (jose.JSONWebKey, error) {
	var members map[string]json.RawMessage
	if err := json.Unmarshal(raw, &members); err != nil {
		return jose.JSONWebKey{}, err
	}
	for _, name := range []string{"x5c", "x5t", "x5t#S256", "x5u"} {
		delete(members, name)
	}
	bare, err := json.Marshal(members)
	if err != nil {
		return jose.JSONWebKey{}, err
	}
	var key jose.JSONWebKey
	err = key.UnmarshalJSON(bare)
	return key, err
}
