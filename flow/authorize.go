package flow

import (
	"encoding/base64"
	"fmt"
	"io"
	"net/url"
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

// authorizeURL writes the parameters in the order and spelling of Planday's guide,
// which url.Values would not: %20 between scopes, and their colons left alone.
func (c *Client) authorizeURL(r request) string {
	escape := func(s string) string { return strings.ReplaceAll(url.QueryEscape(s), "+", "%20") }
	separator := "?"
	if strings.Contains(c.Endpoints.Authorize, "?") {
		separator = "&"
	}
	address := c.Endpoints.Authorize + separator + "client_id=" + escape(c.ClientID) +
		"&response_type=code&redirect_uri=" + escape(r.redirectURI) +
		"&scope=" + strings.ReplaceAll(escape(strings.Join(r.scopes, " ")), "%3A", ":") +
		"&state=" + r.state
	if r.verifier != "" {
		address += "&nonce=" + r.nonce + "&code_challenge=" + oauth2.S256ChallengeFromVerifier(r.verifier) + "&code_challenge_method=S256"
	}
	return address
}
