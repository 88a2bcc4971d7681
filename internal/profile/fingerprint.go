package profile

import (
	"crypto/sha256"
	"encoding/hex"
)

// Fingerprint tells refresh tokens apart without revealing them.
func Fingerprint(refreshToken string) string {
	sum := sha256.Sum256([]byte(refreshToken))
	return hex.EncodeToString(sum[:8])
}

// Holds reports whether the profile is known to have this refresh token. It does not ask the keyring.
func (p Profile) Holds(refreshToken string) bool {
	if p.RefreshToken != "" {
		return p.RefreshToken == refreshToken
	}
	return p.TokenFingerprint == Fingerprint(refreshToken)
}
