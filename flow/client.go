// Package flow speaks the OAuth 2.0 authorization code flow, with PKCE and OpenID Connect.
//
// A [Client] is one app at one issuer. A sign-in takes three calls:
//
//  1. [Client.Begin] listens at the redirect URL, and returns an [Attempt] whose URL the user opens.
//  2. [Attempt.Run] waits for the browser's answer, or for one given to [Attempt.Paste]. It exchanges the code, checks
//     the id_token, and hands the [Result] to the caller to keep.
//  3. [Attempt.Close] frees the port.
//
// Later, [Client.Refresh] gets new tokens and [Client.Revoke] ends the connection. [Client.Import] starts from a
// refresh token that was issued elsewhere.
//
// The package touches no terminal and no disk: the clock, randomness and network are passed in.
package flow

import (
	"encoding/json"
	"io"
	"net"
	"sync"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/ordered"
)

// Client is one app at one issuer.
type Client struct {
	Web      *httpclient.Client
	Rand     io.Reader
	Listen   func(network, address string) (net.Listener, error)
	Issuer   string
	APIURL   string
	ClientID string

	// Endpoints and Keys are filled in when they are first fetched. Set them from a saved connection to avoid those
	// requests.
	Endpoints Endpoints
	Keys      json.RawMessage

	// Subject, if it is set, is the sub claim that a refreshed id_token must repeat.
	Subject string
	// OnRefreshToken, if it is set, is given each new refresh token the moment its reply
	// arrives, before that is checked, logged or reported.
	OnRefreshToken func(refreshToken string)

	sendsIssuer bool // Discovery promises an iss parameter in every answer (RFC 9207).

	mu         sync.Mutex  // Guards Keys and firstClock, which are fetched in the background.
	firstClock serverClock // As it was before any code was issued.
}

func (c *Client) redact(s string) string { return c.Web.Trace.Secrets.Text(s) }

// oauthError returns the failure that an error response or a refused authorization reports.
func (c *Client) oauthError(stage diagnose.Stage, fields ordered.Object) error {
	code := c.redact(fields.Get("error").Text())
	description := c.redact(fields.Get("error_description").Text())
	return diagnose.OAuth(stage, code, description).With(diagnose.OwnRequest)
}
