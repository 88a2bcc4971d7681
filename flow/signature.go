package flow

import (
	"context"
	"slices"

	"github.com/go-jose/go-jose/v4"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// algorithms holds only those with a public key. With "none" or HS256, anyone could sign.
var algorithms = []jose.SignatureAlgorithm{
	jose.RS256, jose.RS384, jose.RS512,
	jose.PS256, jose.PS384, jose.PS512,
	jose.ES256, jose.ES384, jose.ES512,
	jose.EdDSA,
}

// keyMatch is how a signature relates to the issuer's keys.
type keyMatch int

const (
	keyUnknown keyMatch = iota
	keyMismatch
	keyVerified
)

// checkSignature uses only the configured issuer's keys, never any that the token points to.
func (c *Client) checkSignature(ctx context.Context, jwt token.JWT, checks *diagnose.Checks) {
	const id = "signature"
	algorithm := jwt.Header.Get("alg").Text()
	keyID := jwt.Header.Get("kid").Text()

	if jwt.Form == token.Signed && !slices.Contains(algorithms, jose.SignatureAlgorithm(algorithm)) {
		checks.Addf(id, diagnose.Fail,
			"the algorithm is %s, which proves nothing about the signer", text.Quote(algorithm))
		return
	}
	signed, err := jose.ParseSignedCompact(jwt.Raw, algorithms)
	if err != nil {
		checks.Addf(id, diagnose.Fail, "the token is not a whole signed JWT")
		return
	}

	match, err := c.matchCurrentKeys(ctx, signed, keyID)
	switch {
	case match == keyVerified:
		checks.Addf(id, diagnose.Pass, "signed with the issuer's %s key", algorithm)
	case match == keyMismatch:
		checks.Addf(id, diagnose.Fail, "the signature does not match the issuer's key")
	case err != nil:
		noKeys := diagnose.New(diagnose.NoKeys).WithDetail(diagnose.From(err).Error())
		checks.AddError(id, diagnose.Warn, noKeys.WithErr(err))
	default:
		checks.Addf(id, diagnose.Fail, "signed with key %s, which the issuer does not publish", text.Quote(keyID))
	}
}

// matchCurrentKeys fetches the keys again unless those at hand verify, since they may have changed.
// If that fails, it returns the error together with the match against the old keys.
func (c *Client) matchCurrentKeys(ctx context.Context, signed *jose.JSONWebSignature, keyID string) (keyMatch, error) {
	match := matchKeys(c.publicKeys(), signed, keyID)
	if match == keyVerified {
		return match, nil
	}
	if err := c.FetchKeys(ctx); err != nil {
		return match, err
	}
	return matchKeys(c.publicKeys(), signed, keyID), nil
}

func matchKeys(keys []jose.JSONWebKey, signed *jose.JSONWebSignature, keyID string) keyMatch {
	match := keyUnknown
	for _, key := range keys {
		if keyID != "" && key.KeyID != keyID {
			continue
		}
		if _, err := signed.Verify(key); err == nil {
			return keyVerified
		}
		match = keyMismatch
	}
	return match
}
