package flow

import (
	"encoding/base64"
	"fmt"
	"io"
	"strings"

	"golang.org/x/oauth2"

	"planday-connect/internal/planday"
)

// request holds what one authorization was asked with, for checking its answer.
type request struct {
	redirectURI string
	scopes      []string
	state       string
	nonce       string // Empty in a minimal request.
	verifier    string // Empty in a minimal request.
}

func (c *Client) newRequest(redirectURI string, scopes []string, minimal bool) (request, error) {
	r := request{redirectURI: redirectURI, scopes: planday.WithRequired(scopes)}
	var err error
	// 128 bits each is enough, and any more would grow the QR code.
	if r.state, err = c.random(16); err != nil || minimal {
		return r, err
	}
	if r.nonce, err = c.random(16); err != nil {
		return r, err
	}
	r.verifier, err = c.random(32) // RFC 7636, section 4.1.
	c.Web.Trace.Secrets.Add(r.verifier)
	return r, err
}

func (c *Client) random(size int) (string, error) {
	data := make([]byte, size)
	if _, err := io.ReadFull(c.Rand, data); err != nil {
		return "", fmt.Errorf("no randomness is available: %w", err)
	}
	return base64.RawURLEncoding.EncodeToString(data), nil
}

// authorizeURL leaves the scopes' colons alone, as Planday's guide does, which keeps the QR code small.
func (c *Client) authorizeURL(r request) string {
	scope := strings.ReplaceAll(planday.Escape(strings.Join(r.scopes, " ")), "%3A", ":")
	address := planday.AuthorizeURL(c.Endpoints.Authorize, c.ClientID, r.redirectURI, scope) + "&state=" + r.state
	if r.verifier != "" {
		address += "&nonce=" + r.nonce + "&code_challenge=" + oauth2.S256ChallengeFromVerifier(r.verifier) + "&code_challenge_method=S256"
	}
	return address
}
