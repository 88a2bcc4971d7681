package token

import (
	"encoding/base64"
	"errors"
	"strings"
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
	Header Object
	Claims Object
	Damage string // Where the token is cut or broken; empty if it is whole.
	Err    error  // ErrTooDeep, if reading was refused.
}

// Decode reads as much of raw as it can.
func Decode(raw string) JWT {
	normal := strings.NewReplacer("=", "", "+", "-", "/", "_").Replace(raw)
	parts := strings.Split(normal, ".")
	header, headerErr := decodePart(parts[0])
	if errors.Is(headerErr, ErrNotJSON) && len(header) == 0 {
		return JWT{Raw: raw}
	}
	jwt := JWT{Raw: normal, Form: Signed, Header: header}
	if len(parts) == 5 && headerErr == nil {
		jwt.Form = Encrypted
		return jwt
	}
	var claimsErr error
	if len(parts) > 1 {
		jwt.Claims, claimsErr = decodePart(parts[1])
	}
	switch {
	case errors.Is(headerErr, ErrTooDeep), errors.Is(claimsErr, ErrTooDeep):
		jwt.Err, jwt.Damage = ErrTooDeep, "nested too deeply to read"
	case headerErr != nil && len(parts) == 1:
		jwt.Damage = "cut short inside the header"
	case headerErr != nil:
		jwt.Damage = "damaged in the header"
	case len(parts) == 1, len(parts) == 2 && parts[1] == "":
		jwt.Damage = "cut short after the header"
	case claimsErr != nil && len(parts) == 2:
		jwt.Damage = "cut short inside the payload"
	case claimsErr != nil:
		jwt.Damage = "damaged in the payload"
	case len(parts) > 3:
		jwt.Damage = "followed by extra parts"
	case len(parts) == 2, parts[2] == "" && header.Get("alg").Text() != "none":
		jwt.Damage = "cut short before the signature"
	case cutSignature(header.Get("alg").Text(), parts[2]):
		jwt.Damage = "cut short inside the signature"
	}
	return jwt
}

// cutSignature reports whether an RSA signature is shorter than the 2048 bits
// that RFC 7518, section 3.3, requires, or has a length that no key gives.
func cutSignature(alg, signature string) bool {
	size := base64.RawURLEncoding.DecodedLen(len(signature))
	return (strings.HasPrefix(alg, "RS") || strings.HasPrefix(alg, "PS")) && (size < 256 || size%64 != 0)
}

func decodePart(part string) (Object, error) {
	// On an error DecodeString returns the bytes before it, which is what a cut token needs.
	data, _ := base64.RawURLEncoding.DecodeString(part)
	if !strings.HasPrefix(strings.Join(strings.Fields(string(data[:min(len(data), 16)])), ""), `{"`) && string(data) != "{}" {
		return nil, ErrNotJSON
	}
	object, _, err := ParseObject(string(data))
	return object, err
}

// IsID reports whether the claims look like an id_token's rather than an access token's.
func (j JWT) IsID() bool {
	has := func(name string) bool { return j.Claims.Get(name).Present() }
	if j.IsAccess() {
		return false
	}
	return has("at_hash") || has("nonce") || has("s_hash") || has("aud") && has("sub")
}

// IsAccess reports whether the token marks itself as an access token.
func (j JWT) IsAccess() bool {
	return strings.HasSuffix(strings.ToLower(j.Header.Get("typ").Text()), "at+jwt") ||
		j.Claims.Get("scope").Present() || j.Claims.Get("client_id").Present()
}
