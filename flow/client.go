// Package flow speaks the OAuth 2.0 authorization code flow. It touches no terminal
// and no disk: the clock, randomness and network are passed in.
package flow

import (
	"context"
	"encoding/json"
	"io"
	"net"
	"net/url"
	"strings"
	"sync"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// Client is one app at one issuer.
type Client struct {
	Web      *httpclient.Client
	Rand     io.Reader
	Listen   func(network, address string) (net.Listener, error)
	Issuer   string
	APIURL   string
	ClientID string

	// Endpoints and Keys are filled in as they are learned. Setting them from a
	// saved connection spares the requests.
	Endpoints Endpoints
	Keys      json.RawMessage

	mu     sync.Mutex    // Guards Keys and offset, which are fetched in the background.
	offset time.Duration // The server's clock less ours, before any code was issued.
	timed  bool
}

// Endpoints are an issuer's addresses, named as in its discovery document.
type Endpoints struct {
	Issuer    string `json:"issuer"`
	Authorize string `json:"authorization_endpoint"`
	Token     string `json:"token_endpoint"`
	Revoke    string `json:"revocation_endpoint"`
	Keys      string `json:"jwks_uri"`
}

// Resolve fills in Endpoints. Planday's are built in, so that nothing waits for the network.
func (c *Client) Resolve(ctx context.Context) error {
	switch {
	case c.Endpoints.Token != "":
		return nil
	case c.Issuer == planday.Issuer:
		c.Endpoints = Endpoints{c.Issuer, c.Issuer + planday.AuthorizePath, c.Issuer + planday.TokenPath,
			c.Issuer + planday.RevokePath, c.Issuer + planday.KeysPath}
		return nil
	}
	endpoints, _, err := c.Discover(ctx)
	c.Endpoints = endpoints
	return err
}

// Discover fetches and checks the issuer's discovery document. The reply is
// returned whenever one came.
func (c *Client) Discover(ctx context.Context) (Endpoints, httpclient.Reply, error) {
	reply, err := c.Web.Do(ctx, httpclient.Get(c.Issuer+planday.DiscoveryPath))
	if err != nil {
		return Endpoints{}, reply, err
	}
	c.noteClock(reply)
	var found Endpoints
	if !reply.OK() || json.Unmarshal(reply.Body, &found) != nil {
		d := reply.Unexpected("discovery at "+c.Issuer, c.hide)
		if reply.Status == 404 || d.Kind == diagnose.BadReply {
			d.Kind = diagnose.BadDiscovery
		}
		return Endpoints{}, reply, d
	}
	// OpenID Connect Discovery, section 4.3: a document for another issuer must not be used.
	if strings.TrimSuffix(found.Issuer, "/") != c.Issuer {
		return Endpoints{}, reply, diagnose.Newf(diagnose.BadDiscovery,
			"the server at %s calls itself %s", c.Issuer, text.Quote(found.Issuer))
	}
	for i, address := range []string{found.Authorize, found.Token, found.Keys, found.Revoke} {
		if optional := i >= 2; !c.usable(address) && (address != "" || !optional) {
			return Endpoints{}, reply, diagnose.Newf(diagnose.BadDiscovery,
				"discovery names the endpoint %s, which is not an https address", text.Quote(address))
		}
	}
	return found, reply, nil
}

// usable reports whether address may be opened or sent a token. Plain http
// is only taken from an issuer that is on plain http itself.
func (c *Client) usable(address string) bool {
	u, err := url.Parse(address)
	if err != nil || u.Host == "" || u.User != nil || !text.IsVisibleASCII(address) {
		return false
	}
	local := httpclient.IsLoopback(u.Hostname()) || strings.HasPrefix(address, c.Issuer+"/")
	return u.Scheme == "https" || u.Scheme == "http" && local && strings.HasPrefix(c.Issuer, "http:")
}

func (c *Client) noteClock(reply httpclient.Reply) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.timed {
		c.offset, c.timed = reply.ClockOffset()
	}
}

func (c *Client) firstClockOffset() (offset time.Duration, known bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.offset, c.timed
}

func (c *Client) hide(s string) string { return c.Web.Trace.Secrets.Text(s) }
