package flow

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/go-jose/go-jose/v4"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// algorithms holds only those with a public key. With "none" or HS256, anyone could sign.
var algorithms = []jose.SignatureAlgorithm{
	jose.RS256, jose.RS384, jose.RS512, jose.PS256, jose.PS384, jose.PS512, jose.ES256, jose.ES384, jose.ES512, jose.EdDSA,
}

// FetchKeys replaces Keys with the issuer's current ones.
func (c *Client) FetchKeys(ctx context.Context) error {
	if c.Endpoints.Keys == "" {
		return diagnose.Newf(diagnose.BadDiscovery, "discovery names no jwks_uri")
	}
	reply, err := c.Web.Do(ctx, httpclient.Get(c.Endpoints.Keys))
	if err != nil {
		return err
	}
	c.noteClock(reply)
	if !reply.OK() || len(parseKeys(reply.Body)) == 0 {
		return reply.Unexpected("no keys came: the server", c.hide)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.Keys = reply.Body
	return nil
}

// parseKeys skips a key it cannot read, as RFC 7517, section 5, asks.
func parseKeys(doc []byte) []jose.JSONWebKey {
	var set struct{ Keys []json.RawMessage }
	_ = json.Unmarshal(doc, &set) // Then there are no keys.
	var keys []jose.JSONWebKey
	for _, raw := range set.Keys {
		var key jose.JSONWebKey
		if key.UnmarshalJSON(raw) == nil && key.Use != "enc" {
			keys = append(keys, key.Public())
		}
	}
	return keys
}

// checkSignature uses only the configured issuer's keys, never any that the token points to.
func (c *Client) checkSignature(ctx context.Context, jwt token.JWT, checks *diagnose.Checks) {
	const id = "signature"
	alg, kid := jwt.Header.Get("alg").Text(), jwt.Header.Get("kid").Text()
	signed, err := jose.ParseSignedCompact(jwt.Raw, algorithms)
	switch {
	case jwt.Form == token.Signed && !slices.Contains(algorithms, jose.SignatureAlgorithm(alg)):
		checks.Addf(id, diagnose.Fail, "the algorithm is %s, which proves nothing about the signer", text.Quote(alg))
		return
	case err != nil:
		checks.Addf(id, diagnose.Fail, "the token is not a whole signed JWT")
		return
	}
	try := func() (verified, known bool) {
		c.mu.Lock()
		defer c.mu.Unlock()
		for _, key := range parseKeys(c.Keys) {
			if kid == "" || key.KeyID == kid {
				if _, err := signed.Verify(key); err == nil {
					return true, true
				}
				known = true
			}
		}
		return false, known
	}
	verified, known := try()
	if !verified { // The keys may have changed since they were fetched.
		if err := c.FetchKeys(ctx); err == nil {
			verified, known = try()
		} else if !known {
			checks.AddError(id, diagnose.Warn, diagnose.New(diagnose.NoKeys).WithDetail(diagnose.From(err).Error()))
			return
		}
	}
	switch {
	case verified:
		checks.Addf(id, diagnose.Pass, "signed with the issuer's %s key", alg)
	case known:
		checks.Addf(id, diagnose.Fail, "the signature does not match the issuer's key")
	default:
		checks.Addf(id, diagnose.Fail, "signed with key %s, which the issuer does not publish", text.Quote(kid))
	}
}
