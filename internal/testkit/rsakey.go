package testkit

import (
	"crypto/rsa"
	"math/big"
	"math/rand/v2"
	"sync"
)

const (
	primeBytes     = 128 // Two such primes make a key of 2048 bits.
	publicExponent = 65537
)

// Key returns the same RSA key on every run, so that tokens can stand in golden files.
var Key = sync.OnceValue(deriveKey)

// deriveKey does the arithmetic itself, since rsa.GenerateKey is not repeatable from a seed.
func deriveKey() *rsa.PrivateKey {
	source := rand.NewChaCha8([32]byte{})
	p := nextPrime(source)
	q := nextPrime(source)

	one := big.NewInt(1)
	totient := new(big.Int).Mul(new(big.Int).Sub(p, one), new(big.Int).Sub(q, one))
	key := &rsa.PrivateKey{
		PublicKey: rsa.PublicKey{N: new(big.Int).Mul(p, q), E: publicExponent},
		D:         new(big.Int).ModInverse(big.NewInt(publicExponent), totient),
		Primes:    []*big.Int{p, q},
	}
	key.Precompute()
	return key
}

func nextPrime(source *rand.ChaCha8) *big.Int {
	data := make([]byte, primeBytes)
	for {
		_, _ = source.Read(data) // It never fails.
		data[0] |= 0b1100_0000   // Large enough for the product of two to have its full length.
		data[len(data)-1] |= 1   // Odd.

		candidate := new(big.Int).SetBytes(data)
		if candidate.ProbablyPrime(0) {
			return candidate
		}
	}
}
