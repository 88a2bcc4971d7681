package sandbox

import (
	"crypto/rand"
	"crypto/rsa"
	"encoding/json"
	"sync"

	"github.com/go-jose/go-jose/v4"
)

const (
	keyID            = "sandbox-1"
	keyBits          = 2048
	signingAlgorithm = jose.RS256
)

// prepareKey returns a getter for the key given, or else for a new one.
// Making a key takes a moment, so that starts now, in the background.
func prepareKey(given *rsa.PrivateKey) func() *rsa.PrivateKey {
	if given != nil {
		return func() *rsa.PrivateKey { return given }
	}
	get := sync.OnceValue(generateKey)
	go get()
	return get
}

func generateKey() *rsa.PrivateKey {
	key, err := rsa.GenerateKey(rand.Reader, keyBits)
	if err != nil {
		panic(err) // Only an invalid size can fail.
	}
	return key
}

func (s *Server) sign(tokenType jose.ContentType, c claims) (string, error) {
	key := jose.SigningKey{
		Algorithm: signingAlgorithm,
		Key:       jose.JSONWebKey{Key: s.signingKey(), KeyID: keyID},
	}
	signer, err := jose.NewSigner(key, new(jose.SignerOptions).WithType(tokenType))
	if err != nil {
		return "", err
	}

	payload, err := json.Marshal(c)
	if err != nil {
		return "", err
	}
	signed, err := signer.Sign(payload)
	if err != nil {
		return "", err
	}
	return signed.CompactSerialize()
}

// verify returns the claims of a token that this sandbox signed. It checks only the signature.
func (s *Server) verify(jwt string) (claims, error) {
	signed, err := jose.ParseSignedCompact(jwt, []jose.SignatureAlgorithm{signingAlgorithm})
	if err != nil {
		return claims{}, err
	}
	payload, err := signed.Verify(&s.signingKey().PublicKey)
	if err != nil {
		return claims{}, err
	}

	var c claims
	err = json.Unmarshal(payload, &c)
	return c, err
}
