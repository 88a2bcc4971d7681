package token

import (
	"encoding/base64"
	"errors"
	"strings"
	"unicode/utf8"

	"planday-connect/internal/ordered"
)

// How many dot-separated parts a whole token has.
const (
	signedParts    = 3 // Header, payload and signature.
	encryptedParts = 5
)

// Decode reads as much of raw as it can.
func Decode(raw string) JWT {
	normalized := toRawURLAlphabet(raw)
	parts := strings.Split(normalized, ".")

	header, headerErr := decodePart(parts[0])
	if errors.Is(headerErr, ordered.ErrNotJSON) && len(header) == 0 {
		return JWT{Raw: raw, Form: Opaque}
	}
	if headerErr == nil && len(parts) == encryptedParts {
		return JWT{Raw: normalized, Form: Encrypted, Header: header}
	}

	jwt := JWT{Raw: normalized, Form: Signed, Header: header}
	var claimsErr error
	if len(parts) > 1 {
		jwt.Claims, claimsErr = decodePart(parts[1])
	}

	switch {
	case errors.Is(headerErr, ordered.ErrTooDeep), errors.Is(claimsErr, ordered.ErrTooDeep):
		jwt.Err = ordered.ErrTooDeep
		jwt.Damage = "nested too deeply to read"
	case headerErr != nil:
		jwt.Damage = headerDamage(parts)
	case claimsErr != nil && hasOtherPayload(parts, header):
		jwt.NotJSON = true
		jwt.Damage = signatureDamage(parts, header.Get("alg").Text())
	case claimsErr != nil, len(parts) == 1:
		jwt.Damage = payloadDamage(parts)
	default:
		jwt.Damage = signatureDamage(parts, header.Get("alg").Text())
	}
	return jwt
}

// toRawURLAlphabet undoes padding and the standard Base64 alphabet, which some tools give a token.
func toRawURLAlphabet(s string) string {
	s = strings.ReplaceAll(s, "=", "")
	s = strings.ReplaceAll(s, "+", "-")
	return strings.ReplaceAll(s, "/", "_")
}

func decodePart(part string) (ordered.Object, error) {
	// On an error DecodeString returns the bytes before it, which is what a cut token needs.
	data, _ := base64.RawURLEncoding.DecodeString(part)
	doc := string(data)
	if !startsLikeObject(doc) {
		return nil, ordered.ErrNotJSON
	}
	object, _, err := ordered.ParseObject(doc)
	return object, err
}

// startsLikeObject tells a cut JSON object from random bytes that happen to begin with a brace.
func startsLikeObject(doc string) bool {
	const headLength = 16
	head := doc[:min(len(doc), headLength)]
	withoutSpaces := strings.Join(strings.Fields(head), "")
	return strings.HasPrefix(withoutSpaces, `{"`) || doc == "{}"
}

// hasOtherPayload reports whether a payload was never a JSON object, which a JWS need not be (RFC 7515).
func hasOtherPayload(parts []string, header ordered.Object) bool {
	if len(parts) != signedParts {
		return false
	}
	payload, err := base64.RawURLEncoding.DecodeString(parts[1])
	if err != nil || startsLikeObject(string(payload)) {
		return false
	}
	// Bytes that are not text may be claims that lost their start.
	saysJWT := strings.HasSuffix(strings.ToLower(header.Get("typ").Text()), "jwt")
	return utf8.Valid(payload) || !saysJWT
}

// headerDamage describes a token whose header could not be read.
func headerDamage(parts []string) string {
	if len(parts) == 1 {
		return "cut short inside the header"
	}
	return "damaged in the header"
}

// payloadDamage describes a token whose payload is missing or could not be read.
func payloadDamage(parts []string) string {
	switch {
	case len(parts) >= signedParts:
		return "damaged in the payload"
	case len(parts) == 1 || parts[1] == "":
		return "cut short after the header"
	default:
		return "cut short inside the payload"
	}
}

// signatureDamage describes what is wrong after a readable payload, or returns "".
func signatureDamage(parts []string, alg string) string {
	isEmpty := len(parts) == signedParts && parts[2] == ""
	lacksSignature := isEmpty && alg != "none"
	switch {
	case len(parts) > signedParts:
		return "followed by extra parts"
	case len(parts) < signedParts, lacksSignature:
		return "cut short before the signature"
	case isRSA(alg) && !hasRSALength(parts[2]):
		return "cut short inside the signature"
	default:
		return ""
	}
}

func isRSA(alg string) bool {
	return strings.HasPrefix(alg, "RS") || strings.HasPrefix(alg, "PS")
}

// hasRSALength reports whether an encoded signature has a length that an RSA key gives.
func hasRSALength(signature string) bool {
	const (
		minKeyBits  = 2048 // RFC 7518, section 3.3.
		keyBitsStep = 512
	)
	bits := 8 * base64.RawURLEncoding.DecodedLen(len(signature))
	return bits >= minKeyBits && bits%keyBitsStep == 0
}
