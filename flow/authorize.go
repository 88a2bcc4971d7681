package flow

import (
	"encoding/base64"
	"fmt"
	"io"
	"strings"

	"planday-connect/internal/planday"

	"golang.org/x/oauth2"
)

const (
	secretBytes   = 16 // 128 bits is enough for a state, a nonce or a link, and any more would grow the QR code.
	verifierBytes = 32 // RFC 7636, section 4.1.
)

// request holds the parameters of one authorize request, so that its answer can be checked against them.
type request struct {
	redirectURI string
	scopes      []string
	state       string
	nonce       string // Empty in a minimal request.
	verifier    string // Empty in a minimal request.
	prompt      string
}

func (r request) usesPKCE() bool { return r.verifier != "" }

func (c *Client) newRequest(redirectURI string, scopes []string, minimal bool) (request, error) {
	state, err := c.randomString(secretBytes)
	if err != nil {
		return request{}, err
	}
	r := request{redirectURI: redirectURI, scopes: scopes, state: state}
	if minimal {
		return r, nil
	}

	r.nonce, err = c.randomString(secretBytes)
	if err != nil {
		return request{}, err
	}
	r.verifier, err = c.randomString(verifierBytes)
	if err != nil {
		return request{}, err
	}
	c.Web.Trace.Secrets.Add(r.verifier)
	return r, nil
}

func (c *Client) randomString(size int) (string, error) {
	data := make([]byte, size)
	if _, err := io.ReadFull(c.Rand, data); err != nil {
		return "", fmt.Errorf("no randomness is available: %w", err)
	}
	return base64.RawURLEncoding.EncodeToString(data), nil
}

func (c *Client) authorizeURL(r request) string {
	// The scopes' colons are left alone, as in Planday's guide, which keeps the QR code small.
	scope := planday.Escape(strings.Join(r.scopes, " "))
	scope = strings.ReplaceAll(scope, "%3A", ":")

	address := planday.AuthorizeURL(c.Endpoints.Authorize, c.ClientID, r.redirectURI, scope)
	address += "&state=" + r.state
	if r.usesPKCE() {
		address += "&nonce=" + r.nonce
		address += "&code_challenge=" + oauth2.S256ChallengeFromVerifier(r.verifier)
		address += "&code_challenge_method=S256"
	}
	if r.prompt != "" {
		address += "&prompt=" + planday.Escape(r.prompt)
	}
	return address
}
