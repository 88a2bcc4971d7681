package token

import (
	"crypto/sha256"
	"crypto/sha512"
	"crypto/subtle"
	"encoding/base64"
	"hash"
	"strings"
)

// MatchesAccessToken reports whether the at_hash claim is the one for this access token
// (OpenID Connect Core, section 3.1.3.6). It is false if there is no such claim.
func (j JWT) MatchesAccessToken(access string) bool {
	h := newHash(j.Header.Get("alg").Text())
	h.Write([]byte(access))
	leftHalf := h.Sum(nil)[:h.Size()/2]

	want := base64.RawURLEncoding.EncodeToString(leftHalf)
	got := j.Claims.Get("at_hash").Text()
	return subtle.ConstantTimeCompare([]byte(got), []byte(want)) == 1
}

// newHash returns the hash that a signing algorithm uses.
func newHash(alg string) hash.Hash {
	switch {
	case strings.HasSuffix(alg, "384"):
		return sha512.New384()
	case strings.HasSuffix(alg, "512"), alg == "EdDSA":
		return sha512.New()
	default:
		return sha256.New()
	}
}
