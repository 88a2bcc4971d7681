package flow_test

import (
	"bytes"
	"crypto/rand"
	"crypto/x509"
	"encoding/base64"
	"encoding/json"
	"math/big"
	"testing"

	"github.com/go-jose/go-jose/v4"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/testkit"
)

// negativeSerial returns a certificate of the sandbox's key that Go will neither make nor parse.
func negativeSerial(t *testing.T) string {
	template := &x509.Certificate{SerialNumber: big.NewInt(0x71727374)}
	der, err := x509.CreateCertificate(rand.Reader, template, template, testkit.Key().Public(), testkit.Key())
	require.NoError(t, err)
	der = bytes.Replace(der, []byte{0x71, 0x72, 0x73, 0x74}, []byte{0xf1, 0x72, 0x73, 0x74}, 1)
	_, err = x509.ParseCertificate(der)
	require.ErrorContains(t, err, "negative serial number")
	return base64.StdEncoding.EncodeToString(der)
}

func TestAKeyIsUsedWhateverItsCertificate(t *testing.T) {
	key, err := json.Marshal(jose.JSONWebKey{Key: testkit.Key().Public(), KeyID: "sandbox-1"})
	require.NoError(t, err)
	for name, member := range map[string]struct{ name, value string }{
		"a negative serial number":  {"x5c", `["` + negativeSerial(t) + `"]`},
		"a chain that is no list":   {"x5c", `"MIIB"`},
		"a padded thumbprint":       {"x5t", `"2jmj7l5rSw0yVb/vlWAYkK/YBwk="`},
		"a short SHA-256":           {"x5t#S256", `"AAAA"`},
		"an address that is no URL": {"x5u", `"://"`},
	} {
		t.Run(name, func(t *testing.T) {
			s := prepare(t)
			s.server.Edit(planday.KeysPath, setField("keys", "["+with(string(key), member.name, member.value)+"]"))
			s.start().complete()
			require.NoError(t, s.err)
			assert.Equal(t, diagnose.Pass, s.result.Checks.Get("signature").Status)
		})
	}
}
