// Package token decodes JWTs and token responses without losing or judging anything.
package token

import (
	"strings"
	"time"

	"planday-connect/internal/ordered"
)

// Form says what kind of string a token is.
type Form int

// The forms a token can take.
const (
	Opaque    Form = iota // Means something only to its issuer.
	Signed                // A JWT whose claims anyone can read.
	Encrypted             // A JWE: five parts, of which only the header is readable.
)

// JWT is whatever could be read of a token. Nothing in it is verified.
type JWT struct {
	Raw    string // Without padding and in the URL-safe alphabet, as it was signed.
	Form   Form
	Header ordered.Object
	Claims ordered.Object
	Damage string // Where the token is cut or broken; empty if it is whole.
	Err    error  // ErrTooDeep, if reading was refused.

	NotJSON bool // The payload is whole, but is something other than claims.
}

// IsID reports whether the claims look like an id_token's rather than an access token's.
func (j JWT) IsID() bool {
	if j.IsAccess() {
		return false
	}
	hasIDTokenClaim := j.Claims.Has("at_hash") || j.Claims.Has("nonce") || j.Claims.Has("s_hash")
	namesAppAndUser := j.Claims.Has("aud") && j.Claims.Has("sub")
	return hasIDTokenClaim || namesAppAndUser
}

// IsAccess reports whether the token marks itself as an access token.
func (j JWT) IsAccess() bool {
	tokenType := strings.ToLower(j.Header.Get("typ").Text())
	return strings.HasSuffix(tokenType, "at+jwt") || j.Claims.Has("scope") || j.Claims.Has("client_id")
}

// Lifetime is the time from the token's issue to its expiry, or zero if it does not say.
func (j JWT) Lifetime() time.Duration {
	expiry, hasExpiry := j.Claims.Get("exp").Time()
	for _, name := range []string{"iat", "nbf"} {
		if start, hasStart := j.Claims.Get(name).Time(); hasStart && hasExpiry {
			return expiry.Sub(start)
		}
	}
	return 0
}
