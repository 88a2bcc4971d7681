package token

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/ordered"
)

func TestMatchesAccessToken(t *testing.T) {
	// The left halves of the hashes of "access".
	const (
		sha256Half = "oFYf1knNtrqnhAVfBRuteQ"
		sha384Half = "SeGOaEgS6QNKbB7vkLM3y8nujeY4Ple3"
		sha512Half = "kyd4-h3ZoV2sH212kLKbcOnCBajStKQ38Ae_bfT-PFI"
	)
	tests := []struct {
		name   string
		alg    string
		atHash string
		want   bool
	}{
		{name: "SHA-256", alg: "RS256", atHash: sha256Half, want: true},
		{name: "SHA-384", alg: "ES384", atHash: sha384Half, want: true},
		{name: "SHA-512", alg: "PS512", atHash: sha512Half, want: true},
		{name: "EdDSA uses SHA-512", alg: "EdDSA", atHash: sha512Half, want: true},
		{name: "another algorithm's hash", alg: "RS512", atHash: sha256Half, want: false},
		{name: "empty claim", alg: "RS256", atHash: "", want: false},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			jwt := JWT{
				Header: ordered.Object{ordered.StringMember("alg", tt.alg)},
				Claims: ordered.Object{ordered.StringMember("at_hash", tt.atHash)},
			}
			assert.Equal(t, tt.want, jwt.MatchesAccessToken("access"))
			assert.False(t, jwt.MatchesAccessToken("another"))
		})
	}
}
