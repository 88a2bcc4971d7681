package redact

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
)

const uuid = "5a4db0c5-0000-4000-8000-000000000001"

func TestWhatMayBeASecretIsHiddenUnderAnUnknownName(t *testing.T) {
	values := []string{secret, uuid, "a8F3kZ9q2x", "a8F3eyJkZ9q2xLm4", "Zm9v/YmF+yMTIz/NDU2==", "a8$Kp!2x#Qz9*Lm4"}
	for _, value := range values {
		for _, format := range []string{`{"rt":"%s"}`, `{"id":1,"sessionId":"%s"}`, `{\"signing_key\": \"%s\"}`} {
			assert.Equal(t, fmt.Sprintf(format, Hidden), Text(fmt.Sprintf(format, value)))
		}
	}
	for _, format := range []string{
		"%s", "it is not valid: %s.", "/cb?state=s&sig=%s&a=b", `{"a":["b","%s"]}`, `{"id":"a","b":"c %s"}`,
		`{"redirect_uri":"https://example.com/cb?sig=%s"}`, "redirect_uri=%%2Fcb%%3Fsig%%3D%s", `{"%s":1}`,
	} {
		assert.Equal(t, fmt.Sprintf(format, Hidden), Text(fmt.Sprintf(format, secret)))
	}
	assert.Equal(t, Hidden, Text(secret+jwtOpening+secret))
}

func TestASafeNameShowsWhatLooksRandom(t *testing.T) {
	for _, format := range []string{
		"/cb?state=%s%%2B%%3D&a=b", `{"nonce":"%s"}`, `{"aud":["a","%s"]}`, "X-Request-Id: %s", "kid: '%s'",
		`{"employeeGuid": "%s"}`, "see https://example.com/oauth2/%s/keys", "state=a:%s",
		`{"scopes_supported":["%s:read"]}`,
	} {
		for _, value := range []string{secret, uuid} {
			text := fmt.Sprintf(format, value)
			assert.Equal(t, text, Text(text))
		}
	}
}

func TestAKnownSecretIsHiddenUnderASafeName(t *testing.T) {
	var set Set
	set.Learn("state=" + secret)
	set.Add(secret)
	assert.Equal(t, Hidden, set.Value("state", secret))
}

func TestOrdinaryDataStaysReadable(t *testing.T) {
	var set Set
	for _, value := range []string{
		"acme", "2026-03-02T09:00:01.250+01:00", "20260302T090001Z", "100002348117421473", "-0.30000000000000004",
		"DK5000400440116243", "NL91ABNA0417164300", "+45 20 12 34 56", "010190-1234", "SW1A 1AA", "Europe/Copenhagen",
		"anna.larsen1985@example.com", "Søren Østergård", "Arbeitszeitkonto", "OAuth2AuthorizationException",
		"/punchclock/v1.0/punchclockshifts/884213", "application/x-www-form-urlencoded", "A128CBC-HS256",
		"urn:ietf:params:oauth:grant-type:jwt-bearer", "employee:read shift:update", "no app " + uuid + " exists",
	} {
		assert.Equal(t, value, set.Value("anything", value))
	}
}

// A random value can spell words by chance, so this counts the misses in a fixed sample.
func TestNearlyEveryRandomValueLooksRandom(t *testing.T) {
	const lower, upper, digits = "abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", "0123456789"
	const samples = 20_000
	random := rand.New(rand.NewPCG(1, 2))
	for _, alphabet := range []string{
		lower + upper + digits, lower + upper + digits + "-_", lower + upper, lower + digits, upper + "234567",
		digits + "abcdef", lower, digits,
	} {
		misses := 0
		value := make([]byte, 32)
		for range samples {
			for i := range value {
				value[i] = alphabet[random.IntN(len(alphabet))]
			}
			if !looksRandom(string(value)) {
				misses++
			}
		}
		assert.LessOrEqual(t, misses, samples/5000, alphabet)
	}
}
